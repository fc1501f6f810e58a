package live

import (
	"slices"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/formula"
	"github.com/oledbot/oledbot/internal/inbound"
)

// A filter such as # can bring any number of topics, so the oldest are forgotten.
const (
	mostTopics = 64
	mostWeight = 512 << 10 // bytes, of all of them together
)

// topicState is a topic's last message, with the keys that it lacks kept from earlier ones.
type topicState struct {
	topic  string
	isFor  func(source string) bool
	value  formula.Value // NoMessage after an empty message
	weight int

	heard, notBefore clock.Stamp // of the last message, as in [inbound.Message]
	// wiped is when its keys were last thrown away. A repeat of a message from up to then must not bring them back.
	wiped clock.Stamp
}

func (m Message) state() topicState {
	return topicState{topic: m.Topic, isFor: m.For, value: m.value, heard: m.Heard, notBefore: m.NotBefore}
}

func (s topicState) isEmpty() bool { return s.value.Sent().IsZero() }

// over lays a message over the older state of its topic.
func (s topicState) over(older topicState) topicState {
	if s.notBefore.Compare(older.notBefore) < 0 {
		s.notBefore = older.notBefore
	}
	switch wipedSince := !s.wiped.IsZero() && older.heard.Compare(s.wiped) <= 0; {
	case wipedSince: // only a state that a reload hands on has a past of its own
	case s.value.IsObject() && older.value.IsObject():
		s.value, s.wiped = s.value.Over(older.value), older.wiped
	default:
		s.wiped = older.heard
	}
	return s
}

// topics holds a feed's topics in the order in which they spoke. The last is on show.
type topics []topicState

// with returns a new list that has a message in it, and the index of its topic there. That is -1 if the message adds nothing.
func (t topics) with(news topicState, origin inbound.Origin) (after topics, index int) {
	t = slices.Clone(t)
	if index = slices.IndexFunc(t, func(s topicState) bool { return s.topic == news.topic }); index < 0 {
		if news.isEmpty() && origin != inbound.Repeated { // it goes first, so as to hide no other topic's value
			news.notBefore, news.wiped, origin = clock.Stamp{}, news.heard, inbound.Repeated
		}
		return t.insert(news, origin, news.value)
	}
	known := t[index]
	isOld := origin == inbound.Repeated && news.heard.Compare(known.heard) <= 0
	switch {
	case isOld && news.heard.Compare(known.wiped) <= 0:
		return t, -1
	case isOld: // it only fills in the keys that later messages lack
		t[index].value = known.value.Over(news.value)
		return t.trim(index, known.value)
	case news.isEmpty(): // it keeps its place, so that no older topic's value takes over and looks new
		news.notBefore, news.wiped = known.notBefore, news.heard
		t[index] = news
		return t.trim(index, news.value)
	}
	return slices.Delete(t, index, index+1).insert(news.over(known), origin, news.value)
}

// insert puts a live message last, and any other in order of age. Of two that may be equally old, a repeat counts as the older.
func (t topics) insert(s topicState, origin inbound.Origin, newest formula.Value) (topics, int) {
	index := slices.IndexFunc(t, func(other topicState) bool {
		order := other.notBefore.Compare(s.notBefore)
		return order > 0 || order == 0 && origin == inbound.Repeated
	})
	if index < 0 || origin == inbound.Live {
		index = len(t)
	}
	return slices.Insert(t, index, s).trim(index, newest)
}

// trim brings the list within its bounds after one entry has changed, and returns that entry's new index.
// If the entry is too heavy, only its newest message stays. Then the oldest topics go, but never the last.
func (t topics) trim(index int, newest formula.Value) (topics, int) {
	changed := &t[index]
	if changed.weight = changed.value.Weight(); changed.weight > mostWeight {
		changed.value, changed.weight = newest, newest.Weight()
	}
	weight := 0
	for i, s := range slices.Backward(t) {
		if weight += s.weight; i < len(t)-1 && (weight > mostWeight || len(t)-i > mostTopics) {
			return slices.Delete(t, 0, i+1), max(index-i-1, -1)
		}
	}
	return t, index
}
