package news

import (
	"slices"
	"time"

	"github.com/oledbot/oledbot/mqttbridge/internal/inbox"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
)

const (
	copiesWithin = time.Second
	maxAwaited   = 64
)

// copyFilter drops the further copies of a live message that some brokers send, one for each subscription that matches.
type copyFilter struct {
	habit   copyHabit
	awaited []awaitedCopies
}

// copyHabit is what a broker does with a message that matches several subscriptions.
type copyHabit int

const (
	unknownHabit copyHabit = iota // taken for copyEach, as a doubled notification is worse than two equal ones merged
	copyOnce
	copyEach
)

type awaitedCopies struct {
	topic  string
	digest retained.Digest
	count  int
	exact  bool // false if the copies may never come
	until  time.Time
}

// isCopy takes each live message, with how many lasting and passing subscriptions match it.
func (f *copyFilter) isCopy(m inbox.Message, lasting, passing int) bool {
	if f.habit == copyOnce {
		return false
	}
	now := time.Now()
	for i, c := range f.awaited {
		if c.topic == m.Topic && c.digest == m.Digest && c.count > 0 && now.Before(c.until) {
			f.awaited[i].count--
			return true
		}
	}
	// A copy that may never come is awaited only until the next message, so that "A", "B", "A" ends on "A".
	f.awaited = slices.DeleteFunc(f.awaited, func(c awaitedCopies) bool { return c.count == 0 || !c.exact || now.After(c.until) })
	if more := lasting + passing - 1; more > 0 {
		exact := kindOf(m) == retained.Event || f.habit == copyEach && passing == 0
		f.awaited = append(f.awaited[max(0, len(f.awaited)+1-maxAwaited):], awaitedCopies{m.Topic, m.Digest, more, exact, now.Add(copiesWithin)})
	}
	return false
}
