package scene

import (
	"errors"
	"maps"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene/internal/live"
	"github.com/oledbot/oledbot/internal/formula"
)

// LivePage is a page that fills itself in with the last value from Source or Event, read as JSON if it
// is JSON. Field and the keys below it show one value; Go templates, in which dot is the message, do the rest.
// The manual's docs/pages.md has the rules and the functions.
type LivePage struct {
	ID     string
	Source string // any name for [Scene.Feed]; the MQTT bridge takes it for a topic. Empty if the page needs no value.
	// Device and Event take the place of Source: the page follows that Gobot event. List the device before the scene.
	Device gobot.Eventer
	Event  string
	When   string // a template that picks the values that are for this page

	Title, Icon, Text, Progress, QR, Face, Look string // templates
	// Chart is a template for a number, whose history over ChartSpan the page keeps. The default is an hour.
	Chart     string
	ChartSpan time.Duration
	Mono      bool

	// Placeholder stands in for a value that is unknown or stale. The default is "--".
	Placeholder string
	StaleAfter  time.Duration // 0 is never
	Duration    time.Duration // on screen at each turn
	Idle        bool          // it shows only while there is nothing else

	// Any of these five shows a value in place of Text. So does a Source or an Event with nothing else to show.
	Field    string  // where the value is, such as "ENERGY.Power[1]". The default, ".", is the whole message.
	Unit     string  // follows the value
	Decimals *int    // places to round to; nil shows the value as sent
	Scale    float64 // multiplies a number first; 0 is none
	Words    *Words

	ShowProgress, ShowChart bool     // a bar, or a history, of that value
	Min, Max                *float64 // the ends of the bar and of the chart, as on a [render.Card]
	ChartStyle              render.ChartStyle

	Availability *Availability
	TimeField    string // where the message says when it was measured. StaleAfter then counts from that moment.
}

// LiveRow is a row of a [LivePage]. With no Source or Event of its own, it follows the page's, and takes its Availability and TimeField.
type LiveRow struct {
	Source     string
	Device     gobot.Eventer
	Event      string
	When       string
	StaleAfter time.Duration // 0 is the page's, and a negative one is never

	Icon, Label, Value, Progress string // templates
	Chart                        string // a template for a number, whose history over the page's ChartSpan the row keeps

	// These are as on a [LivePage]. Any of the first five shows a value in place of Value.
	Field, Unit             string
	Decimals                *int
	Scale                   float64
	Words                   *Words
	ShowProgress, ShowChart bool
	Min, Max                *float64
	ChartStyle              render.ChartStyle
	Availability            *Availability
	TimeField               string
}

// Words says what to show for a value, as in &Words{"true": "Shut", "false": "Open"}. Any other shows as sent.
// Pages hold it by pointer, so that they can be compared with ==.
type Words map[string]string

// Availability lists the sources that say whether a value's sender is there, as in &Availability{{Source: "tele/plug/LWT"}}.
// While any says that it is not, the value shows as "offline". After that it is unknown until a new one comes.
type Availability []Presence

// Presence is one source of an [Availability]. Only Source is needed for words such as online and offline, or true and false.
type Presence struct {
	Source          string
	Field           string // where the word is. The default is the whole message, or a JSON object's state or status.
	Online, Offline string // the sender's own words
}

// spec copies all that the page points to, so that the caller may change it afterwards.
func (p pageSetting) spec(events *bindings) (spec live.Spec, problems error) {
	own := LiveRow{
		Source: p.Source, Device: p.Device, Event: p.Event, When: p.When, StaleAfter: p.StaleAfter, Availability: p.Availability, TimeField: p.TimeField,
		Value: p.Text, Progress: p.Progress, Chart: p.Chart, Field: p.Field, Unit: p.Unit, Decimals: p.Decimals, Scale: p.Scale, Words: p.Words,
		ShowProgress: p.ShowProgress, ShowChart: p.ShowChart, Min: p.Min, Max: p.Max, ChartStyle: p.ChartStyle,
	}
	spec = live.Spec{Value: own.value(), Title: p.Title, Icon: p.Icon, QR: p.QR, Face: p.Face, Look: p.Look, ChartSpan: p.ChartSpan, Placeholder: p.Placeholder}
	spec.Follow, problems = own.follow(events)
	for _, r := range p.rows {
		follow, err := r.follow(events)
		problems = errors.Join(problems, err)
		spec.Rows = append(spec.Rows, live.RowSpec{Follow: follow, Value: r.value(), Icon: r.Icon, Label: r.Label})
	}
	return spec, problems
}

func (r LiveRow) follow(events *bindings) (live.Follow, error) {
	source, err := events.source(r.Source, r.Device, r.Event)
	follow := live.Follow{Source: source, When: r.When, StaleAfter: r.StaleAfter, TimeField: r.TimeField}
	if r.Availability != nil {
		follow.Availability = []live.Presence{} // an empty list keeps a row from taking its page's
		for _, presence := range *r.Availability {
			follow.Availability = append(follow.Availability, live.Presence(presence))
		}
	}
	return follow, err
}

func (r LiveRow) value() live.Value {
	plain := formula.Plain{Field: r.Field, Unit: r.Unit, Decimals: copyOf(r.Decimals), Scale: r.Scale}
	if r.Words != nil {
		plain.Words = maps.Clone(*r.Words)
	}
	return live.Value{
		Text: r.Value, Progress: r.Progress, Chart: r.Chart, Plain: plain,
		ShowProgress: r.ShowProgress, ShowChart: r.ShowChart, Min: copyOf(r.Min), Max: copyOf(r.Max), ChartStyle: r.ChartStyle,
	}
}

func copyOf[T int | float64](number *T) *T {
	if number == nil {
		return nil
	}
	return new(*number)
}
