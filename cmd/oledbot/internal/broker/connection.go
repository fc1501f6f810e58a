package broker

import (
	"bytes"
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	mochi "github.com/mochi-mqtt/server/v2"
)

const (
	writeChunk    = 64 << 10 // progress is noted after each
	chunkOverhead = 64       // about what a small piece costs beyond its bytes
)

// connection is a client's socket, with a queue whose size in bytes is known. Write never waits.
// The library's own queue counts messages of any size, and its writes hold a lock that every sender needs.
type connection struct {
	net.Conn
	heldLock
	total    *atomic.Int64 // the bytes queued on all connections
	served   chan struct{} // closed once the library is done with the client, and has sent its will
	resumed  atomic.Bool   // a newer connection asked to go on with the session
	toReplay []string      // the filters of the request in hand that get retained messages

	mu      sync.Mutex
	wake    sync.Cond
	queue   [][]byte
	quota   quota
	queued  int64     // the bytes in the queue, and those that the quota holds back
	movedAt time.Time // when the client last took something, or had nothing to take
	closing bool
}

func newConnection(socket net.Conn, total *atomic.Int64) *connection {
	c := &connection{Conn: socket, total: total, served: make(chan struct{})}
	c.wake.L = &c.mu
	go c.send()
	return c
}

func connectionOf(client *mochi.Client) *connection {
	c, _ := client.Net.Conn.(*connection) // the listener makes no other kind
	return c
}

// cost is about how much memory a packet, or a chunk of one, takes while it waits.
func cost(chunk []byte) int64 { return int64(len(chunk) + chunkOverhead) }

func takeFirst(queue *[][]byte) []byte {
	first := (*queue)[0]
	(*queue)[0] = nil // or the array would keep it alive
	*queue = (*queue)[1:]
	return first
}

// Write takes one whole packet.
func (c *connection) Write(packet []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closing {
		return 0, net.ErrClosed
	}
	if c.quota.isTooLarge(packet) {
		return len(packet), nil
	}
	if c.queued == 0 {
		c.movedAt = time.Now()
	}
	if c.quota.holdBack(packet) {
		c.count(cost(packet))
	} else {
		c.enqueue(packet)
	}
	return len(packet), nil
}

func (c *connection) enqueue(packet []byte) {
	for chunk := range slices.Chunk(packet, writeChunk) {
		c.queue = append(c.queue, bytes.Clone(chunk))
		c.count(cost(chunk))
	}
	c.wake.Signal()
}

func (c *connection) setQuota(q quota) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.quota = q
}

// answered lets the next message go that the quota holds back.
func (c *connection) answered() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if packet := c.quota.answered(); packet != nil {
		c.count(-cost(packet))
		c.enqueue(packet)
	}
}

func (c *connection) heldBack() (bytes int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.quota.waitingBytes
}

// Close gives what is queued, such as the reason for a refusal, a moment to leave.
func (c *connection) Close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.closing {
		c.closing = true
		time.AfterFunc(closeTime, c.hangUp)
		c.wake.Signal()
	}
	return nil
}

// hangUp closes at once, and drops what is queued.
func (c *connection) hangUp() {
	_ = c.Conn.Close() // it may be closed already
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closing, c.queue, c.quota = true, nil, quota{}
	c.count(-c.queued)
	c.wake.Signal()
}

// backlog returns the bytes that wait, and how long the client has taken none.
func (c *connection) backlog() (queued int64, idle time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.queued, time.Since(c.movedAt)
}

func (c *connection) count(change int64) {
	c.queued += change
	c.total.Add(change)
}

func (c *connection) send() {
	defer c.hangUp()
	for chunk := c.next(); chunk != nil; chunk = c.next() {
		if _, err := c.Conn.Write(chunk); err != nil {
			return
		}
	}
}

// next waits for a chunk. It gives nil once the connection is closing and has none.
func (c *connection) next() []byte {
	c.mu.Lock()
	defer c.mu.Unlock()
	for len(c.queue) == 0 {
		if c.closing {
			return nil
		}
		c.wake.Wait()
	}
	chunk := takeFirst(&c.queue)
	c.count(-cost(chunk))
	c.movedAt = time.Now()
	return chunk
}
