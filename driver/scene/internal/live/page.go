// Package live fills cards in from templates and from the messages that they follow.
package live

import (
	"cmp"
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/inbound"
)

// Page is for one goroutine at a time.
type Page struct {
	// Mistakes are in its templates, but let it run. Advice names what has no effect.
	Mistakes, Advice []error

	spec   Spec
	feeds  []*feed  // its own first
	charts []*chart // its own and its rows'

	title, icon, qr, face, look *part
	value
	rows []row
}

type row struct {
	icon, label *part
	value
}

// value is a [Value] at work.
type value struct {
	Value
	text, bar *part
	chart     *chart // nil if there is none
}

// Sources lists what the page and its rows follow, availability included.
func (p *Page) Sources() (sources []string) {
	for _, f := range p.feeds {
		if f.Source != "" {
			sources = append(sources, f.Source)
		}
		for _, w := range f.witnesses {
			sources = append(sources, w.Source)
		}
	}
	return sources
}

// Follows reports whether a message may be for the page.
func (p *Page) Follows(m inbound.Message) bool { return slices.ContainsFunc(p.Sources(), m.For) }

// Describe adds to a receipt what the next run will need to know of a message.
func (p *Page) Describe(m inbound.Message, receipt *inbound.Receipt) {
	for _, f := range p.feeds {
		for _, w := range f.witnesses {
			if !m.For(w.Source) {
				continue
			}
			if f.Source != "" && !slices.Contains(receipt.Guards, f.Source) {
				receipt.Guards = append(receipt.Guards, f.Source)
			}
			if inbound.IsSince(w.offlineAt, receipt.OfflineAt) {
				receipt.OfflineAt = w.offlineAt
			}
		}
		if !f.follows(m.For) {
			continue
		}
		receipt.Guarded = receipt.Guarded || len(f.witnesses) > 0
		if f.StaleAfter > 0 {
			receipt.StaleAfter = min(f.StaleAfter, cmp.Or(receipt.StaleAfter, f.StaleAfter))
		}
	}
}

// Offer gives the page a message. taken is false if it was for no part of the page.
func (p *Page) Offer(m Message, now time.Time) (taken bool, warnings []error, refusal error) {
	for _, f := range p.feeds {
		took, more, err := f.offer(m, now)
		taken, warnings, refusal = taken || took, append(warnings, more...), cmp.Or(refusal, err)
	}
	if taken && refusal != nil {
		return true, append(warnings, refusal), nil
	}
	return taken, warnings, refusal
}

// ClockJumped makes the page work everything out again, as its times and ages may have changed.
func (p *Page) ClockJumped() {
	for _, f := range p.feeds {
		f.forgetOutcomes()
	}
}
