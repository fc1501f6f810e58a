package mqttbridge

import (
	"slices"
	"sync"

	"github.com/oledbot/oledbot/internal/wildcard"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

// intake holds messages for [Client.Listen], and counts those that are replayed.
// It does as little as it can, as a broker drops what is not read fast enough.
type intake struct {
	mu      sync.Mutex
	waiting []link.Message
	bytes   int            // in waiting
	replays map[string]int // how often each retained topic has come in this round; nil until the first
	round   tally
}

// tally is what the broker has replayed in one round.
type tally struct {
	messages, bytes int
	firstTopic      string
}

func (in *intake) take(m link.Message) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.replays == nil {
		return
	}
	if m.Retained {
		if in.round.messages++; in.round.messages == 1 {
			in.round.firstTopic = m.Topic
		}
		in.round.bytes += len(m.Topic) + len(m.Payload) + m.Skipped
		times, known := in.replays[m.Topic]
		if in.replays[m.Topic] = times + 1; known {
			return
		}
	} else if len(m.Payload)+m.Skipped == 0 { // which is how a retained message is removed
		delete(in.replays, m.Topic)
	}
	in.waiting, in.bytes = append(in.waiting, m), in.bytes+len(m.Payload)
}

func (in *intake) beginRound() {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.round = (tally{}); in.replays == nil {
		in.replays = map[string]int{}
	}
	for topic := range in.replays {
		in.replays[topic] = 0
	}
}

func (in *intake) tally() tally {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.round
}

// cameForEach reports whether this round brought a topic once for each filter that matches it.
func (in *intake) cameForEach(topic string, filters []string) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	times := in.replays[topic]
	for _, filter := range filters {
		if wildcard.Matches(filter, topic) {
			times--
		}
	}
	return times >= 0
}

// lacksAny reports whether this round left out a topic of these filters that an earlier round brought.
func (in *intake) lacksAny(filters []string) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	for topic, times := range in.replays {
		if times == 0 && slices.ContainsFunc(filters, func(filter string) bool { return wildcard.Matches(filter, topic) }) {
			return true
		}
	}
	return false
}

// handOver empties the intake, if it holds at least so many bytes.
func (in *intake) handOver(atLeast int, hear hearer) {
	var messages []link.Message
	in.mu.Lock()
	if in.bytes >= atLeast {
		messages, in.waiting, in.bytes = in.waiting, nil, 0
	}
	in.mu.Unlock()
	for i, m := range messages {
		hear(m.Topic, m.Payload, m.Retained, m.Skipped > 0)
		messages[i] = link.Message{} // frees the payload
	}
}
