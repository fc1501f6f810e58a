// Package listing picks devices by words, and lays them out as text that is safe for a terminal.
package listing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/terminal"
)

const (
	widestColumn = 40 // a longer name stays whole, and pushes its own values along
	columnGap    = 4
	longestValue = 40
	longestNote  = 200
	// These limits are lifted for a list of one device.
	mostValues, mostNotes = 6, 3
)

// List is the devices that match some words, each with the entities that do.
type List struct{ Devices []catalog.Device }

// New keeps an entity if each word is in its name or topic, or in its device's name or model.
func New(devices []catalog.Device, words []string) List {
	words = strings.Fields(fold(strings.Join(words, " ")))
	var list List
	for _, device := range devices {
		if rest := notIn(device.Name+" "+device.Model, words); len(rest) > 0 {
			device.Entities = slices.DeleteFunc(slices.Clone(device.Entities), func(e catalog.Entity) bool { return len(notIn(e.Name+" "+e.Topic, rest)) > 0 })
			device.Notes = slices.DeleteFunc(slices.Clone(device.Notes), func(note string) bool { return len(notIn(note, rest)) > 0 })
			if len(device.Entities)+len(device.Notes) == 0 {
				continue
			}
		}
		list.Devices = append(list.Devices, device)
	}
	return list
}

// fold goes by way of upper case, which makes the two lower-case sigmas one.
func fold(text string) string { return strings.ToLower(strings.ToUpper(terminal.Printable(text))) }

func notIn(text string, words []string) []string {
	if len(words) == 0 {
		return nil
	}
	text = fold(text)
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return strings.Contains(text, word) })
}

// Table has a line for each device: its name, and then its values.
func (l List) Table() string {
	column, namesakes := 0, map[string]int{}
	for _, device := range l.Devices {
		if cells := cellsOf(terminal.Printable(device.Name)); cells <= widestColumn {
			column = max(column, cells)
		}
		namesakes[fold(device.Name)]++
	}
	var table strings.Builder
	for _, device := range l.Devices {
		name, values := terminal.Printable(device.Name), l.values(device)
		if namesakes[fold(device.Name)] > 1 && device.Model != "" {
			values += " (" + clip(device.Model, longestValue) + ")"
		}
		fmt.Fprintln(&table, name+strings.Repeat(" ", max(column-cellsOf(name), 0)+columnGap)+values)
	}
	return table.String()
}

func (l List) values(device catalog.Device) string {
	var values []string
	for i, entity := range device.Entities {
		if i == mostValues && len(l.Devices) > 1 {
			return fmt.Sprintf("%s and %d more", strings.Join(values, ", "), len(device.Entities)-i)
		}
		value := strings.TrimSpace(clip(entity.Name, longestNote) + " " + clip(entity.Present, longestValue))
		values = append(values, cmp.Or(value, "(no value yet)"))
	}
	return cmp.Or(strings.Join(values, ", "), "(nothing to show)")
}

// Notes say what was passed over.
func (l List) Notes() (notes []string) {
	unsaid := 0
	for _, device := range l.Devices {
		for _, note := range device.Notes {
			if len(notes) == mostNotes && len(l.Devices) > 1 {
				unsaid++
			} else {
				notes = append(notes, "Note: "+clip(device.Name, longestNote)+": "+clip(note, longestNote))
			}
		}
	}
	if unsaid > 0 {
		notes = append(notes, fmt.Sprintf("Note: %d more passed over. Find one device by its name to see all of its notes.", unsaid))
	}
	return notes
}

// Example is the first name that has something to show and can be typed as it is listed. It may be empty.
func (l List) Example() string {
	for _, device := range l.Devices {
		if slices.ContainsFunc(device.Entities, func(e catalog.Entity) bool { return !e.Minor }) && device.Name == clip(device.Name, longestNote) {
			return device.Name
		}
	}
	return ""
}

// clip makes a text printable, and no longer than so many characters.
func clip(text string, longest int) string {
	characters := []rune(terminal.Printable(text))
	if len(characters) > longest {
		characters = append(characters[:longest-1], '…')
	}
	return string(characters)
}

// cellsOf is how wide a text is in a terminal.
func cellsOf(text string) (cells int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}
