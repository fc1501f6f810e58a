// Package event is a gobot.Eventer that cannot stall its publisher. Gobot's own
// keeps a goroutine for ever, and blocks for good once any subscriber stops
// reading, as its HTTP API does whenever a client leaves.
package event

import (
	"errors"
	"maps"
	"slices"
	"sync"

	"gobot.io/x/gobot/v2"
)

// backlog is how many events a slow subscriber may have waiting.
const backlog = 64

// eventer is generic only because Gobot does not export its channel type.
type eventer[Channel ~chan *gobot.Event] struct {
	mu       sync.Mutex
	names    map[string]string
	channels map[Channel]struct{}
	handlers []*handler
}

// handler runs on a goroutine that exists only while it has events.
type handler struct {
	name    string
	call    func(any)
	once    bool
	waiting []any
	running bool
}

// New returns an eventer that lists the given event names.
func New(names ...string) gobot.Eventer {
	e := instantiate(gobot.Eventer.Subscribe)
	for _, name := range names {
		e.AddEvent(name)
	}
	return e
}

func instantiate[Channel ~chan *gobot.Event](func(gobot.Eventer) Channel) *eventer[Channel] {
	return &eventer[Channel]{names: map[string]string{}, channels: map[Channel]struct{}{}}
}

func (e *eventer[Channel]) Events() map[string]string {
	e.mu.Lock()
	defer e.mu.Unlock()
	return maps.Clone(e.names)
}

func (e *eventer[Channel]) Event(name string) string { return e.Events()[name] }

func (e *eventer[Channel]) AddEvent(name string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.names[name] = name
}

func (e *eventer[Channel]) DeleteEvent(name string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	delete(e.names, name)
}

func (e *eventer[Channel]) Subscribe() Channel {
	e.mu.Lock()
	defer e.mu.Unlock()
	events := make(Channel, backlog)
	e.channels[events] = struct{}{}
	return events
}

func (e *eventer[Channel]) Unsubscribe(events Channel) {
	e.mu.Lock()
	defer e.mu.Unlock()
	delete(e.channels, events)
}

func (e *eventer[Channel]) On(name string, call func(any)) error {
	return e.add(&handler{name: name, call: call})
}

func (e *eventer[Channel]) Once(name string, call func(any)) error {
	return e.add(&handler{name: name, call: call, once: true})
}

func (e *eventer[Channel]) add(h *handler) error {
	if h.call == nil {
		return errors.New("no function to handle the event")
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.handlers = append(e.handlers, h)
	return nil
}

func (e *eventer[Channel]) Publish(name string, data any) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for events := range e.channels {
		select {
		case events <- gobot.NewEvent(name, data):
		default:
		}
	}
	for _, h := range e.handlers {
		if h.name != name || len(h.waiting) == backlog {
			continue
		}
		if h.waiting = append(h.waiting, data); !h.running {
			h.running = true
			go e.drain(h)
		}
	}
	e.handlers = slices.DeleteFunc(e.handlers, func(h *handler) bool { return h.once && h.name == name })
}

func (e *eventer[Channel]) drain(h *handler) {
	e.mu.Lock()
	for len(h.waiting) > 0 {
		data := h.waiting[0]
		h.waiting = h.waiting[1:]
		e.mu.Unlock()
		h.call(data)
		e.mu.Lock()
	}
	h.running = false
	e.mu.Unlock()
}
