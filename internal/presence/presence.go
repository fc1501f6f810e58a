// Package presence reads the messages by which a sender says whether it is there. Pages and `oledbot find` both judge by it.
package presence

import (
	"slices"
	"strings"

	"github.com/oledbot/oledbot/internal/field"
	"github.com/oledbot/oledbot/internal/formula"
	"github.com/oledbot/oledbot/internal/lenient"
)

// A switch's words mean the reverse in a field such as "error", which a page tells by naming one of them.
var onWords, offWords = strings.Fields("true on 1"), strings.Fields("false off 0")

// Rule says how to read one source's messages.
type Rule struct {
	path            field.Path
	hasField        bool // or else the word is bare, or in state or status
	online, offline string
	carriesReadings bool // the sender puts its readings on this topic too
}

// NewRule takes the keys of a page's availability. Any of them may be empty.
func NewRule(fieldName, online, offline string, carriesReadings bool) (Rule, error) {
	path, err := field.Parse(fieldName)
	return Rule{path, fieldName != "", online, offline, carriesReadings}, err
}

// amongReadings reports whether no field sets the word apart from the readings, so that 0 and 1 are readings.
func (r Rule) amongReadings() bool { return r.carriesReadings && !r.hasField }

// Word finds what a message says.
func (r Rule) Word(message formula.Value) (word string, found bool) {
	if r.hasField || !message.IsObject() {
		return message.Text(r.path)
	}
	state, hasState := message.Text(field.Path{"state"})
	status, hasStatus := message.Text(field.Path{"status"})
	if hasState && r.clarity(state) >= r.clarity(status) {
		return state, true
	}
	return status, hasStatus
}

// clarity is higher for a word that is less likely to be the device's own state, as ready, OFF and idle often are.
func (r Rule) clarity(word string) int {
	_, known := r.Meaning(word)
	switch {
	case !known:
		return 0
	case isAmong(word, r.online, r.offline):
		return 4
	case isAmong(word, "online", "offline"):
		return 3
	case isAmong(word, onWords...), isAmong(word, offWords...):
		return 1
	}
	return 2
}

// Judge says whether a message settles that the sender is there or not. A reading does where it takes the place of the last will.
func (r Rule) Judge(message formula.Value) (offline, settles bool) {
	word, _ := r.Word(message)
	offline, known := r.Meaning(word)
	return offline, known || r.amongReadings()
}

// MayHoldValue reports whether a message of this source may be a reading. An object can hold both a value and a word.
func (r Rule) MayHoldValue(message formula.Value) bool {
	word, _ := r.Word(message)
	_, known := r.Meaning(word)
	return r.carriesReadings && (message.IsObject() || !known)
}

// Meaning prefers the words that the page names to the usual ones.
func (r Rule) Meaning(word string) (offline, known bool) {
	offMeansOnline, onMeansOffline := isAmong(r.online, offWords...), isAmong(r.offline, onWords...)
	switch _, errNumber := lenient.Number(word); {
	case isAmong(word, r.online, r.offline):
		return isAmong(word, r.offline), true
	case errNumber == nil && r.amongReadings():
		return false, false
	case isAmong(word, onWords...):
		return offMeansOnline || onMeansOffline, true
	case isAmong(word, offWords...): // beside online: 2 and offline: 1, 0 is still offline
		reversed := offMeansOnline || onMeansOffline && r.online == ""
		return !reversed, true
	}
	offline = isAmong(word, lenient.OfflineWords...)
	return offline, offline || isAmong(word, lenient.OnlineWords...)
}

func isAmong(word string, words ...string) bool {
	return word != "" && slices.ContainsFunc(words, func(other string) bool { return other != "" && lenient.SameWord(word, other) })
}
