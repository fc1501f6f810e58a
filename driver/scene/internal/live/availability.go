package live

import (
	"errors"
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/inbound"
)

// offlineText stands in for a value whose sender is gone.
const offlineText = "offline"

// isOffline reports whether any witness says that the feed's sender is gone.
func (f *feed) isOffline() bool { return slices.ContainsFunc(f.witnesses, (*witness).saysOffline) }

// outdated reports whether a reading may be from before its sender was last offline.
func (f *feed) outdated(s topicState) bool {
	return slices.ContainsFunc(f.witnesses, func(w *witness) bool { return !w.offlineAt.IsZero() && !inbound.IsSince(s.notBefore, w.offlineAt) })
}

// hearAvailability gives a message to the witnesses that it is for. isReading is false if it is only for them.
func (f *feed) hearAvailability(m Message, now time.Time) (heard, isReading bool, warnings []error) {
	isReading = true
	for _, w := range f.witnesses {
		if !m.For(w.Source) {
			continue
		}
		mayHoldValue := w.rule.MayHoldValue(m.value)
		heard, isReading = true, isReading && mayHoldValue
		before, wasOffline := w.offlineAt, w.saysOffline()
		wentOffline, warning := w.hear(m, now)
		switch isBareReading := mayHoldValue && !m.value.IsObject(); {
		case warning == nil || isBareReading:
		case errors.Is(warning, errNoWord):
			warnings = append(warnings, f.once("no word in "+w.Source, func() error { return warning })...)
		default:
			warnings = append(warnings, warning)
		}
		switch {
		case wentOffline:
			f.topics = nil
		case wasOffline && !w.saysOffline() && m.Origin == inbound.Live:
			f.outdateReplayed(w)
		}
		f.reconsider(w, before)
	}
	return heard, isReading, warnings
}

// outdateReplayed is for a sender that has just come back. A reading that the broker replayed while the
// sender was offline is from a visit that nobody heard, so the sender has been offline since that reading.
func (f *feed) outdateReplayed(w *witness) {
	for _, s := range f.topics {
		if cameLive := s.notBefore.Compare(s.value.Sent()) == 0; !cameLive {
			w.noteOffline(s.notBefore)
		}
	}
}

// inheritAvailability takes what an older feed knows of the same availability sources.
func (f *feed) inheritAvailability(old *feed) {
	for _, w := range f.witnesses {
		if i := slices.IndexFunc(old.witnesses, func(other *witness) bool { return other.Presence == w.Presence }); i >= 0 {
			before := w.offlineAt
			w.inherit(old.witnesses[i])
			f.reconsider(w, before)
		}
	}
}

// reconsider follows a change in a witness. If its offlineAt has moved on from before, some readings may now be outdated.
func (f *feed) reconsider(w *witness, before clock.Stamp) {
	if w.offlineAt != before {
		f.topics = slices.DeleteFunc(f.topics, f.outdated)
	}
	f.forgetOutcomes()
}
