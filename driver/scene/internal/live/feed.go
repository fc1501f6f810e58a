package live

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/oledbot/oledbot/internal/field"
	"github.com/oledbot/oledbot/internal/formula"
	"github.com/oledbot/oledbot/internal/inbound"
	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/internal/moment"
)

// Follow says which messages a page or a row takes.
type Follow struct {
	Source       string // empty for none
	When         string // a template; empty takes all
	StaleAfter   time.Duration
	TimeField    string
	Availability []Presence
}

// feed remembers the messages of one source.
type feed struct {
	Follow
	placeholder string
	when        *formula.Template
	parts       []*part // that run on its messages
	topics      topics
	timePath    field.Path
	witnesses   []*witness
	warned      []string // the causes of warnings that are given only once
}

func newFeed(follow Follow, placeholder string) (*feed, error) {
	switch {
	case follow.When != "" && follow.Source == "":
		return nil, errors.New("when picks among messages, so it needs a topic")
	case follow.When != "" && !strings.Contains(follow.When, "{{"):
		return nil, fmt.Errorf("when is a template: write {{ %s }}", follow.When)
	}
	f := &feed{Follow: follow, placeholder: placeholder}
	var errWhen, errTime error
	if f.when, errWhen = formula.Parse("when", follow.When); f.when != nil {
		errWhen = f.when.Mistake
	}
	if f.timePath, errTime = field.Parse(follow.TimeField); errTime != nil {
		errTime = fmt.Errorf("time_field: %w", errTime)
	}
	problems := errors.Join(errWhen, errTime)
	for _, presence := range follow.Availability {
		w, err := newWitness(presence, follow.Source)
		f.witnesses, problems = append(f.witnesses, w), errors.Join(problems, err)
	}
	return f, problems
}

// picks judges a message alone. One that lacks the keys to judge by is not picked.
func (f *feed) picks(message formula.Value, now time.Time) bool {
	if f.when == nil {
		return true
	}
	verdict := f.when.Run(formula.Input{Message: message, Now: now})
	if n, err := lenient.Number(verdict.Text); err == nil && n == 0 {
		return false
	}
	return !verdict.Unknown && !lenient.NoValue(verdict.Text) && !slices.Contains([]string{"", "false", "off", "no"}, lenient.Word(verdict.Text))
}

func (f *feed) follows(isFor func(source string) bool) bool { return f.Source != "" && isFor(f.Source) }

// offer takes a message if it is for the feed.
func (f *feed) offer(m Message, now time.Time) (taken bool, warnings []error, err error) {
	if m.Origin == inbound.Repeated { // nobody hears its warnings, so it must not use up those that are given once
		defer func(before []string) { f.warned = before }(f.warned)
	}
	heard, isReading, warnings := f.hearAvailability(m, now)
	news := m.state()
	switch {
	case !isReading, !f.follows(m.For), m.Fault != nil && f.when != nil: // what cannot be read is not picked
		return heard, warnings, nil
	case m.Fault != nil:
		return false, nil, m.Fault
	case !news.isEmpty() && !f.picks(m.value, now):
		return heard, warnings, nil
	}
	var ofTime []error
	news.value, ofTime = f.measured(m, now)
	taken, more, err := f.take(news, m.Origin, now)
	return heard || taken, slices.Concat(warnings, ofTime, more), err
}

// take remembers a message, unless no template can read it.
func (f *feed) take(news topicState, origin inbound.Origin, now time.Time) (taken bool, warnings []error, err error) {
	after, index := f.topics.with(news, origin)
	if index < 0 || origin != inbound.Live && f.outdated(news) {
		return false, nil, nil
	}
	value := after[index].value
	if after[index].isEmpty() {
		f.setTopics(after)
		return true, nil, nil
	}
	var refusal error
	var read bool
	outcomes := make([]*outcome, len(f.parts))
	for i, p := range f.parts {
		outcomes[i] = p.run(value, now)
		refusal, read = cmp.Or(refusal, outcomes[i].Refusal), read || outcomes[i].UsesMessage && outcomes[i].Refusal == nil
	}
	if refusal != nil && !read {
		return false, nil, refusal
	}
	f.setTopics(after)
	for i, p := range f.parts {
		if index == len(after)-1 && !f.isOffline() { // it is on show
			p.last = outcomes[i]
		}
		warnings = append(warnings, outcomes[i].Warnings...)
		for _, key := range outcomes[i].Missing {
			warnings = append(warnings, f.once(key, func() error {
				return fmt.Errorf("no message has had the key %.60s yet, so the placeholder stands for it. The fields are: %s", key, value.Fields(nil))
			})...)
		}
	}
	if refusal != nil {
		warnings = append(warnings, refusal)
	}
	// A value's text, bar and chart would each say the same.
	return true, slices.CompactFunc(warnings, func(a, b error) bool { return a.Error() == b.Error() }), nil
}

// once gives a warning the first time that its cause comes up, as that may be a slip, and then no more.
func (f *feed) once(cause string, warning func() error) []error {
	const mostCauses = 64
	if slices.Contains(f.warned, cause) || len(f.warned) >= mostCauses {
		return nil
	}
	f.warned = append(f.warned, cause)
	return []error{warning()}
}

// standIn is what shows in place of a value while there is no message.
func (f *feed) standIn() string {
	if f.isOffline() {
		return offlineText
	}
	return f.placeholder
}

func (f *feed) setTopics(t topics) {
	f.topics = t
	f.forgetOutcomes()
}

// forgetOutcomes makes each part run again.
func (f *feed) forgetOutcomes() {
	for _, p := range f.parts {
		p.last = nil
	}
}

// current is the message on show, unless there is none, it is stale, or its sender is offline.
func (f *feed) current(now time.Time) formula.Value {
	if len(f.topics) > 0 && !f.isOffline() {
		if value := f.topics[len(f.topics)-1].value; !moment.Due(value.Stales(f.StaleAfter, now), now) {
			return value
		}
	}
	return formula.NoMessage()
}
