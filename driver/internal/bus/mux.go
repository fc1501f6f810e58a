package bus

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/oledbot/oledbot/internal/gobotbus"
)

const noChannels = 0x00

// Mux is a channel of a TCA9548A. The zero value is no multiplexer.
type Mux struct{ Address, Channel int }

// muxes is all the multiplexers that displays use on one I2C bus.
type muxes struct {
	count atomic.Int32  // of inUse, for reading without the turn
	turn  chan struct{} // held from choosing a channel until the transfer ends
	inUse []*muxState
}

type muxState struct {
	address, users int
	leftOpen       bool // by a display here
}

// Route is one display's way past the multiplexers of its bus. Noise can change
// a multiplexer at any time, so no channel is remembered: each transfer sets them all.
type Route struct {
	Mux
	all    *muxes
	own    *muxState   // nil for a panel that is not behind one
	joined []*muxState // own, and the others that were known at its start
	dial   func(address int) (gobotbus.I2C, error)
	conns  map[int]gobotbus.I2C // by address
}

// NewRoute joins the named bus of the pins' board, until the pins are released.
// known is the addresses of the multiplexers on that bus, whether or not their displays are running.
func NewRoute(pins *Pins, busName string, mux Mux, known []int) (*Route, error) {
	r := &Route{Mux: mux, all: &pins.link.wire(busName).muxes}
	if mux.Address == 0 && len(known) == 0 {
		return r, nil
	}
	if !CanShare(pins.board) {
		return nil, fmt.Errorf("adaptor %s cannot share a multiplexer among displays: pass a pointer to it", pins.board.Name())
	}
	r.all.lock()
	defer r.all.unlock()
	if mux.Address != 0 {
		r.own = r.join(mux.Address)
	}
	for _, address := range known {
		r.join(address)
	}
	pins.onRelease = r.leave
	return r, nil
}

func (m *muxes) lock()   { m.turn <- struct{}{} }
func (m *muxes) unlock() { <-m.turn }

func (r *Route) join(address int) *muxState {
	i := slices.IndexFunc(r.all.inUse, func(m *muxState) bool { return m.address == address })
	if i < 0 {
		i, r.all.inUse = len(r.all.inUse), append(r.all.inUse, &muxState{address: address})
		r.all.count.Add(1)
	}
	mux := r.all.inUse[i]
	mux.users++
	r.joined = append(r.joined, mux)
	return mux
}

// leave closes the channel, as the next program may not know of this multiplexer.
func (r *Route) leave() {
	r.all.lock()
	defer r.all.unlock()
	if r.own != nil && r.own.leftOpen && r.dial != nil && r.set(r.Address, noChannels) == nil {
		r.own.leftOpen = false
	}
	for _, mux := range r.joined {
		mux.users--
	}
	r.all.inUse = slices.DeleteFunc(r.all.inUse, func(m *muxState) bool { return m.users == 0 })
	r.all.count.Store(int32(len(r.all.inUse)))
}

// writes is how many multiplexers a transfer sets first. A nil Route has none.
func (r *Route) writes() int {
	if r == nil {
		return 0
	}
	return int(r.all.count.Load())
}

// reopen drops the connections, which may have ended with their link.
func (r *Route) reopen(dial func(address int) (gobotbus.I2C, error)) {
	if r != nil {
		r.dial, r.conns = dial, nil
	}
}

// through runs a transfer with no channel open but the display's own.
func (r *Route) through(transfer func() error) error {
	if r.writes() == 0 {
		return transfer()
	}
	r.all.lock()
	defer r.all.unlock()
	for _, other := range r.all.inUse {
		if other == r.own {
			continue
		}
		err, wasOpen := r.set(other.address, noChannels), other.leftOpen
		// Only the first failure counts, so a multiplexer that is gone does not take other panels with it.
		if other.leftOpen = false; err != nil && wasOpen {
			return err
		}
	}
	if r.own != nil {
		if err := r.set(r.Address, 1<<r.Channel); err != nil {
			return err
		}
		r.own.leftOpen = true
	}
	return transfer()
}

// muxError is a failure to reach a multiplexer, and not the panel behind it.
type muxError struct {
	error
	address int
}

func (e muxError) Unwrap() error { return e.error }

func (r *Route) set(address int, channels byte) error {
	if err := r.write(address, channels); err != nil {
		return muxError{err, address}
	}
	return nil
}

func (r *Route) write(address int, channels byte) (err error) {
	defer catch(&err, "check that the board is connected")
	conn := r.conns[address]
	if conn == nil {
		if conn, err = r.dial(address); err != nil {
			return err
		}
		if r.conns == nil {
			r.conns = map[int]gobotbus.I2C{}
		}
		r.conns[address] = conn
	}
	return writeByte(conn, channels)
}
