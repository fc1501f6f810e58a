package mqttbridge

import (
	"hash/maphash"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

// history is a Bloom filter of the messages seen. After a reconnect the broker
// sends every retained message again, and only those published meanwhile are
// news. MQTT 3.1.1 does not say which live messages were retained, so all are
// noted. A full filter errs towards keeping the screen as it is.
type history struct {
	seed maphash.Seed
	bits []uint64
}

// note records a message, and reports whether it had been seen before.
func (h *history) note(m link.Message) (seen bool) {
	const words, probes = 8 << 10, 3 // one false match in 100 at 42,000 different messages
	if h.bits == nil {
		h.seed, h.bits = maphash.MakeSeed(), make([]uint64, words)
	}
	sum := maphash.Comparable(h.seed, struct {
		topic   string
		payload uint64
		skipped int
	}{m.Topic, maphash.Bytes(h.seed, m.Payload), m.Skipped})
	seen = true
	for range probes {
		word, bit := &h.bits[sum/64%words], uint64(1)<<(sum%64)
		seen, *word = seen && *word&bit != 0, *word|bit
		sum /= 64 * words
	}
	return seen
}
