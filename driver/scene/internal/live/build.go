package live

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/oledbot/oledbot/internal/formula"
)

// New checks a page's keys and templates.
func New(spec Spec) (*Page, error) {
	spec.Placeholder = cmp.Or(spec.Placeholder, "--")
	p := &Page{spec: spec}
	value, hasOtherParts := spec.Value, spec.Title+spec.Icon+spec.QR+spec.Face+spec.Look != "" || len(spec.Rows) > 0
	if value.isEmpty() && !hasOtherParts {
		if spec.Source == "" {
			return nil, errors.New("there is nothing to show: give it a topic or a text")
		}
		value.Field = "."
	}
	b := &builder{page: p}
	own := b.feed("", spec.Follow)
	p.title, p.icon, p.qr = b.part("title", spec.Title, own), b.part("icon", spec.Icon, own), b.part("qr", spec.QR, own)
	p.face, p.look = b.part("face", spec.Face, own), b.part("look", spec.Look, own)
	p.value = b.value("", "text", value, own)
	for i, r := range spec.Rows {
		b.row(fmt.Sprintf("rows[%d].", i), r)
	}
	if spec.ChartSpan < 0 || spec.ChartSpan > 0 && len(p.charts) == 0 {
		b.fail("", errors.New("chart_span needs a chart, and cannot be negative"))
	}
	if spec.Source != "" && len(spec.Rows) == 0 && value.isEmpty() && !slices.ContainsFunc(own.parts, (*part).usesMessage) {
		b.advise("", valueNotShown)
	}
	b.adviseOnFeeds()
	return p, b.problems
}

// builder gathers every mistake in a page. Each prefix is empty for the page itself, and else names a row, as "rows[0]." does.
type builder struct {
	page     *Page
	problems error
}

func named(prefix string, err error) error {
	if prefix == "" || err == nil {
		return err
	}
	return fmt.Errorf("%s: %w", strings.TrimSuffix(prefix, "."), err)
}

func (b *builder) fail(prefix string, err error) {
	b.problems = errors.Join(b.problems, named(prefix, err))
}

func (b *builder) advise(prefix, advice string) {
	b.page.Advice = append(b.page.Advice, named(prefix, errors.New(advice)))
}

func (b *builder) feed(prefix string, follow Follow) *feed {
	if i := slices.IndexFunc(b.page.feeds, func(f *feed) bool { return reflect.DeepEqual(f.Follow, follow) }); i >= 0 {
		return b.page.feeds[i]
	}
	f, err := newFeed(follow, b.page.spec.Placeholder)
	if err != nil {
		b.fail(prefix, err)
		f = &feed{Follow: follow} // so that the rows which share it do not fail too
	}
	b.page.feeds = append(b.page.feeds, f)
	return f
}

func (b *builder) part(name, source string, f *feed) *part {
	template, err := formula.Parse(name, source)
	b.fail("", err)
	return b.partOf(name, template, f)
}

func (b *builder) partOf(name string, template *formula.Template, f *feed) *part {
	p := &part{template: template, feed: f}
	f.parts = append(f.parts, p)
	switch {
	case template == nil:
	case template.Mistake != nil && f.Source == "":
		b.fail("", template.Mistake)
	case template.Mistake != nil:
		b.page.Mistakes = append(b.page.Mistakes, template.Mistake)
	case f.Source == "" && p.usesMessage():
		b.fail("", fmt.Errorf("%s: a page that shows a value needs a topic", name))
	}
	return p
}

func (b *builder) value(prefix, textKey string, spec Value, f *feed) value {
	b.fail(prefix, spec.check(textKey))
	shown, number, err := spec.Templates(prefix + "field")
	b.fail(prefix, err)
	part := func(key, source string, isPlain bool, plain *formula.Template) *part {
		if isPlain {
			return b.partOf(prefix+key, plain, f)
		}
		return b.part(prefix+key, source, f)
	}
	v := value{Value: spec, text: part(textKey, spec.Text, spec.Given(), shown), bar: part("progress", spec.Progress, spec.ShowProgress, number)}
	if spec.hasChart() {
		v.chart = &chart{part: part("chart", spec.Chart, spec.ShowChart, number), history: newHistory(b.page.spec.ChartSpan)}
		v.chart.subject = subject{spec.Chart, f.Source, f.When, "", 0, b.page.spec.ChartSpan}
		if spec.ShowChart {
			v.chart.subject.field, v.chart.subject.scale, v.chart.keyUnit = spec.Field, spec.Scale, spec.Unit
		}
		b.page.charts = append(b.page.charts, v.chart)
	}
	return v
}

func (b *builder) row(prefix string, spec RowSpec) {
	follow, page := spec.Follow, b.page.spec
	if spec.isEmpty() && spec.Icon+spec.Label == "" {
		if spec.Field = "."; spec.Source == "" {
			b.fail(prefix, errors.New("there is nothing to show: give it a label or a value"))
			return
		}
	}
	if follow.StaleAfter = cmp.Or(follow.StaleAfter, page.StaleAfter); follow.Source == "" {
		follow.Source, follow.When, follow.TimeField = page.Source, cmp.Or(follow.When, page.When), cmp.Or(follow.TimeField, page.TimeField)
		if follow.Availability == nil {
			follow.Availability = page.Availability
		}
	}
	f := b.feed(prefix, follow)
	r := row{icon: b.part(prefix+"icon", spec.Icon, f), label: b.part(prefix+"label", spec.Label, f), value: b.value(prefix, "value", spec.Value, f)}
	b.page.rows = append(b.page.rows, r)
	if spec.Source != "" && !r.icon.usesMessage() && !r.label.usesMessage() && spec.isEmpty() {
		b.advise(prefix, valueNotShown)
	}
}

const valueNotShown = "it follows a topic but shows nothing of it: add field: . for the whole message, or name a field"

// adviseOnFeeds names the keys that have no effect.
func (b *builder) adviseOnFeeds() {
	var timed, aged bool
	for _, f := range b.page.feeds {
		timed, aged = timed || f.TimeField != "", aged || f.TimeField != "" && f.StaleAfter > 0 && f.Source != ""
		if len(f.witnesses) > 0 && f.Source == "" {
			b.advise("", "availability has no effect here: it goes beside the topic that it is about, and a row with a topic of its own needs its own")
		}
	}
	if timed && !aged {
		b.advise("", "time_field has no effect without a topic and stale_after")
	}
}

func (p *part) usesMessage() bool { return p.run(formula.NoMessage(), time.Now()).UsesMessage }
