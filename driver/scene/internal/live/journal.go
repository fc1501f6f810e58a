package live

import (
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/inbound"
)

const (
	journalBytes = 1 << 20
	// Several senders can share a topic, and one sender can spread its keys over several messages.
	mostOfATopic = 64
)

// entry is a message, and when it came. Its payload is kept unread, which takes far less memory.
type entry struct {
	inbound.Message
	came time.Time
}

func (e entry) size() int {
	const overhead = 256
	return overhead + len(e.Topic) + len(e.Payload)
}

// journal is the latest messages, whether or not a page picked them, oldest first.
type journal struct {
	entries        []entry
	bytes, pruneAt int
}

func (j *journal) add(e entry) {
	j.entries = append(j.entries, e)
	if j.bytes += e.size(); j.bytes > j.pruneAt {
		j.prune()
	}
}

// prune keeps each topic's last message, and then as many earlier ones as there is room for. Newer ones get the room first.
func (j *journal) prune() {
	const room = journalBytes * 3 / 4 // less than the limit, so that it is not pruned at each message
	keep := make([]bool, len(j.entries))
	j.bytes = 0
	for _, most := range []int{1, mostOfATopic} {
		seen := map[string]int{}
		for i, e := range slices.Backward(j.entries) {
			switch seen[e.Topic]++; {
			case keep[i] || seen[e.Topic] > most:
			case j.bytes+e.size() <= room:
				keep[i], j.bytes = true, j.bytes+e.size()
			default: // its topic's older messages go too, or one would pass for the last
				seen[e.Topic] = mostOfATopic
			}
		}
	}
	var kept []entry
	for i, e := range j.entries {
		if keep[i] {
			kept = append(kept, e)
		}
	}
	j.entries, j.pruneAt = kept, min(2*j.bytes, journalBytes)
}
