package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/lenient"
)

// entity has its name even with an error.
func (r reader) entity(kind string, k keys, s state) (Entity, error) {
	f, understood := r.form(s.template)
	name := strings.TrimSpace(k.text("name"))
	if _, named := k["name"]; !named && s.name == "" && (kind == "sensor" || kind == "binary_sensor" || kind == "number") {
		name = nameByClass(s.class, f.path)
	}
	if !strings.HasSuffix(strings.ToLower(name), strings.ToLower(s.name)) {
		name = strings.TrimSpace(name + " " + s.name)
	}
	category := k.text("entity_category")
	e := Entity{
		Name: r.keep(name), Kind: r.keep(kind), Class: r.keep(s.class), Icon: r.keep(k.text("icon")),
		Minor: category == "diagnostic" || category == "config" || strings.EqualFold(k.text("enabled_by_default"), "false"),
		Topic: r.keep(k.expand(s.topic)),
	}
	switch {
	case s.problem != nil:
		return e, s.problem
	case !isSource(e.Topic):
		return e, errors.New("its topic is not a valid one")
	case !understood, f.scale != 0 && s.words != nil, f.outputs != nil && (s.unit != "" || s.scale != 0), s.words == nil && f.givesNumbers():
		return e, fmt.Errorf("its template does more than pick a value, and is never run: add its topic instead, %s", e.Topic)
	}
	e.Field, e.Unit, e.Scale = r.keep(fieldOf(f.path)), r.keep(s.unit), cmp.Or(f.scale, s.scale)
	if f.scale != 0 && s.scale != 0 {
		e.Scale *= s.scale
	}
	if e.Words = f.words(s.words); e.Words == nil || e.Unit != "" {
		e.Decimals = decimals(e, k, f)
	}
	// A sender with an off_delay may never say off, so its last word must not stay.
	e.StaleAfter = cmp.Or(k.span("off_delay"), k.span("expire_after"))
	return e, nil
}

// isItself reports whether the entity shows that very availability, and so has its own word for offline.
func (e Entity) isItself(p scene.Presence) bool {
	return e.Unit == "" && p.Source == e.Topic && (p.Field == e.Field || p.Field == "" && e.Field == "state" && e.Class == "connectivity")
}

// decimals prefers what the sender suggests.
func decimals(e Entity, k keys, f form) *int {
	if places, err := strconv.Atoi(k.text("suggested_display_precision")); err == nil && places >= 0 {
		return new(min(places, mostPlaces))
	}
	switch {
	case f.places != nil:
		return new(*f.places)
	case e.Kind == "number":
		return placesOfStep(k.text("step"))
	}
	return usualDecimals(e.Class, e.Unit)
}

// placesOfStep is as many as a setting can have: ESPHome sends six, whatever the step. With no step, it shows as it was set.
func placesOfStep(text string) *int {
	step, err := lenient.Number(text)
	if err != nil || step <= 0 {
		return nil
	}
	_, fraction, _ := strings.Cut(strconv.FormatFloat(step, 'f', -1, 32), ".") // a device's float has 32 bits
	return new(min(len(fraction), mostPlaces))
}
