package catalog

import (
	"maps"
	"slices"

	"github.com/oledbot/oledbot/internal/field"
	"github.com/oledbot/oledbot/internal/wildcard"
)

const mostFields = 100

// plainTopics lists the topics that no announcement covers.
func (c *Catalog) plainTopics(all []announcement) (devices []Device) {
	covered := map[string]bool{}
	for _, a := range all {
		for _, source := range a.covers {
			covered[source] = true
		}
	}
	filters := slices.DeleteFunc(slices.Collect(maps.Keys(covered)), func(source string) bool { return !wildcard.In(source) })
	for _, topic := range slices.Sorted(maps.Keys(c.messages)) {
		if covered[topic] || slices.ContainsFunc(filters, func(filter string) bool { return wildcard.Matches(filter, topic) }) {
			continue
		}
		if d := c.plainTopic(topic); len(d.Entities) > 0 {
			devices = append(devices, d)
		}
	}
	return devices
}

// Fields lists the values that have come on a topic, whether or not a device has announced them.
func (c *Catalog) Fields(topic string) []Entity {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.plainTopic(topic).Entities
}

func (c *Catalog) plainTopic(topic string) Device {
	d, v := Device{Name: topic, IsTopic: true}, c.newViewer()
	value, ok := v.value(topic)
	if !ok {
		return d
	}
	for path := range value.Paths() {
		if len(d.Entities) == mostFields {
			d.Notes = []string{"it has more fields than are listed"}
			break
		}
		e := Entity{Name: fieldOf(path), Topic: topic}
		e.Field = e.Name
		e.Present = v.present(e)
		d.Entities = append(d.Entities, e)
	}
	return d
}

// fieldOf is empty for the whole message.
func fieldOf(path field.Path) string {
	if len(path) == 0 {
		return ""
	}
	return path.String()
}
