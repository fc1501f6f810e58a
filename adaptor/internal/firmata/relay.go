package firmata

import (
	"bytes"
	"errors"
	"io"
	"sync"
	"sync/atomic"

	"gobot.io/x/gobot/v2/platforms/firmata/client"
)

// relay is the connection that Gobot sees. It never fails, because Gobot spins
// on a failed read and can panic on a failed write or a malformed reply.
type relay struct {
	*io.PipeReader
	feed *io.PipeWriter
	link atomic.Pointer[link]
}

func newRelay() *relay {
	r := &relay{}
	r.PipeReader, r.feed = io.Pipe()
	return r
}

// Write leaves it to the link to remember a failure.
func (r *relay) Write(data []byte) (int, error) {
	r.link.Load().write(data)
	return len(data), nil
}

// handshake connects Gobot's client, which hears nothing from the board afterwards.
func (r *relay) handshake(c *client.Client, l *link) error {
	r.link.Store(l)
	var feeder sync.WaitGroup
	feeder.Go(func() { r.feedReplies(l) })
	err := errors.Join(c.Connect(r), l.err())
	if err != nil {
		l.fail(err)
		_ = c.Disconnect() // it closes this relay, which cannot fail
	}
	feeder.Wait()
	return err
}

// feedReplies passes on the four replies of the handshake, in their order.
func (r *relay) feedReplies(l *link) {
	const endOfPin, shortestFirmware, framing = 0x7F, 5, 3
	pins := 0
	_, _ = r.feed.Write(l.version) // it fails only once Gobot has given up
	for _, awaited := range []byte{client.FirmwareQuery, client.CapabilityResponse, client.AnalogMappingResponse} {
		reply := []byte{0}
		for reply[0] != client.StartSysex || reply[1] != awaited {
			select {
			case reply = <-l.messages:
			case <-l.ctx.Done():
				_ = r.feed.CloseWithError(l.err())
				return
			}
		}
		if awaited == client.CapabilityResponse {
			pins = bytes.Count(reply, []byte{endOfPin})
		}
		if len(reply) < shortestFirmware || awaited == client.AnalogMappingResponse && len(reply)-framing > pins {
			_ = r.feed.CloseWithError(errSilent)
			return
		}
		_, _ = r.feed.Write(reply)
	}
}
