package catalog

import (
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/field"
	"github.com/oledbot/oledbot/internal/formula"
	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/internal/presence"
)

// viewer works out what a page would show. It reads each topic once, for all the entities of a device.
type viewer struct {
	catalog *Catalog
	values  map[string][]heardValue
}

type heardValue struct {
	formula.Value
	message
}

func (c *Catalog) newViewer() viewer { return viewer{c, map[string][]heardValue{}} }

func (v viewer) heard(topic string) []heardValue {
	values, known := v.values[topic]
	if known {
		return values
	}
	for _, m := range v.catalog.messages[topic] {
		if value, ok, err := formula.Read(m.payload, clock.Stamp{}); ok && err == nil {
			values = append(values, heardValue{value, m})
		}
	}
	v.values[topic] = values
	return values
}

func (v viewer) value(topic string) (formula.Value, bool) { return combined(v.heard(topic)) }

// combined lays each message over the one before, as a page does.
func combined(values []heardValue) (whole formula.Value, ok bool) {
	for _, value := range values {
		whole = value.Over(whole)
	}
	return whole, len(values) > 0
}

// ageOf is how long ago a message says that it was measured.
func ageOf(value formula.Value, timeKey string) (age time.Duration, dated bool) {
	text, found := value.Text(field.Path{timeKey})
	if !found || timeKey == "" {
		return 0, false
	}
	at, err := lenient.Moment(text)
	return time.Since(at), err == nil
}

// lastOffline is the order of the last message that said offline, or 0, and whether any topic of the source still says so.
func (v viewer) lastOffline(source string, rule presence.Rule) (order int, still bool) {
	for _, topic := range v.catalog.topicsOf(source) {
		isOffline := false
		for _, m := range v.heard(topic) {
			if offline, settles := rule.Judge(m.Value); settles {
				if isOffline = offline; offline {
					order = max(order, m.order)
				}
			}
		}
		still = still || isOffline
	}
	return order, still
}

// present gives [Entity.Present].
func (v viewer) present(e Entity) string {
	var readings []heardValue
	if topics := v.catalog.topicsOf(e.Topic); len(topics) > 0 {
		readings = slices.Clone(v.heard(topics[len(topics)-1]))
	}
	for _, p := range e.Availability {
		rule, _ := presence.NewRule(p.Field, p.Online, p.Offline, p.Source == e.Topic) // the field was written from a path
		if p.Source == e.Topic {
			readings = slices.DeleteFunc(readings, func(r heardValue) bool { return !rule.MayHoldValue(r.Value) })
		}
		switch order, still := v.lastOffline(p.Source, rule); {
		case still:
			return "offline"
		case order > 0: // it is back, and what it sent before is no longer true
			readings = slices.DeleteFunc(readings, func(r heardValue) bool { return r.retained || r.order <= order })
		}
	}
	value, ok := combined(readings)
	if age, dated := ageOf(value, e.TimeField); !ok || dated && age > e.StaleAfter {
		return ""
	}
	shown, _, err := e.Templates("value")
	if err != nil {
		return ""
	}
	result := shown.Run(formula.Input{Message: value, Now: time.Now()})
	if result.Unknown || result.Refusal != nil {
		return ""
	}
	return result.Text
}
