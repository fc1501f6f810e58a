package firmata

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"gobot.io/x/gobot/v2/platforms/firmata/client"
)

const (
	greetEvery = 500 * time.Millisecond
	greetFor   = 5 * time.Second // an Arduino restarts when its port is opened
	pingEvery  = 2 * time.Second
	silentFor  = 10 * time.Second
)

var (
	errSilent    = errors.New("nothing there answers as Firmata")
	errRestarted = errors.New("the board restarted")
)

// link is one open connection to a board that has answered.
type link struct {
	conn     io.ReadWriteCloser
	ctx      context.Context //nolint:containedctx // it is the link's lifetime, and carries the cause of its end
	fail     context.CancelCauseFunc
	messages chan []byte
	version  []byte
	workers  sync.WaitGroup
	writing  sync.Mutex
}

func openLink(ctx context.Context, p port) (*link, error) {
	conn, err := p.open(ctx)
	if err != nil {
		return nil, err
	}
	l := &link{conn: conn, messages: make(chan []byte)}
	l.ctx, l.fail = context.WithCancelCause(ctx)
	l.workers.Go(func() { l.fail(l.read()) })
	l.workers.Go(func() {
		<-l.ctx.Done()
		_ = conn.Close() // which also ends a blocked read or write
	})
	if err := l.greet(); err != nil {
		l.close()
		return nil, err
	}
	return l, nil
}

func (l *link) err() error { return context.Cause(l.ctx) }

func (l *link) close() {
	l.fail(errNotConnected)
	l.workers.Wait()
}

func (l *link) write(data []byte) {
	l.writing.Lock()
	defer l.writing.Unlock()
	if _, err := l.conn.Write(data); err != nil {
		l.fail(err)
	}
}

// read passes on version and sysex messages. All others are reports that nobody asked for.
func (l *link) read() error {
	in := bufio.NewReader(l.conn)
	for {
		kind, err := in.ReadByte()
		message := []byte{kind, 0, 0}
		switch {
		case err != nil:
		case kind == client.ProtocolVersion:
			_, err = io.ReadFull(in, message[1:])
		case kind == client.StartSysex:
			var body []byte
			body, err = in.ReadSlice(client.EndSysex)
			message = append(message[:1], body...)
		default:
			continue
		}
		if err != nil {
			return err
		}
		select {
		case l.messages <- message:
		case <-l.ctx.Done():
			return nil
		}
	}
}

func (l *link) ping() { l.write([]byte{client.ProtocolVersion}) }

func (l *link) greet() error {
	giveUp, again := time.After(greetFor), time.Tick(greetEvery)
	for l.ping(); ; {
		select {
		case <-l.ctx.Done():
			return l.err()
		case <-giveUp:
			return errSilent
		case <-again:
			l.ping()
		case l.version = <-l.messages:
			if l.version[0] == client.ProtocolVersion {
				return nil
			}
		}
	}
}

// watch returns when the link drops, falls silent, or shows that the board restarted.
func (l *link) watch() error {
	silence := time.AfterFunc(silentFor, func() { l.fail(errors.New("the board stopped answering")) })
	defer silence.Stop()
	began, pings := time.Now(), time.Tick(pingEvery)
	for {
		select {
		case <-l.ctx.Done():
			return l.err()
		case <-pings:
			l.ping()
		case message := <-l.messages:
			silence.Reset(silentFor)
			// A board names its firmware unasked when it starts.
			if bytes.HasPrefix(message, []byte{client.StartSysex, client.FirmwareQuery}) && time.Since(began) > pingEvery {
				return errRestarted
			}
		}
	}
}
