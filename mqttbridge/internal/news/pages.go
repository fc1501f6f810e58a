package news

import (
	"maps"
	"path"
	"slices"
	"sync"
	"time"

	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/internal/wildcard"
)

// lingerTime is how long a filter is still followed after a reload has dropped it, in case the file was only half written.
const lingerTime = 3 * time.Second

// Pages holds the topic filters that the pages follow. It is safe from any goroutine.
type Pages struct {
	replaced wake.Signal

	mu      sync.Mutex
	filters []string             // with those that linger
	dropped map[string]time.Time // until when each lingers
	// replayed has the topics whose retained messages the pages have had since the last reload. It is nil before the first.
	replayed map[string]bool
}

// NewPages takes the filters that are there from the start.
func NewPages(filters []string) *Pages { return &Pages{replaced: wake.New(), filters: filters} }

// Filters lists those to follow. The caller must not change the list.
func (p *Pages) Filters() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.filters
}

// Replace takes a whole new list, after a reload.
func (p *Pages) Replace(filters []string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	dropped := map[string]time.Time{}
	for _, filter := range p.filters {
		if slices.Contains(filters, filter) {
			continue
		}
		if dropped[filter] = p.dropped[filter]; dropped[filter].IsZero() {
			dropped[filter] = time.Now().Add(lingerTime)
		}
	}
	p.filters, p.dropped, p.replayed = slices.Concat(filters, slices.Sorted(maps.Keys(dropped))), dropped, map[string]bool{}
	p.replaced.Raise()
}

// expire gives up the filters that have lingered long enough. The channel says when to do so again, and may be nil.
func (p *Pages) expire() (gone []string, again <-chan time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for filter, until := range p.dropped {
		if !time.Now().Before(until) {
			gone = append(gone, filter)
			delete(p.dropped, filter)
		}
	}
	p.filters = slices.DeleteFunc(slices.Clone(p.filters), func(filter string) bool { return slices.Contains(gone, filter) })
	if len(p.dropped) > 0 {
		again = time.After(time.Until(slices.MinFunc(slices.Collect(maps.Values(p.dropped)), time.Time.Compare)))
	}
	return gone, again
}

// Matching returns the filters that a message is for.
func (p *Pages) Matching(name string, isReport bool) (filters []string) {
	for _, filter := range p.Filters() {
		if isFor(filter, name, isReport) {
			filters = append(filters, filter)
		}
	}
	return filters
}

// isFor gives a bridge's report only to a filter that spells out its last level, or it would crowd out all else on a page of #.
func isFor(filter, name string, isReport bool) bool {
	return wildcard.Matches(filter, name) && (!isReport || !wildcard.In(path.Base(filter)))
}

// noteReplay reports whether a changed page may still need a topic's retained message.
func (p *Pages) noteReplay(name string) (firstSinceReload bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.replayed == nil || p.replayed[name] {
		return false
	}
	if len(p.replayed) < maxReplayed {
		p.replayed[name] = true
	}
	return true
}
