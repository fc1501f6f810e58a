package mqttbridge

import (
	"hash/maphash"
	"slices"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

const (
	exactTopics   = 256
	exactPerTopic = 64
	filterWords   = 8 << 10 // one false match in 100 at 42,000 messages
	filterProbes  = 3
)

// history remembers the messages seen. After a reconnect the broker sends every
// retained message again, and only those published meanwhile are news. MQTT
// 3.1.1 does not say which live messages were retained, so all are noted.
//
// A busy topic spills into a Bloom filter, which errs towards keeping the screen
// as it is. Quiet topics stay exact, however full that gets.
type history struct {
	seed   maphash.Seed
	exact  map[string][]uint64
	filter []uint64
}

// note records a message, and reports whether it had been seen before.
func (h *history) note(m link.Message) (seen bool) {
	if h.exact == nil {
		h.seed, h.exact = maphash.MakeSeed(), map[string][]uint64{}
	}
	sum := maphash.Comparable(h.seed, [...]uint64{maphash.String(h.seed, m.Topic), maphash.Bytes(h.seed, m.Payload), uint64(m.Skipped)})
	sums, known := h.exact[m.Topic]
	if slices.Contains(sums, sum) {
		return true
	}
	if len(sums) == exactPerTopic || !known && len(h.exact) == exactTopics {
		return h.spill(sum)
	}
	h.exact[m.Topic] = append(sums, sum)
	return false
}

func (h *history) spill(sum uint64) (seen bool) {
	if h.filter == nil {
		h.filter = make([]uint64, filterWords)
	}
	seen = true
	for range filterProbes {
		word, bit := &h.filter[sum/64%filterWords], uint64(1)<<(sum%64)
		seen, *word = seen && *word&bit != 0, *word|bit
		sum /= 64 * filterWords
	}
	return seen
}
