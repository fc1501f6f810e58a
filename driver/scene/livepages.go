package scene

import (
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/oledbot/oledbot/driver/scene/internal/live"
	"github.com/oledbot/oledbot/internal/inbound"
	"github.com/oledbot/oledbot/internal/moment"
)

// livePages does the live pages' work under a lock of its own, so that none of it holds up a notification.
// It takes the scene's lock only to hand over the results.
type livePages struct {
	change func(func(now time.Time) (active bool)) // runs a function under the scene's lock

	mu     sync.Mutex
	items  []*item
	memory live.Memory
}

func pagesOf(items []*item) (pages []*live.Page) {
	for _, it := range items {
		pages = append(pages, it.live.page)
	}
	return pages
}

// receive gives a message to the pages. inRotation is asked under the scene's lock.
func (l *livePages) receive(from inbound.Message, inRotation func(*item) bool) (receipt inbound.Receipt) {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	m := live.Read(from, now)
	l.memory.Note(m, pagesOf(l.items), now)

	type update struct {
		*item
		view     *view
		wasEmpty bool
	}
	var updates []update
	var refusals []error
	for _, it := range l.items {
		if !it.live.page.Follows(from) {
			continue
		}
		before := it.live.view
		if moment.Due(before.outdated(true), now) {
			before = it.live.look(now) // so that the clock's own progress is not taken for news
		}
		taken, warnings, refusal := it.live.page.Offer(m, now)
		if it.live.page.Describe(from, &receipt); refusal != nil {
			refusals = append(refusals, it.named(refusal))
		}
		if !taken {
			continue
		}
		after := it.live.look(now)
		if len(m.Payload) > 0 && !after.empty && after.summary() != before.summary() {
			after.rendered = it.live.render(after)
		}
		updates = append(updates, update{it, after, before.empty})
		for _, warning := range slices.Concat(warnings, after.Warnings) {
			receipt.Warnings = append(receipt.Warnings, it.named(warning))
		}
	}
	if len(updates) == 0 {
		receipt.Err = errors.Join(refusals...)
		return receipt
	}
	l.change(func(now time.Time) (active bool) {
		for _, u := range updates {
			u.live.view, u.live.drawn = u.view, false
			isNews := u.view.rendered != nil && (u.live.draw(u.item, now) || u.wasEmpty)
			active = active || isNews && inRotation(u.item)
		}
		return active
	})
	receipt.Warnings = append(receipt.Warnings, refusals...)
	return receipt
}

// refresh looks again at the pages whose time has come, or at all after the clock has jumped. done runs under the scene's lock.
func (l *livePages) refresh(watched, jumped bool, done func(now time.Time)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	views := map[*livePage]*view{}
	for _, it := range l.items {
		if jumped {
			it.live.page.ClockJumped()
		}
		if jumped || moment.Due(it.live.outdated(watched), now) {
			views[it.live] = it.live.look(now)
		}
	}
	l.change(func(later time.Time) bool {
		for p, v := range views {
			sampleOnly := !watched && !jumped && !moment.Due(p.Stales, now)
			p.view, p.drawn = v, p.drawn && sampleOnly
		}
		done(later)
		return false
	})
}

// replace puts other pages in place of the present ones. install runs under the scene's
// lock. It returns the items that it has used, and whether it has changed anything else.
func (l *livePages) replace(items []*item, install func() (used []*item, changed bool)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	for i, page := range l.memory.Reload(pagesOf(items), pagesOf(l.items), now) {
		p := items[i].live
		p.page = page
		p.view, p.drawn = p.look(now), false
	}
	l.change(func(time.Time) bool {
		samePages := slices.EqualFunc(items, l.items, func(a, b *item) bool {
			return a.live.page == b.live.page && a.live.idle == b.live.idle && a.live.mono == b.live.mono && a.duration == b.duration
		})
		var changed bool
		l.items, changed = install()
		return changed || !samePages // whoever changed something wants to see the result
	})
}
