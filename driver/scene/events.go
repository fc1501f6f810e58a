package scene

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"gobot.io/x/gobot/v2"
)

// A scene has its display's Gobot events, and these.
const (
	// EventButton follows each [Scene.Press], and says what it did: "wake", "dismiss" or "next".
	EventButton = "button"
	// EventWarning says why a Gobot event that a page follows could not be shown whole.
	EventWarning = "warning"
)

const (
	// eventSourcePrefix can start no topic.
	eventSourcePrefix = "\x00event "
	// pushEvent is gpio.ButtonPush, whose package compiles only on Linux.
	pushEvent = "push"
)

func isEventSource(source string) bool { return strings.HasPrefix(source, eventSourcePrefix) }

// binding makes a Gobot event the source of pages and rows.
type binding struct {
	device        gobot.Eventer
	event, source string
}

type bindings []binding

// source returns the name that a page or row is fed under, and notes its event if it has one.
func (b *bindings) source(topic string, device gobot.Eventer, event string) (string, error) {
	switch {
	case device == nil && event == "":
		return topic, nil
	case device == nil || event == "" || topic != "":
		return "", errors.New("give a Source, or else both a Device and its Event")
	}
	name := fmt.Sprintf("%s%q of %p", eventSourcePrefix, event, device)
	if !slices.ContainsFunc(*b, func(other binding) bool { return other.source == name }) {
		*b = append(*b, binding{device, event, name})
	}
	return name, nil
}

// followEvents listens to the button, and to the devices that pages follow, until stop is called.
func (s *Scene) followEvents(button gobot.Eventer, events bindings) (stop func(), problems error) {
	var stops []func()
	add := func(device gobot.Eventer, event string, handle func(data any)) {
		if stop, err := listen(device, event, handle); err != nil {
			problems = errors.Join(problems, err)
		} else {
			stops = append(stops, stop)
		}
	}
	if button != nil {
		add(button, pushEvent, func(any) { s.Press() })
	}
	for _, b := range events {
		add(b.device, b.event, func(data any) {
			if err := s.Feed(b.source, eventPayload(data)); err != nil {
				s.Publish(EventWarning, err.Error())
			}
		})
	}
	return func() {
		for _, stop := range stops {
			stop()
		}
	}, problems
}

// listen subscribes, as Gobot's On can never be undone.
func listen(device gobot.Eventer, event string, handle func(data any)) (stop func(), err error) {
	defer func() {
		if recover() != nil { // some of Gobot's drivers make their eventer only when they start
			err = fmt.Errorf("cannot follow the event %q: list its device before the scene, so that it starts first", event)
		}
	}()
	events, ended := device.Subscribe(), make(chan struct{})
	var reader sync.WaitGroup
	reader.Go(func() {
		for {
			select {
			case e := <-events:
				if e != nil && e.Name == event {
					handle(e.Data)
				}
			case <-ended:
				return
			}
		}
	})
	return func() {
		device.Unsubscribe(events) // while the reader still runs: Gobot's deadlocks behind a full channel
		close(ended)
		reader.Wait()
	}, nil
}
