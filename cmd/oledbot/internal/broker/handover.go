package broker

import (
	"math"
	"slices"
	"sync"
	"time"

	mochi "github.com/mochi-mqtt/server/v2"
	"github.com/mochi-mqtt/server/v2/packets"
)

// handover keeps messages from being published while a kept session moves to a new connection.
// The library would lose such a message, or send it ahead of the kept ones.
// Add it after the hooks that wait, so that nobody waits with its lock.
type handover struct {
	mochi.HookBase
	server *mochi.Server
	mu     sync.RWMutex // shared by those who publish
}

func (*handover) Provides(event byte) bool {
	return slices.Contains([]byte{mochi.OnSessionEstablish, mochi.OnSessionEstablished, mochi.OnPacketRead, mochi.OnPacketProcessed, mochi.OnWill}, event)
}

func (h *handover) OnSessionEstablish(client *mochi.Client, login packets.Packet) {
	if old, ok := h.server.Clients.Get(client.ID); ok && !login.Connect.Clean {
		connectionOf(client).hold(&h.mu)
		putInOrder(old.State.Inflight)
	}
}

// putInOrder gives each kept message a second of its own in the past, as the library resends by the low 16 bits of that time alone.
func putInOrder(inflight *mochi.Inflight) {
	kept := inflight.GetAll(false)
	slices.SortFunc(kept, oldestFirst)
	first := (time.Now().Unix() - math.MaxUint16) &^ math.MaxUint16
	for i, packet := range kept {
		packet.Created = first + int64(i)
		inflight.Set(packet)
	}
}

func (*handover) OnSessionEstablished(client *mochi.Client, _ packets.Packet) {
	connectionOf(client).release()
}

func (h *handover) OnPacketRead(client *mochi.Client, packet packets.Packet) (packets.Packet, error) {
	if packet.FixedHeader.Type == packets.Publish {
		connectionOf(client).hold(h.mu.RLocker())
	}
	return packet, nil
}

func (*handover) OnPacketProcessed(client *mochi.Client, _ packets.Packet, _ error) {
	connectionOf(client).release()
}

func (h *handover) OnWill(client *mochi.Client, will mochi.Will) (mochi.Will, error) {
	connectionOf(client).hold(h.mu.RLocker())
	return will, nil
}

// heldLock is a lock that one hook takes and another gives back. The library skips the
// second if the connection fails, so its end releases too. It is for the client's own goroutine.
type heldLock struct{ lock sync.Locker }

func (h *heldLock) hold(lock sync.Locker) {
	h.release()
	lock.Lock()
	h.lock = lock
}

func (h *heldLock) release() {
	if h.lock != nil {
		h.lock.Unlock()
		h.lock = nil
	}
}
