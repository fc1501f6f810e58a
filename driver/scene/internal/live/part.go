package live

import (
	"time"

	"github.com/oledbot/oledbot/internal/formula"
	"github.com/oledbot/oledbot/internal/moment"
)

// part is a template, the feed that it runs on, and what it last gave.
type part struct {
	template *formula.Template // nil gives nothing
	feed     *feed
	last     *outcome // nil once the feed has changed
	barUnit  string   // the first that a bar's value came with, which its ends are taken to be in
}

// outcome is a part's result for one message. It holds until it ticks or goes stale.
type outcome struct {
	formula.Result
	// waiting says that the part needs a message, has none, and names no stand-in of its own.
	waiting bool
}

// at runs the template only if its last outcome no longer holds.
func (p *part) at(now time.Time) *outcome {
	if p.last == nil || moment.Due(moment.Earlier(p.last.Ticks, p.last.Stales), now) {
		p.last = p.run(p.feed.current(now), now)
	}
	return p.last
}

func (p *part) run(message formula.Value, now time.Time) *outcome {
	result := p.template.Run(formula.Input{Message: message, Now: now, StaleAfter: p.feed.StaleAfter, Placeholder: p.feed.placeholder})
	result.Stales = moment.Earlier(result.Stales, message.Stales(p.feed.StaleAfter, now))
	return &outcome{result, message.Sent().IsZero() && result.UsesMessage && (result.Unknown || !p.template.Defaults || p.feed.isOffline())}
}
