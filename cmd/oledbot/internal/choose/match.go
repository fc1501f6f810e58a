package choose

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/internal/field"
)

// plain is a name as it compares: in any case, and with what cannot be typed as a space.
func plain(name string) string {
	isGap := func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) }
	return strings.Join(strings.FieldsFunc(strings.ToLower(norm.NFC.String(name)), isGap), " ")
}

func hasWords(name, words string) bool {
	name = plain(name)
	return !slices.ContainsFunc(strings.Fields(plain(words)), func(word string) bool { return !strings.Contains(name, word) })
}

// entityName has a word even for a device's main value.
func entityName(e catalog.Entity) string { return cmp.Or(e.Name, e.Field, e.Class, "state") }

func withModel(d catalog.Device) string { return d.Name + " (" + d.Model + ")" }

// devicesCalled prefers the case that was typed, as topics may differ in nothing else.
func (b Broker) devicesCalled(name string) []pick {
	var asTyped, anyCase []pick
	wanted := plain(name)
	for _, d := range b.devices {
		if d.Name == name {
			asTyped = append(asTyped, pick{Device: d})
		}
		if plain(d.Name) == wanted || plain(withModel(d)) == wanted {
			anyCase = append(anyCase, pick{Device: d})
		}
	}
	if len(asTyped) == 1 {
		return asTyped
	}
	return anyCase
}

// entitiesCalled goes by name, then by field, and then takes all that is inside a field, such as the phases in ENERGY.Power.
func (b Broker) entitiesCalled(d catalog.Device, name string) []catalog.Entity {
	wanted, all := plain(name), d.Entities
	if d.IsTopic { // an announced field comes first, as it has a unit
		unannounced := slices.DeleteFunc(b.heard.Fields(d.Name), func(f catalog.Entity) bool {
			return slices.ContainsFunc(d.Entities, func(e catalog.Entity) bool { return e.Field == f.Field })
		})
		all = slices.Concat(all, unannounced)
	}
	place := wanted
	if path, err := field.Parse(wanted); err == nil {
		place = path.String()
	}
	for _, is := range []func(catalog.Entity) bool{
		func(e catalog.Entity) bool { return entityName(e) == name },
		func(e catalog.Entity) bool { return plain(entityName(e)) == wanted },
		func(e catalog.Entity) bool { return plain(cmp.Or(e.Field, ".")) == place },
		func(e catalog.Entity) bool {
			return d.IsTopic && (strings.HasPrefix(plain(e.Field), place+".") || strings.HasPrefix(plain(e.Field), place+"["))
		},
	} {
		if found := slices.DeleteFunc(slices.Clone(all), func(e catalog.Entity) bool { return !is(e) }); len(found) > 0 {
			return found
		}
	}
	return nil
}

// exactly looks for a device, and then for "DEVICE ENTITY".
func (b Broker) exactly(name string) (found []pick) {
	if found = b.devicesCalled(name); len(found) > 0 {
		return found
	}
	wanted := plain(name)
	for _, d := range b.devices {
		if rest, ok := strings.CutPrefix(wanted, plain(d.Name)+" "); ok {
			if entities := b.entitiesCalled(d, rest); len(entities) > 0 {
				found = append(found, pick{Device: d, named: entities})
			}
		}
	}
	return found
}

// loosely looks for an entity of any device by its name, and then for all of the words in the name of a device, a topic or an entity.
func (b Broker) loosely(words string, entitiesToo bool) []pick {
	var called, topics, entities []pick
	for _, d := range b.devices {
		if d.IsTopic && hasWords(d.Name, words) {
			topics = append(topics, pick{Device: d})
		}
		for _, p := range each(d) {
			switch e := p.named[0]; {
			case !entitiesToo:
			case !d.IsTopic && plain(e.Name) == plain(words):
				called = append(called, p)
			case hasWords(d.Name+" "+entityName(e), words):
				entities = append(entities, p)
			}
		}
	}
	for _, found := range [][]pick{called, b.devicesLike(words), topics} {
		if len(found) > 0 {
			return found
		}
	}
	return entities
}

func (b Broker) devicesLike(words string) (found []pick) {
	for _, d := range b.devices {
		if !d.IsTopic && hasWords(d.Name, words) {
			found = append(found, pick{Device: d})
		}
	}
	return found
}

// each picks a device's entities one by one.
func each(d catalog.Device) (picks []pick) {
	for _, e := range d.Entities {
		picks = append(picks, pick{Device: d, named: []catalog.Entity{e}})
	}
	return picks
}

func entitiesLike(d catalog.Device, words string) []pick {
	return slices.DeleteFunc(each(d), func(p pick) bool { return !hasWords(entityName(p.named[0]), words) })
}

// topic picks one that the catalog does not list: a device has announced it, or it has not spoken.
func (b Broker) topic(name string) pick {
	announced := map[string][]catalog.Entity{}
	for _, d := range b.devices {
		for _, e := range d.Entities {
			if strings.EqualFold(e.Topic, name) {
				announced[e.Topic] = append(announced[e.Topic], e)
			}
		}
	}
	entities := announced[name]
	if len(entities) == 0 {
		entities = b.heard.Fields(name)
	}
	if len(entities) == 0 && len(announced) == 1 { // it was typed in another case
		for topic := range announced {
			name, entities = topic, announced[topic]
		}
	}
	p := pick{Device: catalog.Device{Name: name, IsTopic: true, Entities: entities}, silent: len(entities) == 0}
	if p.silent {
		p.Entities = []catalog.Entity{unheard(name, "")}
	}
	return p
}
