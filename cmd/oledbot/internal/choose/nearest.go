package choose

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/terminal"
	"github.com/oledbot/oledbot/internal/suggest"
)

const (
	mostListed  = 10
	mostNearest = 5
	seeFind     = "`oledbot find` lists what is on the broker"
)

func severalMatch(name string, found []pick) error {
	return fmt.Errorf("%q could be any of these, so name one:%s", name, listed(handles(found)))
}

// noMatch also offers the entities of the device that was named before, or says why one of them was passed over.
func (b Broker) noMatch(name string, before catalog.Device) error {
	for _, note := range before.Notes {
		if passedOver, _, _ := strings.Cut(note, ": "); hasWords(passedOver, name) {
			return errors.New(terminal.Printable(before.Name + ": " + note))
		}
	}
	type candidate struct {
		pick
		edits int
	}
	var candidates []candidate
	consider := func(p pick, known string) {
		candidates = append(candidates, candidate{p, suggest.Edits(name, fmt.Sprintf("%.64s", plain(known)))})
	}
	for _, p := range each(before) {
		consider(p, entityName(p.named[0]))
	}
	for _, d := range b.devices {
		consider(pick{Device: d}, d.Name)
	}
	if len(candidates) == 0 {
		return fmt.Errorf("nothing is called %q, and the broker told of no device or topic at all: `oledbot find` says what to check", name)
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.edits, b.edits) })
	var nearest []pick
	for _, c := range candidates[:min(len(candidates), mostNearest)] {
		nearest = append(nearest, c.pick)
	}
	return fmt.Errorf("nothing is called %q. %s, and the nearest are:%s", name, seeFind, listed(handles(nearest)))
}

// handles gives what to type for each pick. Devices of one name differ by their models, or else by their topics.
func handles(picks []pick) (lines []string) {
	times := map[string]int{}
	handle := func(device string, p pick) string {
		if len(p.named) > 0 {
			return strconv.Quote(device) + " " + strconv.Quote(entityName(p.named[0]))
		}
		return strconv.Quote(device)
	}
	for _, p := range picks {
		times[handle(p.Name, p)]++
		times[handle(withModel(p.Device), p)]++
	}
	for _, p := range picks {
		name := p.Name
		switch {
		case times[handle(name, p)] == 1:
		case p.Model != "" && times[handle(withModel(p.Device), p)] == 1:
			name = withModel(p.Device)
		case len(p.Entities) > 0:
			name = slices.Concat(p.named, p.Entities)[0].Topic
		}
		lines = append(lines, handle(name, p))
	}
	return lines
}

func bounded(items []string) []string {
	if len(items) <= mostListed {
		return items
	}
	return append(items[:mostListed:mostListed], fmt.Sprintf("and %d more", len(items)-mostListed))
}

func listed(lines []string) string {
	var text strings.Builder
	for _, line := range bounded(lines) {
		text.WriteString("\n  " + terminal.Printable(line)) // a note holds names from the broker
	}
	return text.String()
}
