package topic

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/internal/wildcard"
)

// The topics that a bridge publishes, under its display's name.
const (
	Availability = "availability"
	State        = "state"
	Screen       = "screen"
	Error        = "error"
	Warning      = "warning"
	Button       = "button"
	Lifetimes    = "lifetimes"
	Sync         = "sync"
)

// Outgoing gives each topic that a bridge publishes, and how its payloads start.
var Outgoing = map[string][]string{
	Availability: {"online", "offline"},
	State:        {`{"panel":`},
	Screen:       {"\x89PNG"},
	Error:        {`{"topic":`},
	Warning:      {`{"topic":`},
	Button:       {`{"event_type":"press"}`},
	Lifetimes:    {`{"lifetimes":`},
	Sync:         {`{"sync":`},
}

// Tree is where one display's topics are.
type Tree struct{ Prefix, Display string }

// Base is what the display's topics start with, such as oledbot/desk.
func (t Tree) Base() string { return t.Prefix + "/" + t.Display }

// Of returns the whole name of one of the display's topics.
func (t Tree) Of(rest string) string { return t.Base() + "/" + rest }

// Shared is the tree that reaches every display.
func (t Tree) Shared() Tree { return Tree{t.Prefix, EveryDisplay} }

// Rest returns the part of a topic after the display's name or "all".
func (t Tree) Rest(topic string) (rest string, ours bool) {
	for _, base := range []string{t.Base(), t.Shared().Base()} {
		if rest, ok := strings.CutPrefix(topic, base); ok && (rest == "" || rest[0] == '/') {
			return strings.TrimPrefix(rest, "/"), true
		}
	}
	return "", false
}

// IsReport reports whether a message was published by a bridge: this one, or one with any other name or prefix.
func (t Tree) IsReport(topic string, payload []byte) bool {
	if rest, ours := t.Rest(topic); ours {
		return Outgoing[rest] != nil
	}
	name := path.Base(topic)
	if name == Availability && !wildcard.Matches(t.Prefix+"/+/"+name, topic) { // many other devices say "online" too
		return false
	}
	return slices.ContainsFunc(Outgoing[name], func(start string) bool { return bytes.HasPrefix(payload, []byte(start)) })
}

// NamesBelow reports whether a filter spells out a level below the display's
// name, as oledbot/+/sensors/# does and oledbot/desk/# does not.
func (t Tree) NamesBelow(filter string) bool {
	levels, depth := strings.Split(filter, "/"), strings.Count(t.Base(), "/")+1
	return strings.Trim(strings.Join(levels[min(depth, len(levels)):], ""), "+#") != ""
}
