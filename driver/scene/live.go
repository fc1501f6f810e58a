package scene

import (
	"errors"
	"fmt"
	"slices"

	"github.com/oledbot/oledbot/internal/inbound"
)

// Sources lists the sources of the live pages, their rows and their availability, once each.
func (s *Scene) Sources() (sources []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, it := range s.playlist.turns {
		if it.live == nil {
			continue
		}
		for _, source := range it.live.page.Sources() {
			if !isEventSource(source) && !slices.Contains(sources, source) {
				sources = append(sources, source)
			}
		}
	}
	return sources
}

// Feed is [Scene.FeedFrom] for a source with one topic. It returns warnings as errors too.
func (s *Scene) Feed(source string, payload []byte) error {
	warnings, err := s.FeedFrom(source, source, payload)
	return errors.Join(append(warnings, err)...)
}

// FeedFrom gives a value to the live pages of a source. A key that it lacks keeps its last
// value from the same topic, and an empty value brings the placeholder back. A warning names
// a part that a page left out. The error says that no page could read the value.
func (s *Scene) FeedFrom(source, topic string, payload []byte) (warnings []error, err error) {
	receipt := s.Receive(inbound.Message{Topic: topic, Payload: slices.Clone(payload), For: func(other string) bool { return other == source }})
	return receipt.Warnings, receipt.Err
}

// Receive is how the MQTT bridge feeds the pages, with what it knows of a message's age. Other programs use [Scene.FeedFrom].
func (s *Scene) Receive(m inbound.Message) inbound.Receipt {
	receipt := s.pages.receive(m, s.playlist.inRotation)
	if m.Origin == inbound.Repeated { // all that was said when it first came
		receipt.Warnings, receipt.Err = nil, nil
	}
	return receipt
}

// ErrTemplate marks a warning about a mistake in a template, which refuses each value that reaches it.
var ErrTemplate = errors.New("bad template")

// Warnings names what is wrong with the live pages but does not stop the scene, such as an icon that needs the icon font.
func (s *Scene) Warnings() (warnings []error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, it := range s.playlist.turns {
		if it.live != nil {
			for _, mistake := range it.live.page.Mistakes {
				warnings = append(warnings, it.named(fmt.Errorf("%w: %w", ErrTemplate, mistake)))
			}
			for _, warning := range slices.Concat(it.live.page.Advice, it.live.Warnings) {
				warnings = append(warnings, it.named(warning))
			}
		}
	}
	return warnings
}
