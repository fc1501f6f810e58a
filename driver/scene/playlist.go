package scene

import (
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/moment"
)

// playlist holds the content, and knows whose turn it is.
type playlist struct {
	pageTime time.Duration
	// dark says that the panel is asleep, and switchedOff that sleep was asked for. The player keeps them up to date.
	dark, switchedOff          bool
	turns                      []*item
	notices                    notices
	lapsedTurns, lapsedNotices lapsed
	turn                       int
	turnBegan                  time.Time
	shown                      *item
	rested                     bool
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

func (p *playlist) count(counts func(*item) bool) (n int) {
	for _, it := range p.turns {
		if counts(it) {
			n++
		}
	}
	return n
}

func isPage(it *item) bool { return it.id != lastID }

// inRotation is false for a live page that came out empty, and for an idle page while there is anything else.
func (p *playlist) inRotation(it *item) bool {
	if it.live == nil {
		return true
	}
	other := func(it *item) bool { return it.live == nil || !it.live.idle && !it.live.empty }
	return !it.live.empty && (!it.live.idle || !slices.ContainsFunc(p.turns, other))
}

// put adds or updates a turn, and reports whether its content is new.
func (p *playlist) put(it *item, now time.Time) bool {
	if moment.Due(it.expires.Instant(), now) {
		it.updated = now
		p.remove(it.id, now)
		p.lapsedTurns.keep(it, now)
		return false
	}
	p.lapsedTurns = slices.DeleteFunc(p.lapsedTurns, func(old *item) bool { return old.id == it.id })
	held, changed := p.find(it.id), true
	if held == nil {
		held, p.turns = it, append(p.turns, it)
	} else {
		changed = held.takeClip(it, now)
	}
	// Fresh text shows at once, but text that keeps coming must not crowd the pages out.
	rotating := p.count(p.inRotation)
	quiet := now.Sub(held.updated) > time.Duration(rotating)*p.pageTime
	if rotating == 1 || it.id == lastID && changed && quiet {
		p.turn, p.turnBegan = p.index(it.id), now
	}
	held.text, held.isLines, held.isLog, held.updated = it.text, it.isLines, it.isLog, now
	held.duration, held.lifetime, held.expires = it.duration, it.lifetime, it.expires
	return changed
}

func (p *playlist) remove(id string, now time.Time) bool {
	named := func(it *item) bool { return it.id == id }
	p.lapsedTurns = slices.DeleteFunc(p.lapsedTurns, named)
	return p.removeIf(now, named)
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
	overInto := func(l *lapsed) func(*item) bool {
		return func(it *item) bool {
			over := it.isOver(now)
			if over {
				l.keep(it, now)
			}
			return over
		}
	}
	p.removeIf(now, overInto(&p.lapsedTurns))
	p.notices.endTurn(p.shown, p.dark, now)
	p.notices = slices.DeleteFunc(p.notices, overInto(&p.lapsedNotices))
}

// next gives the turn to the next item that is in the rotation, if there is one.
func (p *playlist) next(now time.Time) {
	for range p.turns {
		if p.turn = (p.turn + 1) % len(p.turns); p.inRotation(p.turns[p.turn]) {
			break
		}
	}
	p.turnBegan = now
}

// current returns what to show, which may be nil, and when to ask again.
func (p *playlist) current(now time.Time) (it *item, until time.Time) {
	for _, other := range slices.Concat(p.turns, p.notices) {
		until = moment.Earlier(until, other.expiry())
	}
	if it = p.notices.first(p.switchedOff); it == nil {
		it = p.whoseTurn(now)
	}
	if it != nil && it.live != nil {
		it.live.draw(it, now)
	}
	if it != nil && (it != p.shown || it.playing.IsZero()) {
		it.begin(p.shown, now)
	}
	if p.shown = it; len(p.notices) > 0 {
		until = moment.Earlier(until, p.notices.end(it, p.dark))
	} else if !p.dark && p.count(p.inRotation) > 1 {
		until = moment.Earlier(until, p.turnEnd())
	}
	return it, until
}

// whoseTurn lets the pages rest while the panel is dark, as each turn would be published for nobody.
func (p *playlist) whoseTurn(now time.Time) *item {
	rotating := p.count(p.inRotation)
	if rotating == 0 {
		return nil
	}
	interrupted := p.shown != nil && !slices.Contains(p.turns, p.shown)
	switch {
	case !p.inRotation(p.turns[p.turn]):
		p.next(now)
	case interrupted || p.dark || p.rested || p.turnBegan.IsZero():
		p.turnBegan = now
	case rotating > 1 && moment.Due(p.turnEnd(), now):
		p.next(now)
	}
	p.rested = p.dark
	return p.turns[p.turn]
}

func (p *playlist) turnEnd() time.Time { return p.turnBegan.Add(p.turns[p.turn].stay(p.pageTime)) }

// replaceLive puts other live pages in place of the present ones, and keeps the turn with the page of the same name.
// It returns the items that now stand for them.
func (p *playlist) replaceLive(pages []*item) []*item {
	var current *item
	if len(p.turns) > 0 {
		current = p.turns[p.turn]
	}
	for i, page := range pages {
		if old := p.find(page.id); old != nil && old.live != nil { // so that what scrolls goes on
			old.live, old.duration, pages[i] = page.live, page.duration, old
			old.live.drawnAs = ""
		}
	}
	sent := slices.DeleteFunc(p.turns, func(it *item) bool {
		return it.live != nil || slices.ContainsFunc(pages, func(page *item) bool { return page.id == it.id })
	})
	p.turns, p.turn = slices.Concat(pages, sent), 0
	if current != nil {
		p.turn = max(p.index(current.id), 0)
	}
	return pages
}
