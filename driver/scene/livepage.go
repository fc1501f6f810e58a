package scene

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene/internal/live"
	"github.com/oledbot/oledbot/internal/moment"
)

// livePage is a [LivePage] at work. It is filled in whenever that may give another card, but drawn only on its turn.
type livePage struct {
	page       *live.Page // under the lock of livePages
	screen     render.Screen
	idle, mono bool

	*view // changed under both locks, and so read under either

	// Under the scene's lock.
	drawn   bool
	drawnAs string // the fingerprint of the card that its clip shows
}

// view is what a live page says at one time.
type view struct {
	live.Filled // its card holds only what can be drawn, and its warnings say what was left out
	empty       bool
	rendered    *item // nil unless it had to be drawn before its turn
}

// buildLivePages also returns the Gobot events that they follow.
func buildLivePages(screen render.Screen, pages []pageSetting) (items []*item, events bindings, problems error) {
	for _, page := range pages {
		it, err := buildLivePage(screen, page, &events)
		switch {
		case page.ID == lastID || slices.ContainsFunc(items, func(other *item) bool { return other.id == page.ID }):
			err = errors.New("each page needs a name of its own")
		case len(items) >= MaxPages:
			err = fmt.Errorf("a display takes at most %d pages", MaxPages)
		}
		if err != nil {
			problems = errors.Join(problems, fmt.Errorf("page %q: %w", page.ID, err))
		} else {
			items = append(items, it)
		}
	}
	return items, events, problems
}

func buildLivePage(screen render.Screen, p pageSetting, events *bindings) (*item, error) {
	spec, problems := p.spec(events)
	page, err := live.New(spec)
	if err = errors.Join(problems, err); err != nil {
		return nil, err
	}
	now := time.Now()
	if err := tryOut(screen, page.Fill(now), p.Duration); err != nil {
		return nil, err
	}
	it := &item{id: p.ID, duration: p.Duration, live: &livePage{page: page, screen: screen, idle: p.Idle, mono: p.Mono}}
	it.live.view = it.live.look(now)
	it.live.draw(it, now)
	return it, nil
}

// tryOut finds what is wrong with a page before any value has come.
func tryOut(screen render.Screen, filled live.Filled, duration time.Duration) error {
	// A name of several words, or one of Home Assistant's, may need only the icon font, and so is just a warning.
	ownIcon := func(name string) string {
		if strings.ContainsAny(name, "-_: ") {
			return ""
		}
		return name
	}
	card := filled.Card
	card.Duration, card.Icon = duration, ownIcon(card.Icon)
	for i := range card.Rows {
		card.Rows[i].Icon = ownIcon(card.Rows[i].Icon)
	}
	_, err := screen.Card(card)
	return errors.Join(append(filled.Warnings, err)...)
}

func (p *livePage) look(now time.Time) *view {
	v := &view{Filled: p.page.Fill(now)}
	v.Card.Mono = p.mono
	card, warnings := p.screen.Salvage(v.Card)
	v.Card, v.Warnings, v.empty = card, append(warnings, v.Warnings...), card.Empty()
	return v
}

// summary is what the page says, leaving out the drift of its chart.
func (v *view) summary() string {
	card := v.Card
	card.Chart, card.ChartGaps, card.Rows = nil, nil, slices.Clone(card.Rows)
	onlyCharts := card.Text == ""
	for i, row := range card.Rows {
		card.Rows[i].Chart, onlyCharts = nil, onlyCharts && row.Chart != nil && row.Value == ""
	}
	if onlyCharts {
		card.Text = v.Charted
	}
	return fingerprint(card)
}

// outdated is when to look at the page again. While nobody is watching, its clock stands still.
func (v *view) outdated(watched bool) time.Time {
	if watched {
		return moment.Earlier(v.Stales, v.Ticks)
	}
	return moment.Earlier(v.Stales, v.Samples)
}

// draw brings the item's clip up to the card, and reports whether it looks different.
func (p *livePage) draw(it *item, now time.Time) (changed bool) {
	if p.drawn {
		return false
	}
	before := p.drawnAs
	if p.drawn, p.drawnAs = true, fingerprint(p.Card); p.drawnAs == before {
		return false
	}
	fresh := p.rendered
	if fresh == nil {
		fresh = p.render(p.view)
	}
	return fresh != nil && it.takeClip(fresh, now)
}

func (p *livePage) render(v *view) *item {
	it, _ := newCardItem(p.screen, "", v.Card) // a salvaged card is always drawn
	return it
}
