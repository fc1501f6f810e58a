package broker

import (
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/mochi-mqtt/server/v2/packets"

	"github.com/oledbot/oledbot/internal/wildcard"
)

const (
	maxRetained      = 100_000
	maxRetainedBytes = 64 << 20
	roomToGrow       = 16 << 20 // beyond maxRetainedBytes, for topics that are already kept
	fullLogEvery     = time.Hour
)

// retainedMessage is a small part of the size of the library's packet.
type retainedMessage struct {
	payload    []byte
	qos        byte
	size       int
	expiry     int64               // in Unix seconds; 0 is never
	properties *packets.Properties // only from MQTT 5
}

func retainedFrom(packet packets.Packet) retainedMessage {
	m := retainedMessage{payload: slices.Clone(packet.Payload), qos: packet.FixedHeader.Qos, size: max(packet.FixedHeader.Remaining, len(packet.TopicName)+len(packet.Payload))}
	if packet.ProtocolVersion == mqtt5 || len(packet.Properties.User) > 0 { // a will has no version
		properties := packet.Properties.Copy(false)
		m.properties = &properties
		if properties.MessageExpiryInterval > 0 {
			m.expiry = packet.Expiry
		}
	}
	return m
}

func (m retainedMessage) expired() bool { return m.expiry > 0 && m.expiry < time.Now().Unix() }

// retainedStore stands in for the library's, which has no bound, no lock and its own idea of wildcards.
type retainedStore struct {
	log *slog.Logger

	mu                sync.Mutex
	messages          map[string]retainedMessage
	bytes             int
	loggedAt, sweptAt time.Time
}

// keep drops a topic's old message even if the new one does not fit, as it is no longer true.
func (s *retainedStore) keep(topic string, m retainedMessage) {
	s.mu.Lock()
	defer s.mu.Unlock()
	room := maxRetainedBytes
	if _, known := s.messages[topic]; known {
		room += roomToGrow
		s.remove(topic)
	}
	if len(m.payload) == 0 {
		return
	}
	fits := func() bool { return len(s.messages) < maxRetained && s.bytes+m.size <= room }
	if !fits() {
		s.sweep()
	}
	if fits() {
		s.messages[topic] = m
		s.bytes += m.size
	} else if time.Since(s.loggedAt) > fullLogEvery {
		s.loggedAt = time.Now()
		s.log.Warn("the embedded broker is full, and passes new retained messages on without keeping them: delete some, or use another broker",
			"topic", topic, "messages", len(s.messages), "bytes", s.bytes)
	}
}

func (s *retainedStore) remove(topic string) {
	s.bytes -= s.messages[topic].size
	delete(s.messages, topic)
}

func (s *retainedStore) sweep() {
	if time.Since(s.sweptAt) < time.Second {
		return
	}
	s.sweptAt = time.Now()
	for topic, m := range s.messages {
		if m.expired() {
			s.remove(topic)
		}
	}
}

func (s *retainedStore) topics(filter string) (found []string) {
	if !wildcard.In(filter) {
		return []string{filter}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for topic := range s.messages {
		if wildcard.Matches(filter, topic) {
			found = append(found, topic)
		}
	}
	slices.Sort(found)
	return found
}

// with keeps the topic from changing while use runs, so that a newer message cannot overtake this one.
func (s *retainedStore) with(topic string, use func(retainedMessage)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if m, ok := s.messages[topic]; ok && !m.expired() {
		use(m)
	}
}
