package broker

import (
	"cmp"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	mochi "github.com/mochi-mqtt/server/v2"
	"github.com/mochi-mqtt/server/v2/packets"
)

const (
	maxUnacknowledged = 8 << 20 // bytes, for all sessions together
	recountEvery      = maxUnacknowledged / 8
	packetOverhead    = 1 << 10 // about what the library's record of a packet takes
	dropLogEvery      = time.Minute
)

// unacknowledged bounds the messages of QoS 1 and 2 that are kept for clients
// that are away or do not answer. The oldest go first.
type unacknowledged struct {
	mochi.HookBase
	server *mochi.Server
	log    *slog.Logger

	mu       sync.Mutex
	added    int // bytes since the last count
	loggedAt time.Time
}

func (*unacknowledged) Provides(event byte) bool {
	return event == mochi.OnQosPublish || event == mochi.OnSessionEstablish
}

// OnSessionEstablish counts before a session's messages are sent again, so that those alone cannot make senders wait.
func (u *unacknowledged) OnSessionEstablish(client *mochi.Client, login packets.Packet) {
	if old, ok := u.server.Clients.Get(client.ID); ok && !login.Connect.Clean && old.State.Inflight.Len() > 0 {
		u.mu.Lock()
		defer u.mu.Unlock()
		u.trim()
	}
}

func (u *unacknowledged) OnQosPublish(_ *mochi.Client, packet packets.Packet, _ int64, _ int) {
	if packet.FixedHeader.Dup { // it has been counted, and a recount would prolong the [handover]
		return
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.added += sizeOf(packet); u.added >= recountEvery {
		u.trim()
	}
}

func sizeOf(packet packets.Packet) int {
	// Remaining is the length as it arrived, with its properties. A will has none.
	return max(packet.FixedHeader.Remaining, len(packet.Payload)) + packetOverhead
}

// session is the messages kept for one client.
type session struct {
	client   *mochi.Client
	messages []packets.Packet
	size     int
}

// trim shares the room out evenly. What a small session does not need goes to the larger ones.
func (u *unacknowledged) trim() {
	u.added = 0
	var sessions []session
	for _, client := range u.server.Clients.GetAll() {
		s := session{client: client}
		for _, packet := range client.State.Inflight.GetAll(false) {
			if packet.FixedHeader.Type == packets.Publish {
				s.messages, s.size = append(s.messages, packet), s.size+sizeOf(packet)
			}
		}
		sessions = append(sessions, s)
	}
	slices.SortFunc(sessions, func(a, b session) int { return cmp.Compare(a.size, b.size) })
	room := maxUnacknowledged
	for i, s := range sessions {
		if share := room / (len(sessions) - i); s.size > share {
			s.size = u.dropOldest(s, share)
		}
		room -= s.size
	}
}

func oldestFirst(a, b packets.Packet) int {
	// Created is in whole seconds. The subtraction orders IDs that have wrapped round.
	return cmp.Or(cmp.Compare(a.Created, b.Created), int(int16(a.PacketID-b.PacketID)))
}

func (u *unacknowledged) dropOldest(s session, share int) (left int) {
	slices.SortFunc(s.messages, oldestFirst)
	inflight := s.client.State.Inflight
	for _, packet := range s.messages {
		if s.size <= share {
			break
		}
		s.size -= sizeOf(packet)
		if inflight.Delete(packet.PacketID) {
			atomic.AddInt64(&u.server.Info.Inflight, -1)
		}
	}
	// A connected client still gets them, and only loses a second try.
	if s.client.Closed() && time.Since(u.loggedAt) > dropLogEvery {
		u.loggedAt = time.Now()
		u.log.Warn("the embedded broker dropped the oldest messages that it kept for an absent client", "client", s.client.ID)
	}
	return s.size
}
