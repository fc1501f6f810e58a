package catalog

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/internal/lenient"
)

// reader reads Home Assistant's announcements. They repeat each other, so it does each piece of work once.
type reader struct {
	texts      map[string]string
	forms      map[string]*form // nil for a template that is not understood
	identities map[string]identity
	lists      map[string][]keys
}

func newReader() reader {
	return reader{map[string]string{}, map[string]*form{}, map[string]identity{}, map[string][]keys{}}
}

// remembered caches what work makes of a text. Work gets a copy of it, so that the result keeps no whole message in memory.
func remembered[T any](results map[string]T, source string, work func(string) T) T {
	const most = 4096
	result, known := results[source]
	if !known {
		if len(results) == most {
			clear(results)
		}
		source = strings.Clone(source)
		result = work(source)
		results[source] = result
	}
	return result
}

// keep gives a shared copy of a text, so that the message that it was cut from can be freed.
func (r reader) keep(text string) string {
	return remembered(r.texts, text, func(own string) string { return own })
}

func (r reader) form(template string) (f form, ok bool) {
	if known := remembered(r.forms, template, recognise); known != nil {
		return *known, true
	}
	return f, false
}

func (r reader) objects(v lenient.Value) []keys {
	return remembered(r.lists, v.Text, func(own string) (list []keys) {
		v.Text = own
		for _, item := range items(v) {
			list = append(list, object(item))
		}
		return list
	})
}

func (r reader) identity(v lenient.Value) identity {
	return remembered(r.identities, v.Text, func(own string) identity {
		v.Text = own
		k := object(v)
		who := identity{name: strings.TrimSpace(k.text("name")), model: cmp.Or(k.text("model"), k.text("model_id"))}
		for _, id := range items(k["identifiers"]) {
			who.ids = append(who.ids, "id "+id.Text)
		}
		for _, connection := range items(k["connections"]) {
			if pair := items(connection); len(pair) == 2 && pair[1].Text != "" {
				who.ids = append(who.ids, connectionID(pair[0].Text, pair[1].Text))
			}
		}
		if len(who.ids) == 0 && who.name != "" {
			who.ids = []string{"name " + who.name}
		}
		return who
	})
}

func connectionID(kind, address string) string {
	return "connection " + kind + " " + strings.ToLower(strings.ReplaceAll(address, ":", ""))
}

func (r reader) read(kind, id, payload string) announcement {
	root, err := readKeys(strings.TrimSpace(payload))
	if err != nil {
		return announcement{label: id, notes: []string{"its announcement is not a JSON object"}}
	}
	a := announcement{identity: r.identity(root["device"])}
	a.label = cmp.Or(a.name, r.keep(root.text("name")), id)
	if origin := root["origin"]; strings.Contains(origin.Text, "oledbot") && object(origin).text("name") == "oledbot" {
		base, _ := strings.CutSuffix(root.text("availability_topic"), "/availability")
		return announcement{own: true, covers: []string{base + "/#"}}
	}
	if kind != "device" {
		r.add(&a, kind, id, root)
		return a
	}
	components := map[string]keys{}
	_ = lenient.Members(root["components"].Text, func(key string, v lenient.Value) error { // with none, there is nothing to list
		components[key] = object(v)
		return nil
	})
	for _, key := range slices.Sorted(maps.Keys(components)) {
		if own := components[key]; len(own) > 1 { // a platform alone removes its component
			r.add(&a, own.text("platform"), key, inherit(own, root))
		}
	}
	return a
}

// inherit fills in the keys that a device's components share.
func inherit(own, root keys) keys {
	hasAvailability := own["availability"].Text != "" || own.text("availability_topic") != ""
	for key, v := range root {
		_, given := own[key]
		replaced := hasAvailability && (key == "availability" || key == "availability_topic")
		if !given && !replaced && key != "name" {
			own[key] = v
		}
	}
	return own
}

// add reads one component into an announcement.
func (r reader) add(a *announcement, kind, id string, k keys) {
	read := false
	for _, s := range statesOf(kind, k) {
		e, err := r.entity(kind, k, s)
		if err == nil {
			e.Availability, err = r.availability(k)
			e.Availability = slices.DeleteFunc(e.Availability, e.isItself)
			a.entities, read = append(a.entities, e), true
		}
		if err != nil {
			a.notes = append(a.notes, cmp.Or(withoutDevice(e.Name, a.name), id)+": "+err.Error())
		}
	}
	for key := range k {
		// The state of a component that is not read is listed as a plain topic, or it would be nowhere.
		if (strings.HasSuffix(key, "topic") || strings.HasSuffix(key, "_t")) && (read || k.text(key) != k.text("state_topic")) {
			a.covers = append(a.covers, r.keep(k.expand(k.text(key))))
		}
	}
	for _, item := range r.objects(k["availability"]) {
		a.covers = append(a.covers, r.keep(k.expand(item.text("topic"))))
	}
}
