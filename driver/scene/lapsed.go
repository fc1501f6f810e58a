package scene

import (
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/moment"
)

// lapsed holds the newest cards that have expired by the calendar. They come back if the clock turns out to have been ahead.
type lapsed []*item

// keep takes an item that is being dropped, if that is because of the date.
func (l *lapsed) keep(it *item, now time.Time) {
	if it.expires.IsDated() && moment.Due(it.expires.Instant(), now) {
		*l = append(*l, it)
		*l = slices.Delete(*l, 0, max(len(*l)-MaxPages-1, 0))
	}
}

// revive takes out those whose time is not up after all.
func (l *lapsed) revive(now time.Time) (revived []*item) {
	*l = slices.DeleteFunc(*l, func(it *item) bool {
		if it.isOver(now) {
			return false
		}
		it.playing, revived = time.Time{}, append(revived, it)
		return true
	})
	return revived
}

// revive brings back what had only seemed to expire, as far as there is room.
func (p *playlist) revive(now time.Time) {
	for _, it := range p.lapsedTurns.revive(now) {
		if p.find(it.id) == nil && (!isPage(it) || p.count(isPage) < MaxPages) {
			p.turns = append(p.turns, it)
		}
	}
	for _, it := range p.lapsedNotices.revive(now) {
		if len(p.notices) < MaxNotifications && p.notices.sameHeld(it) == nil {
			p.notices = append(p.notices, it)
		}
	}
}
