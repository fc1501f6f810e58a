package live

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"time"
)

const (
	mostPoints   = 128 // as many as the widest panel has columns
	shortestStep = 100 * time.Millisecond
	usualSpan    = time.Hour
)

// chart is the history of what a part gives.
type chart struct {
	*part
	*history
	subject subject
	keyUnit string // what the plain keys convert a value to
}

// subject is equal for two charts that would have the same history.
type subject struct {
	template, source, when, field string
	scale                         float64
	span                          time.Duration
}

// inherit starts from the history of the first older chart of the same numbers, or else from an empty one.
func (c *chart) inherit(older []*chart) {
	i := slices.IndexFunc(older, func(old *chart) bool { return old.subject == c.subject && (old.keyUnit == c.keyUnit || !old.hadUnits) })
	if c.history = newHistory(c.subject.span); i < 0 {
		return
	}
	old := older[i]
	*c.history = *old.history
	c.points = slices.Clone(c.points)
	// Under other rules for its age, the last value holds for another time. The journal brings it again.
	if last := len(old.feed.topics) - 1; last >= 0 && !reflect.DeepEqual(old.feed.Follow, c.feed.Follow) {
		c.rewind(old.feed.topics[last].heard.Instant())
	}
}

// history is a chart's points, one for each step of its span. A value holds until another comes, or it is unknown.
type history struct {
	step     time.Duration
	points   []float64 // oldest first; NaN where there was no value
	ends     time.Time // when the newest point's step is over
	latest   time.Time // of the last value noted
	holding  float64   // that value, which fills the steps until another comes
	unit     string    // of the points, if they came with one
	hadUnits bool      // some message has written a unit after its number
	sampled  bool      // the newest point is a value that came in its own step
}

func newHistory(span time.Duration) *history {
	span = cmp.Or(span, usualSpan)
	count := int(min(max(span/shortestStep, 2), mostPoints))
	return &history{step: max(span/time.Duration(count), shortestStep), points: slices.Repeat([]float64{math.NaN()}, count), holding: math.NaN()}
}

// record notes the value from now on, which is NaN for none.
func (h *history) record(value float64, now time.Time) {
	if now.Before(h.latest) { // a reload is replaying what the history has had
		return
	}
	h.latest = now
	h.advance(now)
	newest, before := &h.points[len(h.points)-1], h.points[len(h.points)-2]
	switch {
	case math.IsNaN(value) && !h.sampled:
		*newest = value
	case math.IsNaN(value) || value == h.holding:
	case h.sampled && math.Abs(value-before) < math.Abs(*newest-before): // an earlier value of this step stands out more, and no peak may be lost
	default:
		*newest, h.sampled = value, true
	}
	h.holding = value
}

// rewind forgets what was noted after a time, so that it can be noted again.
func (h *history) rewind(to time.Time) {
	if to.Before(h.latest) {
		back := (h.ends.Sub(to) - 1).Truncate(h.step)
		dropped := int(min(int64(back/h.step), int64(len(h.points))))
		h.points = append(slices.Repeat([]float64{math.NaN()}, dropped), h.points[:len(h.points)-dropped]...)
		h.ends, h.latest, h.holding, h.sampled = h.ends.Add(-back), to, math.NaN(), true
	}
}

func (h *history) advance(now time.Time) {
	if h.ends.IsZero() {
		h.ends = now.Add(h.step)
	}
	if now.Before(h.ends) {
		return
	}
	elapsed := now.Sub(h.ends).Truncate(h.step) + h.step
	passed := int(min(int64(elapsed/h.step), int64(len(h.points))))
	for i := copy(h.points, h.points[passed:]); i < len(h.points); i++ {
		h.points[i] = h.holding
	}
	h.ends, h.sampled = h.ends.Add(elapsed), false
}

func (h *history) values() (values []float64, gaps []int) {
	values = slices.Clone(h.points)
	for i, value := range values {
		if math.IsNaN(value) {
			values[i], gaps = 0, append(gaps, i)
		}
	}
	return values, gaps
}
