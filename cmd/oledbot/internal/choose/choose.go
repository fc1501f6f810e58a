// Package choose finds the values that the names on a command line stand for.
package choose

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
)

// mostUnnamed bounds the values of a device that is taken whole, as rows that do not fit take turns.
const mostUnnamed = 6

// secret names a value that does not belong on a display, such as the code of a lock.
var secret = regexp.MustCompile(`(?i)pin.?code|password|\btoken\b`)

// Thing is a device or a topic, with only the entities that are wanted of it.
type Thing struct {
	catalog.Device
	Whole bool // none of its entities was named
}

// Broker is what there is to choose from.
type Broker struct {
	heard   *catalog.Catalog
	devices []catalog.Device
}

// From chooses among what a catalog has heard so far.
func From(heard *catalog.Catalog) Broker { return Broker{heard, heard.Devices()} }

// pick is a device, and those of its entities that have been named so far.
type pick struct {
	catalog.Device
	named  []catalog.Entity
	silent bool // a topic that has not spoken, and so may have any field
}

// Named reads names from left to right. Those that follow a device or a topic may be its entities or fields.
// The notes say what was left out or taken on trust. An error lists the nearest names.
func (b Broker) Named(names []string) (things []Thing, notes []string, err error) {
	var picks []pick
	for len(names) > 0 {
		name, used := b.firstName(names)
		if picks, err = b.take(picks, name); err != nil {
			return nil, nil, err
		}
		names = names[used:]
	}
	for _, p := range picks {
		thing, said, err := p.thing()
		if err != nil {
			return nil, nil, err
		}
		things, notes = merge(things, thing), append(notes, said...)
	}
	return things, notes, nil
}

// firstName puts a device's name together again if it was typed with no quotes.
func (b Broker) firstName(names []string) (name string, used int) {
	for used = len(names); used > 1; used-- {
		if name = strings.Join(names[:used], " "); len(b.devicesCalled(name)) > 0 {
			return name, used
		}
	}
	return names[0], 1
}

// take adds a pick, or narrows the last one.
func (b Broker) take(picks []pick, name string) ([]pick, error) {
	if plain(name) == "" {
		return nil, fmt.Errorf("a name is empty: %s", seeFind)
	}
	last := &pick{}
	if len(picks) > 0 {
		last = &picks[len(picks)-1]
	}
	narrow := func(entities ...catalog.Entity) ([]pick, error) {
		last.named = append(last.named, entities...)
		return picks, nil
	}
	if entities := b.entitiesCalled(last.Device, name); len(entities) > 0 {
		return narrow(entities...)
	}
	found, topic, ownLike := b.exactly(name), b.topic(name), entitiesLike(last.Device, name)
	switch {
	case len(found) > 0:
	case !topic.silent:
		found = []pick{topic}
	case strings.Contains(name, "/"): // a device's name may have one too
		if found = b.devicesLike(name); len(found) == 0 {
			found = []pick{topic}
		}
	case last.silent:
		return narrow(unheard(last.Name, name))
	case last.IsTopic: // a mistyped field must not be taken for part of another name
	case len(ownLike) == 1:
		return narrow(ownLike[0].named...)
	case len(ownLike) > 1:
		found = ownLike
	default: // an entity's name that comes straight after a device must not be found in another
		found = b.loosely(name, len(picks) == 0 || len(last.named) > 0)
	}
	switch len(found) {
	case 0:
		return nil, b.noMatch(name, last.Device)
	case 1:
		return append(picks, found[0]), nil
	}
	return nil, severalMatch(name, found)
}

func unheard(topic, field string) (e catalog.Entity) {
	e.Name, e.Topic, e.Field = field, topic, field
	return e
}

// thing is what was named of a pick, or else the values that a person would want of it.
func (p pick) thing() (thing Thing, notes []string, err error) {
	thing = Thing{Device: p.Device, Whole: len(p.named) == 0}
	if p.silent {
		notes = append(notes, fmt.Sprintf("nothing has come on the topic %q, so check its spelling: the page shows -- until something does", p.Name))
	}
	for _, note := range p.Notes {
		if thing.Whole || slices.ContainsFunc(p.named, func(e catalog.Entity) bool { return hasWords(note, e.Name) }) {
			notes = append(notes, p.Name+": "+note)
		}
	}
	if !thing.Whole {
		thing.Entities = p.named
		return thing, notes, nil
	}
	thing.Entities = slices.DeleteFunc(slices.Clone(p.Entities), func(e catalog.Entity) bool { return e.Minor || secret.MatchString(e.Name) })
	switch {
	case len(p.Entities) == 0:
		return thing, nil, fmt.Errorf("%q has nothing that a page can show%s", p.Name, listed(p.Notes))
	case len(thing.Entities) == 0 && p.IsTopic && len(p.Entities) == 1: // to name the topic is to name its one value
		thing.Entities = p.Entities
	case len(thing.Entities) == 0:
		return thing, nil, fmt.Errorf("%q has only diagnostic, configuration, disabled or secret values: name those that you want%s", p.Name, listed(handles(each(p.Device))))
	case len(thing.Entities) > mostUnnamed:
		var rest []string
		for _, e := range thing.Entities[mostUnnamed:] {
			rest = append(rest, entityName(e))
		}
		thing.Entities = thing.Entities[:mostUnnamed]
		notes = append(notes, fmt.Sprintf("took the first %d values of %q, and left out %s: name those that you want after it", mostUnnamed, p.Name, strings.Join(bounded(rest), ", ")))
	}
	return thing, notes, nil
}

// merge keeps each device, and each of its entities, once.
func merge(things []Thing, more Thing) []Thing {
	i := slices.IndexFunc(things, func(t Thing) bool {
		return t.Name == more.Name && t.Model == more.Model && t.IsTopic == more.IsTopic
	})
	if i < 0 {
		i, things = len(things), append(things, more)
		things[i].Entities = nil
	}
	t := &things[i]
	for _, e := range more.Entities {
		if !slices.ContainsFunc(t.Entities, func(had catalog.Entity) bool {
			return had.Topic == e.Topic && had.Field == e.Field && had.Name == e.Name
		}) {
			t.Entities, t.Whole = append(t.Entities, e), t.Whole && more.Whole
		}
	}
	return things
}
