package compose

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/oledbot/oledbot/internal/field"
)

// place is where a value comes from.
type place struct{ topic, field string }

func placeOf(topic, written string) place {
	if path, err := field.Parse(written); err == nil {
		written = path.String()
	}
	return place{topic, written}
}

// templated stands for the field of a value that is written as a template, which may show anything of its topic.
const templated = "{{ }}"

// existing is what a page in the file follows.
type existing struct {
	id, title string
	places    map[place]bool
}

// keysOf reads a mapping with its aliases and merges, whatever the case of its keys. A row that is a text has none.
func keysOf(node *yaml.Node) map[string]*yaml.Node {
	var decoded map[string]yaml.Node
	keys := map[string]*yaml.Node{}
	if node.Decode(&decoded) == nil {
		for name, value := range decoded {
			keys[strings.ToLower(name)] = cmp.Or(value.Alias, &value)
		}
	}
	return keys
}

func readExisting(page *yaml.Node, number int) existing {
	text := func(keys map[string]*yaml.Node, name string) string { return cmp.Or(keys[name], &yaml.Node{}).Value }
	keys := keysOf(page)
	e := existing{cmp.Or(text(keys, "id"), fmt.Sprint("configured-", number)), text(keys, "title"), map[place]bool{}}
	values := []*yaml.Node{page}
	if keys["rows"] != nil {
		values = keys["rows"].Content
	}
	for _, node := range values {
		value := keysOf(node)
		topic, written := cmp.Or(text(value, "topic"), text(keys, "topic")), text(value, "field")
		if list := value["field"]; list != nil && len(list.Content) == 1 { // ["a.b"] with no quotes around it
			written = field.Path{list.Content[0].Value}.String()
		}
		if value["text"] != nil || value["value"] != nil || value["when"] != nil {
			written = templated
		}
		if topic != "" && len(value) > 0 {
			e.places[placeOf(topic, written)] = true
		}
	}
	return e
}

// Among looks for the page among a display's. If it is there, id is what it is called now. If not, id is one that is free.
func (p Page) Among(pages []*yaml.Node) (id string, there bool) {
	var taken []string
	for i, node := range pages {
		e := readExisting(node, i+1)
		if p.is(e) {
			return e.id, true
		}
		taken = append(taken, e.id)
	}
	id = p.ID
	for n := 2; slices.Contains(taken, id); n++ {
		id = fmt.Sprintf("%s-%d", p.ID, n)
	}
	return id, false
}

// is knows a page again that its owner has renamed, edited, or both.
func (p Page) is(e existing) bool {
	places, topics := map[place]bool{}, map[string]bool{}
	devices, devicesShown := map[string]bool{}, map[string]bool{}
	for _, r := range p.rows {
		at := placeOf(r.Topic, r.Field)
		places[at], topics[r.Topic], devices[r.device] = true, true, true
		if e.places[at] {
			devicesShown[r.device] = true
		}
	}
	var shared, rewritten, foreign int
	for other := range e.places {
		switch {
		case places[other]:
			shared++
		case !topics[other.topic]:
			foreign++
		case other.field == templated:
			rewritten++
		}
	}
	if maps.Equal(places, e.places) || e.id == p.ID && shared+rewritten > 0 {
		return true
	}
	// A whole device's page may have gained or lost rows. An id that goes on from this one is of entities that were named.
	sameDevices := p.whole && foreign == 0 && len(devicesShown) == len(devices) && !strings.HasPrefix(e.id, p.ID+"-")
	// Several devices have one title whichever of their entities were named, and an id that does not tell.
	return sameDevices && (shared == len(places) || len(devices) == 1 && e.title == p.title)
}
