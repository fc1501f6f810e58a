package formula

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/internal/moment"
)

const maxMessage = 256 << 10

// Read takes a payload as JSON if it is meant as that, and else as text. ok is false for an empty one.
func Read(payload []byte, sent clock.Stamp) (message Value, ok bool, err error) {
	if len(payload) > maxMessage {
		return message, false, fmt.Errorf("a value of %d bytes is above the limit of %d", len(payload), maxMessage)
	}
	source, err := lenient.CheckedText(payload)
	if err != nil || source == "" {
		return message, false, err
	}
	message = readWhole(source, sent)
	message.sent = sent
	return message, true, nil
}

func readWhole(source string, sent clock.Stamp) Value {
	var unquoted string
	whole := lenient.Value{Kind: lenient.List, Text: source}
	if _, isObject := lenient.StartsObject(source); isObject {
		whole.Kind = lenient.Object
	}
	switch {
	case whole.Kind == lenient.Object || source[0] == '[':
		message, err := convert(whole, sent)
		if err != nil {
			return Value{kind: text, text: source, fault: err}
		}
		return message
	case source == "null":
		return Value{kind: null}
	case source[0] == '"' && json.Unmarshal([]byte(source), &unquoted) == nil:
		return textOf(unquoted)
	}
	message := readWord(source)
	message.loose = true
	return message
}

func readWord(word string) Value {
	switch {
	case strings.EqualFold(word, "true") || strings.EqualFold(word, "false"):
		return Value{kind: boolean, text: word}
	case decimal.MatchString(word):
		return Value{kind: number, text: word}
	}
	return textOf(word)
}

var notFinite = regexp.MustCompile(`(?i)^[+-]?(nan|inf|infinity)$`)

// convert copies its texts, so that a key that is kept for long does not hold its whole message.
func convert(from lenient.Value, sent clock.Stamp) (v Value, err error) {
	source := strings.Clone(from.Text)
	switch {
	case from.Kind == lenient.Null || from.Kind == lenient.Bare && notFinite.MatchString(source):
		v.kind = null
	case from.Kind == lenient.Quoted:
		v = textOf(source)
	case from.Kind == lenient.Bare:
		v = withoutExponent(readWord(source))
	case from.Kind == lenient.List:
		v = Value{kind: list, text: source}
		err = lenient.Items(source, func(item lenient.Value) error {
			converted, err := convert(item, sent)
			v.items = append(v.items, converted)
			return err
		})
	default:
		v = Value{kind: object, text: source, members: map[string]Value{}}
		err = lenient.Members(source, func(key string, member lenient.Value) (err error) {
			v.members[strings.Clone(key)], err = convert(member, sent)
			return err
		})
		v.ownKeys = len(v.members)
	}
	v.sent = sent
	return v, err
}

// Over returns the message with the keys that it lacks filled in from an older one.
func (v Value) Over(older Value) Value {
	if v.kind != object || older.kind != object {
		return v
	}
	v.members = maps.Clone(v.members)
	for key, old := range older.members {
		// A key that the newer message only carries may be older still.
		if member, given := v.members[key]; given && (!member.carried || member.sent.Compare(old.sent) >= 0) {
			v.members[key] = member.Over(old)
		} else {
			old.carried = true
			v.members[key] = old
		}
	}
	return v
}

// IsObject reports whether the value has keys, which a later message can keep.
func (v Value) IsObject() bool { return v.kind == object }

// Sent is when the message came.
func (v Value) Sent() clock.Stamp { return v.sent }

// Measured returns a message with the time at which it says that it was measured.
// Its age also counts from when it came, if that is known to be when it was sent.
func (v Value) Measured(at clock.Stamp, cameLive bool) Value {
	if v.measured = at; !cameLive {
		v.sent = at
	}
	v.items, v.members = slices.Clone(v.items), maps.Clone(v.members)
	for i, item := range v.items {
		v.items[i] = item.Measured(at, cameLive)
	}
	for key, member := range v.members {
		v.members[key] = member.Measured(at, cameLive)
	}
	return v
}

// IsAhead reports whether a date is in the future by more than clocks usually differ.
func IsAhead(at clock.Stamp) bool { return at.IsDated() && time.Until(at.Instant()) > skew }

// Stales is when a value goes stale. Zero is never. One that is dated in the future
// is stale now: some clock is wrong, so the value may be of any age.
func (v Value) Stales(after time.Duration, now time.Time) time.Time {
	switch {
	case after <= 0 || v.sent.IsZero():
		return time.Time{}
	case IsAhead(v.sent):
		return now
	}
	return moment.Earlier(v.sent.Instant(), v.measured.Instant()).Add(after)
}

// Weight is about how many bytes the value holds.
func (v Value) Weight() int {
	const each = 160
	weight := each + len(v.text)
	for _, item := range v.items {
		weight += item.Weight()
	}
	for key, member := range v.members {
		weight += len(key) + member.Weight()
	}
	return weight
}
