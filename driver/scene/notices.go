package scene

import (
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/moment"
)

const notificationTime = 5 * time.Second

// notices are the notifications, in the order of their turns.
type notices []*item

// first is the one to show, or nil. On a panel that is switched off, one that wakes it goes before the others.
func (n notices) first(switchedOff bool) *item {
	if i := slices.IndexFunc(n, wakes); i >= 0 && switchedOff {
		return n[i]
	}
	if len(n) == 0 {
		return nil
	}
	return n[0]
}

func wakes(it *item) bool { return it.wake }

// sameHeld finds a held notification that says the same as another, if that is held too.
func (n notices) sameHeld(it *item) *item {
	if i := slices.IndexFunc(n, func(held *item) bool { return held.hold && it.hold && held.content == it.content }); i >= 0 {
		return n[i]
	}
	return nil
}

// end is when the turn of the one on screen is over. A held one has no end while it is alone,
// nor while the panel is dark and the others are held too, as nobody would see them take turns.
func (n notices) end(shown *item, dark bool) time.Time {
	yields := slices.ContainsFunc(n, func(it *item) bool { return it != shown && (!dark || !it.hold) })
	if shown.playing.IsZero() || shown.hold && !yields {
		return time.Time{}
	}
	return shown.playing.Add(shown.stay(notificationTime))
}

// endTurn drops the one on screen if its turn is over. A held one goes to the back instead, so that it hides no newer alarm.
func (n *notices) endTurn(shown *item, dark bool, now time.Time) {
	if slices.Contains(*n, shown) && moment.Due(n.end(shown, dark), now) {
		if n.drop(shown); shown.hold {
			*n, shown.playing = append(*n, shown), time.Time{}
		}
	}
}

func (n *notices) drop(doomed *item) {
	*n = slices.DeleteFunc(*n, func(it *item) bool { return it == doomed })
}
