package catalog

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/field"
	"github.com/oledbot/oledbot/internal/formula"
	"github.com/oledbot/oledbot/internal/lenient"
)

var errAvailability = errors.New("a page cannot follow its availability, so it will not always say when it is offline")

// availability gives as much as a page can follow, and an error if that is not all.
func (r reader) availability(k keys) (list scene.Availability, err error) {
	items := []keys{{
		"topic": k["availability_topic"], "value_template": k["availability_template"],
	}}
	if k.text("availability_topic") == "" {
		items = r.objects(k["availability"])
	}
	if len(items) > 1 && k.text("availability_mode") == "any" { // a page is offline as soon as one of them is
		return nil, errAvailability
	}
	for _, item := range items {
		online := cmp.Or(item.text("payload_available"), k.text("payload_available"), "online")
		offline := cmp.Or(item.text("payload_not_available"), k.text("payload_not_available"), "offline")
		form, ok := r.form(item.text("value_template"))
		presence, followed := presenceOf(form, online, offline)
		if presence.Source = r.keep(k.expand(item.text("topic"))); ok && followed && isSource(presence.Source) {
			list = append(list, presence)
		} else {
			err = errAvailability
		}
	}
	return list, err
}

// presenceOf puts an availability's template and words in a page's terms. The caller gives it its source.
func presenceOf(f form, online, offline string) (p scene.Presence, ok bool) {
	if strings.HasPrefix(online, "{") && len(f.path) == 0 {
		f.path, online, offline = difference(online, offline)
	}
	if f.outputs != nil {
		online, offline = f.input(online), f.input(offline)
		if online == "" || offline == "" {
			return p, false
		}
	}
	if p.Field = fieldOf(f.path); p.Field == "state" && strings.EqualFold(online, "online") && strings.EqualFold(offline, "offline") {
		p.Field = "" // a page finds these words there by itself, whatever a status says
	}
	if slices.Contains(lenient.OnlineWords, strings.ToLower(online)) && slices.Contains(lenient.OfflineWords, strings.ToLower(offline)) {
		return p, f.scale == 0 // a page knows these words too
	}
	p.Online, p.Offline = strings.Clone(online), strings.Clone(offline)
	return p, f.scale == 0 && !lenient.SameWord(online, offline)
}

// difference finds the field that tells two JSON objects apart, and what each has there.
func difference(a, b string) (path field.Path, inA, inB string) {
	first, _, _ := formula.Read([]byte(a), clock.Stamp{})
	second, _, _ := formula.Read([]byte(b), clock.Stamp{})
	for path := range first.Paths() {
		inA, _ = first.Text(path)
		if inB, found := second.Text(path); found && inA != inB {
			return path, inA, inB
		}
	}
	return nil, "", ""
}
