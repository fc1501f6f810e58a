package scene

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene/internal/live"
)

// LivePage is a page made from Go templates. In them, dot is the last value
// given to [Scene.Feed] for Source, read as JSON if it is JSON. The functions
// time, date, hostname, ip and round are there too.
type LivePage struct {
	ID     string
	Source string // any name; the MQTT bridge takes it for a topic. Empty if the page needs no value.

	Title, Icon, Text, Progress, QR string // templates

	// Placeholder stands in until a value comes, and when it is stale. The default is "--".
	Placeholder string
	StaleAfter  time.Duration // 0 is never
	Duration    time.Duration // on screen at each turn
}

type livePage struct {
	LivePage
	screen render.Screen
	form   *live.Form
	value  *live.Value // nil until fed
	fed    time.Time
	filled live.Fields
}

func (s *Scene) addLivePages() (problems error) {
	for _, page := range s.settings.livePages {
		if err := s.addLivePage(page); err != nil {
			problems = errors.Join(problems, fmt.Errorf("page %q: %w", page.ID, err))
		}
	}
	return problems
}

func (s *Scene) addLivePage(page LivePage) error {
	templates := live.Fields{Title: page.Title, Icon: page.Icon, Text: page.Text, Progress: page.Progress, QR: page.QR}
	switch {
	case page.ID == lastID || s.playlist.find(page.ID) != nil:
		return errors.New("each page needs a name of its own")
	case len(s.playlist.turns) >= MaxPages:
		return fmt.Errorf("a display takes at most %d pages", MaxPages)
	case templates == live.Fields{}:
		return errors.New("there is nothing to show: give it a text")
	}
	form, err := live.Parse(templates, page.Source != "")
	if err != nil {
		return err
	}
	page.Placeholder = cmp.Or(page.Placeholder, "--")
	it := &item{id: page.ID, duration: page.Duration, live: &livePage{LivePage: page, screen: s.screen, form: form}}
	if _, err := it.live.show(it, it.live.fill(time.Now())); err != nil {
		return err
	}
	s.playlist.turns = append(s.playlist.turns, it)
	return nil
}

// Sources lists the sources of the live pages, once each.
func (s *Scene) Sources() (sources []string) {
	for _, page := range s.settings.livePages {
		if page.Source != "" && !slices.Contains(sources, page.Source) {
			sources = append(sources, page.Source)
		}
	}
	return sources
}

// Feed gives a value to the live pages of a source. A page that it does not
// suit keeps its old value. An empty value brings the placeholder back.
func (s *Scene) Feed(source string, payload []byte) error {
	value, err := live.Read(payload)
	if err != nil {
		return err
	}
	return s.edit(func(now time.Time) (active bool, problems error) {
		for _, it := range s.playlist.turns {
			if it.live == nil || it.live.Source != source || source == "" {
				continue
			}
			changed, err := it.live.feed(it, value, now)
			if active = active || changed; err != nil {
				problems = errors.Join(problems, fmt.Errorf("page %q: %w", it.id, err))
			}
		}
		return active, problems
	})
}

func (p *livePage) feed(it *item, value *live.Value, now time.Time) (changed bool, err error) {
	p.refresh(it, now) // so that the clock's own progress is not taken for news
	if value == nil {
		p.value = nil
		return false, nil
	}
	fields, err := p.form.Fill(value, now)
	if err != nil {
		return false, err
	}
	if changed, err = p.show(it, fields); err == nil {
		p.value, p.fed = value, now
	}
	return changed, err
}

// refresh brings the page up to the clock, and says when to do so again.
func (p *livePage) refresh(it *item, now time.Time) (again time.Time) {
	if p.value != nil && p.StaleAfter > 0 {
		if again = p.fed.Add(p.StaleAfter); due(again, now) {
			p.value, again = nil, time.Time{}
		}
	}
	_, _ = p.show(it, p.fill(now)) // on failure the page stays as it was
	if p.form.Ticks() {
		again = earlier(again, now.Add(now.Truncate(time.Second).Add(time.Second).Sub(now)))
	}
	return again
}

func (p *livePage) fill(now time.Time) live.Fields {
	fields, err := p.form.Fill(p.value, now)
	if err != nil || p.value == nil && p.Source != "" {
		fields.Text, fields.Progress, fields.QR = p.Placeholder, "", ""
	}
	return fields
}

func (p *livePage) show(it *item, fields live.Fields) (changed bool, err error) {
	if it.clip != nil && fields == p.filled {
		return false, nil
	}
	card, err := fields.Card()
	if err != nil {
		return false, err
	}
	card.Duration = p.Duration // so that a negative one is refused
	clip, err := p.screen.Card(card)
	if err != nil {
		return false, err
	}
	if p.filled = fields; it.clip == nil {
		it.clip, it.moving = clip, fields.Text
	}
	return it.takeClip(&item{clip: clip, moving: fields.Text}), nil
}
