package bus

import (
	"fmt"
	"slices"
	"strings"

	"gobot.io/x/gobot/v2"
)

// Pins is all the pins of one display, and the lock on its use of the bus.
// Displays that share a pin take turns. The locks are channels so that waiting
// is first come, first served, and counts as blocked under testing/synctest.
type Pins struct {
	board     gobot.Adaptor
	link      *link
	turn      chan struct{}
	pins      []*Pin // sorted by name, which is the locking order
	disturbed func()
	onRelease func() // may be nil
}

// Claim reserves the named pins, skipping empty names. disturbed is called,
// with the common line locked, when another display pulses a shared reset pin.
func Claim(board gobot.Adaptor, names []string, disturbed func()) (*Pins, error) {
	names = slices.DeleteFunc(slices.Sorted(slices.Values(names)), func(n string) bool { return n == "" })
	writer, canWrite := board.(digitalWriter)
	if len(names) > 0 && (!canWrite || !CanShare(board)) {
		return nil, fmt.Errorf("adaptor %s cannot drive pins, so %s cannot be used", board.Name(), strings.Join(names, ", "))
	}
	all := &Pins{board: board, turn: make(chan struct{}, 1), disturbed: disturbed}
	links.Lock()
	all.link = joinLink(board)
	lines := all.link.lines
	for _, name := range names {
		if lines[name] == nil {
			lines[name] = &line{board: writer, name: name, turn: make(chan struct{}, 1), users: map[*Pin]struct{}{}}
		}
		all.pins = append(all.pins, &Pin{line: lines[name], owner: all})
	}
	links.Unlock()

	all.Lock()
	defer all.Unlock()
	for _, pin := range all.pins {
		pin.line.users[pin] = struct{}{}
	}
	return all, nil
}

// Pin returns a claimed pin, or nil for the empty name.
func (a *Pins) Pin(name string) *Pin {
	for _, pin := range a.pins {
		if pin.line.name == name {
			return pin
		}
	}
	return nil
}

// Lock waits for this display's turn.
func (a *Pins) Lock() {
	a.turn <- struct{}{}
	for _, pin := range a.pins {
		pin.line.turn <- struct{}{}
	}
}

// Unlock ends the turn.
func (a *Pins) Unlock() {
	for _, pin := range a.pins {
		<-pin.line.turn
	}
	<-a.turn
}

// Forget makes each pin's next Set a real write, as the board may have restarted.
func (a *Pins) Forget() {
	for _, pin := range a.pins {
		pin.line.known = false
	}
}

// Release gives the pins up, at their present levels. Call it once, while locked.
func (a *Pins) Release() {
	if a.onRelease != nil {
		a.onRelease()
	}
	for _, pin := range a.pins {
		delete(pin.line.users, pin)
	}
	links.Lock()
	defer links.Unlock()
	a.link.leave(a.board)
}
