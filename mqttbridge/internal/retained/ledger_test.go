package retained

import (
	"testing"

	"github.com/oledbot/oledbot/internal/clock"
)

func TestAReplayIsJudgedByWhatWasLearnedBeforeTheOutage(t *testing.T) {
	const idle, busy = 1, 2
	for _, c := range []struct {
		asked    bool
		replayed Digest
		want     Verdict
	}{{true, idle, Unchanged}, {true, busy, Changed}, {false, idle, Changed}, {false, busy, SameAsLive}} {
		var l Ledger
		l.Replay("text", Command, idle, clock.Stamp{})
		if l.Live("text", Command, busy); c.asked {
			l.Ask(1)
			l.Replay("text", Command, idle, clock.Stamp{})
		}
		l.Connected()
		if got, _ := l.Replay("text", Command, c.replayed, clock.Stamp{}); got != c.want {
			t.Errorf("%+v gave %v", c, got)
		}
	}
}

func TestOnlyAPagesTopicIsTrustedNeverToRetain(t *testing.T) {
	for kind, want := range map[Kind]int{Event: 0, Value: 5, Command: 250} {
		var l Ledger
		asked := 0
		for range 250 {
			l.Live("topic", kind, 1)
			topics := l.Ask(1)
			l.NoAnswer(topics)
			asked += len(topics)
		}
		if asked != want {
			t.Errorf("kind %d was asked about %d times, want %d", kind, asked, want)
		}
	}
}
