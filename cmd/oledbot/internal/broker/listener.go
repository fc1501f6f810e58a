package broker

import (
	"fmt"
	"log/slog"
	"net"
	"sync"
	"sync/atomic"
	"time"

	mochi "github.com/mochi-mqtt/server/v2"
	"github.com/mochi-mqtt/server/v2/listeners"
	"github.com/mochi-mqtt/server/v2/packets"
)

const (
	maxUnsent = 8 << 20         // bytes, for all connected clients together
	stallTime = 2 * time.Second // a client that takes nothing for this long is asleep
	maxHoldUp = 5 * time.Second // for which slow clients may hold a sender up
	pollEvery = 2 * time.Millisecond
)

// listener serves each client on a [connection], and bounds what waits on all of them.
type listener struct {
	*listeners.Net
	log *slog.Logger

	unsent      atomic.Int64
	mu          sync.Mutex
	connections map[*connection]*mochi.Client // nil unless it is the latest to have logged in under its id
}

// Serve hangs up on a client whose packet makes the library panic, and goes on serving the rest.
func (l *listener) Serve(establish listeners.EstablishFn) {
	l.Net.Serve(func(id string, socket net.Conn) error {
		c := newConnection(socket, &l.unsent)
		l.mu.Lock()
		l.connections[c] = nil
		l.mu.Unlock()
		defer func() {
			if cause := recover(); cause != nil {
				l.log.Error("the embedded broker failed, and hung up on a client", "address", c.RemoteAddr(), "cause", fmt.Sprint(cause))
			}
			c.release()
			close(c.served)
			l.mu.Lock()
			defer l.mu.Unlock()
			delete(l.connections, c)
		}()
		return establish(id, c)
	})
}

// claimID returns the client that had this one's id, or nil. The library does not yet know one that is itself waiting to take over.
func (l *listener) claimID(client *mochi.Client) (old *mochi.Client) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for c, holder := range l.connections {
		if holder != nil && holder.ID == client.ID {
			old, l.connections[c] = holder, nil
		}
	}
	l.connections[connectionOf(client)] = client
	return old
}

// makeRoom holds a sender up while too much is unsent, so that a client
// that is only slow loses nothing. One that is asleep or too slow is hung up on.
func (l *listener) makeRoom() {
	for began := time.Now(); l.unsent.Load() > maxUnsent; time.Sleep(pollEvery) {
		idleFor := stallTime
		if time.Since(began) > maxHoldUp {
			idleFor = 0
		}
		l.hangUpOnLongestQueue(idleFor)
	}
}

func (l *listener) hangUpOnLongestQueue(idleFor time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	var worst *connection
	var most int64
	for c := range l.connections {
		if queued, idle := c.backlog(); queued > most && idle >= idleFor {
			worst, most = c, queued
		}
	}
	// Another sender may have made room meanwhile.
	if worst != nil && l.unsent.Load() > maxUnsent {
		worst.hangUp()
		l.log.Warn("the embedded broker hung up on a client that does not keep up", "address", worst.RemoteAddr(), "unsent_bytes", most)
	}
}

// brake makes room before each packet is acted on.
type brake struct {
	mochi.HookBase
	listener *listener
}

func (*brake) Provides(event byte) bool { return event == mochi.OnPacketRead }

func (b *brake) OnPacketRead(client *mochi.Client, packet packets.Packet) (packets.Packet, error) {
	getsNoReply := packet.FixedHeader.Type == packets.Puback || packet.FixedHeader.Type == packets.Pubcomp
	// Only a client's answers free what its quota holds back, and they may be behind this packet.
	mayMakeRoom := connectionOf(client).heldBack() > 0 && b.listener.unsent.Load() < 2*maxUnsent
	if !getsNoReply && !mayMakeRoom {
		b.listener.makeRoom()
	}
	return packet, nil
}
