package link

import (
	"bytes"
	"net"
	"sync"
)

const (
	readAheadChunk = 256 << 10
	readAheadLimit = 48 << 20
)

// readAhead empties the network's buffers as fast as they fill. paho reads more slowly
// than Mosquitto replays, and Mosquitto drops what it cannot send at once.
type readAhead struct {
	net.Conn
	changed *sync.Cond
	chunks  [][]byte
	held    int   // bytes in chunks
	err     error // follows the chunks
}

func newReadAhead(conn net.Conn) *readAhead {
	r := &readAhead{Conn: conn, changed: sync.NewCond(new(sync.Mutex))}
	go r.fill()
	return r
}

func (r *readAhead) fill() {
	buffer := make([]byte, readAheadChunk)
	for open := true; open; {
		n, err := r.Conn.Read(buffer)
		open = r.add(bytes.Clone(buffer[:n]), err)
	}
}

// add returns once there is room for more, or the connection has ended.
func (r *readAhead) add(chunk []byte, err error) (open bool) {
	r.changed.L.Lock()
	defer r.changed.L.Unlock()
	if len(chunk) > 0 {
		r.chunks, r.held = append(r.chunks, chunk), r.held+len(chunk)
	}
	if r.err == nil {
		r.err = err
	}
	r.changed.Broadcast()
	for r.held > readAheadLimit && r.err == nil {
		r.changed.Wait()
	}
	return r.err == nil
}

func (r *readAhead) Read(data []byte) (int, error) {
	r.changed.L.Lock()
	defer r.changed.L.Unlock()
	for r.held == 0 && r.err == nil {
		r.changed.Wait()
	}
	if r.held == 0 {
		return 0, r.err
	}
	n := copy(data, r.chunks[0])
	if r.chunks[0], r.held = r.chunks[0][n:], r.held-n; len(r.chunks[0]) == 0 {
		r.chunks[0], r.chunks = nil, r.chunks[1:]
	}
	r.changed.Broadcast()
	return n, nil
}

func (r *readAhead) Close() error {
	r.add(nil, net.ErrClosed)
	return r.Conn.Close()
}
