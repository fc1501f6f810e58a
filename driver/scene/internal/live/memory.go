package live

import (
	"reflect"
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/inbound"
	"github.com/oledbot/oledbot/internal/moment"
)

const mostRetired = 96

// Memory holds what new pages need to show what they would show had they been there from the start. The zero value is ready.
type Memory struct {
	journal journal
	retired []retired // the newest first
}

// retired is a page that a reload has changed or removed. Another reload may soon bring it back.
type retired struct {
	*Page
	until time.Time
}

// Note remembers a message that some page follows, or did until lately.
func (m *Memory) Note(message Message, running []*Page, now time.Time) {
	m.forgetRetired(now)
	if message.Fault == nil && message.Origin != inbound.Repeated && m.follows(message.Message, running) {
		m.journal.add(entry{message.Message, now})
	}
}

func (m *Memory) forgetRetired(now time.Time) {
	m.retired = slices.DeleteFunc(m.retired, func(r retired) bool { return moment.Due(r.until, now) })
}

func (m *Memory) follows(message inbound.Message, running []*Page) bool {
	follows := func(p *Page) bool { return p.Follows(message) }
	return slices.ContainsFunc(running, follows) || slices.ContainsFunc(m.retired, func(r retired) bool { return follows(r.Page) })
}

// Reload returns the pages to run in place of the running ones: for each that is
// wanted, a running one that is the same, or else itself, brought up to date.
func (m *Memory) Reload(wanted, running []*Page, now time.Time) (pages []*Page) {
	m.forgetRetired(now)
	m.journal.entries = slices.DeleteFunc(m.journal.entries, func(e entry) bool { return !m.follows(e.Message, running) })
	older, unclaimed := slices.Clone(running), slices.Clone(running)
	for _, r := range m.retired {
		older = append(older, r.Page)
	}
	var changed []*Page
	for _, p := range wanted {
		if i := slices.IndexFunc(unclaimed, func(old *Page) bool { return reflect.DeepEqual(old.spec, p.spec) }); i >= 0 {
			p = unclaimed[i]
			unclaimed = slices.Delete(unclaimed, i, i+1)
		} else {
			p.inheritCharts(older)
			changed = append(changed, p)
		}
		pages = append(pages, p)
	}
	m.replay(changed)
	for _, p := range changed {
		p.chartUntil(now)
		p.inheritValues(older, now)
	}
	for _, p := range unclaimed {
		m.retired = slices.Insert(m.retired, 0, retired{p, now.Add(inbound.Grace)})
	}
	m.retired = slices.Delete(m.retired, min(len(m.retired), mostRetired), len(m.retired))
	return pages
}

// replay gives pages the journal's messages, each at its own time.
func (m *Memory) replay(pages []*Page) {
	for _, e := range m.journal.entries {
		var message *Message
		for _, p := range pages {
			if !p.Follows(e.Message) {
				continue
			}
			if message == nil {
				message = new(Read(e.Message, e.came))
			}
			p.chartUntil(e.came)
			if taken, _, _ := p.Offer(*message, e.came); taken && len(p.charts) > 0 {
				p.Fill(e.came)
			}
		}
	}
}

// chartUntil notes in the charts where their values went stale, up to a time.
func (p *Page) chartUntil(until time.Time) {
	for {
		var next time.Time
		for _, c := range p.charts {
			if c.last != nil {
				next = moment.Earlier(next, c.last.Stales)
			}
		}
		if !moment.Due(next, until) {
			return
		}
		p.Fill(next)
	}
}

func (p *Page) inheritCharts(older []*Page) {
	var before []*chart
	for _, old := range older {
		before = append(before, old.charts...)
	}
	for _, c := range p.charts {
		c.inherit(before)
	}
}

// inheritValues takes what older pages know, which may go back further than the journal.
func (p *Page) inheritValues(older []*Page, now time.Time) {
	var before []*feed
	for _, old := range older {
		before = append(before, old.feeds...)
	}
	for _, f := range p.feeds {
		for _, old := range before {
			f.inheritAvailability(old)
		}
		for _, old := range before {
			// The older one must have picked and dated its messages alike, and have dropped what this one would.
			if old.When != f.When || old.TimeField != f.TimeField || len(f.witnesses) > 0 && !slices.Equal(old.Availability, f.Availability) {
				continue
			}
			for _, s := range slices.Backward(old.topics) {
				if f.follows(s.isFor) {
					_, _, _ = f.take(s, inbound.Repeated, now)
				}
			}
		}
		f.warned = nil // the next message is the time to complain
	}
}
