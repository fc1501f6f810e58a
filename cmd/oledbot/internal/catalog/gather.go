package catalog

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// announcement is what one message says of a device.
type announcement struct {
	identity
	label    string // names the device if nothing else does
	entities []Entity
	notes    []string
	covers   []string // topics and filters that need no listing of their own
	own      bool     // it is one of oledbot's displays
}

// identity says which device is meant. Announcements that share any id mean the same.
type identity struct {
	ids         []string
	name, model string
}

func (c *Catalog) allAnnouncements() []announcement {
	all := make([]announcement, 0, len(c.announcements)+len(c.tasmotas))
	for _, topic := range slices.Sorted(maps.Keys(c.announcements)) {
		all = append(all, c.announcements[topic])
	}
	for _, address := range slices.Sorted(maps.Keys(c.tasmotas)) {
		if a, ok := c.tasmotas[address].announcement(address, c.messages); ok {
			all = append(all, a)
		}
	}
	return all
}

// aliases leads from an id to another of the same device.
type aliases map[string]string

func (a aliases) root(id string) string {
	for a[id] != "" {
		id = a[id]
	}
	return id
}

// gather makes one device of the announcements that share an id, directly or through another.
func gather(all []announcement) (devices []Device) {
	same := aliases{}
	for _, a := range all {
		for _, id := range a.ids {
			if first, other := same.root(a.ids[0]), same.root(id); first != other {
				same[other] = first
			}
		}
	}
	var groups [][]*announcement
	places := map[string]int{}
	for i, a := range all {
		if a.own {
			continue
		}
		place := len(groups)
		if len(a.ids) > 0 {
			if known, seen := places[same.root(a.ids[0])]; seen {
				place = known
			}
			places[same.root(a.ids[0])] = place
		}
		if place == len(groups) {
			groups = append(groups, nil)
		}
		groups[place] = append(groups[place], &all[i])
	}
	for _, group := range groups {
		if d := merge(group); len(d.Entities)+len(d.Notes) > 0 {
			devices = append(devices, d)
		}
	}
	slices.SortStableFunc(devices, func(a, b Device) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return devices
}

func merge(group []*announcement) (d Device) {
	for _, a := range group {
		d.Name, d.Model = cmp.Or(d.Name, a.name), cmp.Or(d.Model, a.model)
		d.Entities, d.Notes = append(d.Entities, a.entities...), append(d.Notes, a.notes...)
	}
	d.Name = cmp.Or(d.Name, group[0].label)
	for i, e := range d.Entities {
		d.Entities[i].Name = strings.TrimPrefix(withoutDevice(e.Name, d.Name), "Climate ") // as Z-Wave calls every thermostat
	}
	slices.SortStableFunc(d.Entities, func(a, b Entity) int { return cmp.Compare(rank(a), rank(b)) })
	d.Entities = withoutRepeats(d.Entities)
	nameApart(d.Entities)
	return d
}

// rank puts a device's purpose first, then its readings, and its settings last.
func rank(e Entity) int {
	const step = 100
	place := slices.Index(classOrder, e.Class)
	switch {
	case e.Class == "battery" || e.Class == "tamper":
		place = 3 * step
	case e.Kind == "climate" || e.Kind == "cover" || e.Kind == "lock" || e.Kind == "light" || e.Kind == "fan" || e.Kind == "switch" && e.Name == "":
		place = -1
	case e.Kind == "number" || e.Kind == "select":
		place = 4 * step
	case place < 0 && e.Kind == "switch":
		place = 2 * step
	case place < 0:
		place = step
	}
	if e.Minor {
		place += 10 * step
	}
	return place
}
