// Package firmata keeps Gobot's Firmata client working across a link that drops.
// Gobot's adaptor around that client is not used, as it compiles only on Linux.
package firmata

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"syscall"
	"time"

	"gobot.io/x/gobot/v2"
	"gobot.io/x/gobot/v2/platforms/firmata/client"

	"github.com/oledbot/oledbot/adaptor/internal/buses"
	"github.com/oledbot/oledbot/internal/gobotbus"
	"github.com/oledbot/oledbot/internal/wake"
)

const (
	redialEvery = 250 * time.Millisecond
	// A longer I2C write is cut into pieces, as by Gobot's adaptor.
	longestWrite = 16
	// Before version 2.4, a longer I2C write overruns the firmware's buffer of 32 bytes.
	oldLongestWrite = 14
)

var errNotConnected = errors.New("the Firmata board is not connected")

// Board is a Firmata board. Gobot's client leaves goroutines behind, so one
// serves every link in turn, through a relay.
type Board struct {
	port port

	lifecycle sync.Mutex
	stop      context.CancelFunc
	dialer    sync.WaitGroup

	mu     sync.Mutex // Gobot's client has no lock
	name   string
	client *client.Client
	relay  *relay
	link   *link // nil while down
	down   error
	modes  map[int]int // of the pins set up over this link
	lost   chan struct{}
}

// New returns a board on a serial device or at tcp://host:port.
func New(address string) (gobot.Adaptor, error) {
	p, err := parsePort(address)
	if err != nil {
		return nil, err
	}
	return &Board{port: p, name: "firmata", down: errNotConnected, lost: make(chan struct{})}, nil
}

// Name returns the adaptor's name.
func (b *Board) Name() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.name
}

// SetName renames the adaptor.
func (b *Board) SetName(name string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.name = name
}

// Port is the serial device or network address.
func (b *Board) Port() string { return b.port.address }

// LinkLost returns a channel that closes when the link next drops.
func (b *Board) LinkLost() <-chan struct{} {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.lost
}

// Connect waits for one attempt, and goes on trying if that fails. The drivers
// report a link that is down, as they would a missing panel.
func (b *Board) Connect() error {
	tried := make(chan struct{})
	b.lifecycle.Lock()
	if b.stop == nil {
		var ctx context.Context
		ctx, b.stop = context.WithCancel(context.Background())
		b.dialer.Go(func() { b.keepLinked(ctx, sync.OnceFunc(func() { close(tried) })) })
	} else {
		close(tried)
	}
	b.lifecycle.Unlock()
	<-tried
	return nil
}

// Finalize closes the link. It is safe before Connect, and ends one that is waiting.
func (b *Board) Finalize() error {
	b.lifecycle.Lock()
	defer b.lifecycle.Unlock()
	if b.stop == nil {
		return nil
	}
	b.stop()
	b.dialer.Wait()
	b.mu.Lock()
	defer b.mu.Unlock()
	last := b.client
	b.stop, b.client, b.down = nil, nil, errNotConnected
	if last == nil {
		return nil
	}
	return last.Disconnect()
}

func (b *Board) keepLinked(ctx context.Context, tried func()) {
	defer tried()
	for ctx.Err() == nil {
		err := b.serve(ctx, tried)
		b.mu.Lock()
		if b.link != nil {
			close(b.lost)
			b.lost = make(chan struct{})
		}
		b.link, b.down = nil, b.explain(err)
		b.mu.Unlock()
		tried()
		_ = wake.Sleep(ctx, redialEvery) // the loop ends with ctx
	}
}

func (b *Board) explain(err error) error {
	return fmt.Errorf("no Firmata link to %s: %s (%w)", b.port.address, b.port.advice(err), err)
}

// serve holds one link, and returns why it ended.
func (b *Board) serve(ctx context.Context, up func()) error {
	l, err := openLink(ctx, b.port)
	if err != nil {
		return err
	}
	defer l.close()
	c, r := b.client, b.relay // only this goroutine changes them
	if c == nil {
		c, r = client.New(), newRelay()
		if err := r.handshake(c, l); err != nil {
			return err
		}
	}
	r.link.Store(l)
	b.mu.Lock()
	b.client, b.relay, b.link = c, r, l
	b.forgetPins()
	b.mu.Unlock()
	up()
	return l.watch()
}

// use runs a request over the present link. If only is not nil, it must still be that link.
func (b *Board) use(only *link, request func() error) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case b.link == nil:
		return b.down
	case only != nil && only != b.link:
		return errors.New("the Firmata link dropped, so the board may have restarted")
	}
	if err := request(); err != nil {
		return err
	}
	if err := b.link.err(); err != nil {
		return b.explain(err)
	}
	return nil
}

// DefaultI2cBus is 0, the only one.
func (b *Board) DefaultI2cBus() int { return 0 }

// connection exists for its name: the driver keeps its writes short if the type has "firmata" in it.
type connection struct{ buses.Writer }

// GetI2cConnection returns a write-only connection, which ends with the present link.
func (b *Board) GetI2cConnection(address, bus int) (gobotbus.I2C, error) {
	if bus != 0 {
		return nil, fmt.Errorf("a Firmata board has only I2C bus 0, not %d", bus)
	}
	var over *link
	err := b.use(nil, func() error {
		over = b.link
		return b.client.I2cConfig(0)
	})
	if err != nil {
		return nil, err
	}
	return connection{func(data []byte) error {
		return b.use(over, func() error {
			if len(data) > oldLongestWrite && !over.speaks(2, 4) {
				return fmt.Errorf("this old Firmata takes I2C writes of up to %d bytes: %w", oldLongestWrite, syscall.EMSGSIZE)
			}
			for piece := range slices.Chunk(data, longestWrite) {
				if err := b.client.I2cWrite(address, piece); err != nil {
					return err
				}
			}
			return nil
		})
	}}, nil
}
