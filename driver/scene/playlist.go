package scene

import (
	"bytes"
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver/render"
)

const (
	// lastID is the turn of the last text, picture or lines.
	lastID           = ""
	notificationTime = 5 * time.Second
	// longestPass keeps one long scroll from holding the screen, unless its card asks to.
	longestPass = time.Minute
)

// item is a page, a notification or the last content.
type item struct {
	id                 string
	clip               *render.Clip
	text               string
	moving             string // tells clips apart whose first frames are equal
	isLines            bool
	live               *livePage
	duration, lifetime time.Duration

	updated time.Time
	playing time.Time // when its clip began; zero until it is shown
}

func (it *item) stay(usual time.Duration) time.Duration {
	if it.duration > 0 {
		return max(it.duration, shortestPeriod)
	}
	return max(usual, min(it.clip.Length(), longestPass))
}

func (it *item) expiry() time.Time {
	if it.lifetime == 0 {
		return time.Time{}
	}
	return it.updated.Add(it.lifetime)
}

// takeClip reports whether the other item's clip differs. What scrolled before goes on where it was.
func (it *item) takeClip(other *item) bool {
	sameMotion := it.clip.Length() == other.clip.Length() && (it.clip.Length() == 0 || it.moving == other.moving)
	// Comparing them shifted also tells text from a picture of that text, which must never move.
	if sameMotion && bytes.Equal(it.clip.Shifted(1).Still().Pix, other.clip.Shifted(1).Still().Pix) {
		return false
	}
	if it.clip, it.moving = other.clip, other.moving; !sameMotion {
		it.playing = time.Time{}
	}
	return true
}

// playlist holds the content, and knows whose turn it is.
type playlist struct {
	pageTime  time.Duration
	turns     []*item
	notices   []*item
	turn      int
	turnBegan time.Time
	shown     *item
}

func (p *playlist) index(id string) int {
	return slices.IndexFunc(p.turns, func(it *item) bool { return it.id == id })
}

func (p *playlist) find(id string) *item {
	if i := p.index(id); i >= 0 {
		return p.turns[i]
	}
	return nil
}

func (p *playlist) pageCount() int {
	if p.find(lastID) != nil {
		return len(p.turns) - 1
	}
	return len(p.turns)
}

// put adds or updates a turn, and reports whether its content is new.
func (p *playlist) put(it *item, now time.Time) bool {
	held, changed := p.find(it.id), true
	if held == nil {
		held, p.turns = it, append(p.turns, it)
	} else {
		changed = held.takeClip(it)
	}
	// Fresh text shows at once, but text that keeps coming must not crowd the pages out.
	quiet := now.Sub(held.updated) > time.Duration(len(p.turns))*p.pageTime
	if len(p.turns) == 1 || it.id == lastID && changed && quiet {
		p.turn, p.turnBegan = p.index(it.id), now
	}
	held.text, held.isLines, held.duration, held.lifetime, held.updated = it.text, it.isLines, it.duration, it.lifetime, now
	return changed
}

func (p *playlist) remove(id string, now time.Time) bool {
	return p.removeIf(now, func(it *item) bool { return it.id == id })
}

func (p *playlist) removeIf(now time.Time, doomed func(*item) bool) (removed bool) {
	for i := len(p.turns) - 1; i >= 0; i-- {
		if !doomed(p.turns[i]) {
			continue
		}
		p.turns, removed = slices.Delete(p.turns, i, i+1), true
		if i < p.turn {
			p.turn--
		} else if i == p.turn {
			p.turnBegan = now
		}
	}
	if p.turn >= len(p.turns) {
		p.turn = 0
	}
	return removed
}

func (p *playlist) expire(now time.Time) {
	expired := func(it *item) bool { return due(it.expiry(), now) }
	p.removeIf(now, expired)
	p.notices = slices.DeleteFunc(p.notices, func(it *item) bool {
		return expired(it) || !it.playing.IsZero() && due(it.playing.Add(it.stay(notificationTime)), now)
	})
}

// current returns what to show, which may be nil, and when to ask again.
func (p *playlist) current(now time.Time) (it *item, until time.Time) {
	p.expire(now)
	switch interrupted := p.shown != nil && !slices.Contains(p.turns, p.shown); {
	case len(p.notices) > 0:
		it = p.notices[0]
	case len(p.turns) > 0:
		if interrupted || p.turnBegan.IsZero() {
			p.turnBegan = now
		} else if len(p.turns) > 1 && due(p.turnEnd(), now) {
			p.turn, p.turnBegan = (p.turn+1)%len(p.turns), now
		}
		it = p.turns[p.turn]
	}
	if it != nil && it.live != nil {
		until = it.live.refresh(it, now)
	}
	if it != nil && (it != p.shown || it.playing.IsZero()) {
		it.playing = now
	}
	if p.shown = it; len(p.notices) > 0 {
		until = it.playing.Add(it.stay(notificationTime))
	} else if len(p.turns) > 1 {
		until = earlier(until, p.turnEnd())
	}
	for _, other := range slices.Concat(p.turns, p.notices) {
		until = earlier(until, other.expiry())
	}
	return it, until
}

func (p *playlist) turnEnd() time.Time { return p.turnBegan.Add(p.turns[p.turn].stay(p.pageTime)) }

// In these two, the zero time is never.

func due(at, now time.Time) bool { return !at.IsZero() && !at.After(now) }

func earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}
