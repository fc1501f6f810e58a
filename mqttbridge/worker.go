package mqttbridge

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/oledbot/oledbot/mqttbridge/internal/discovery"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

const (
	// A message that has waited this long is skipped if a newer one replaces it.
	staleAfter      = 200 * time.Millisecond
	refusalLogEvery = time.Second
)

func (s *session) work(ctx context.Context) {
	for ctx.Err() == nil {
		s.workThrough(ctx, s.inbox.take(ctx))
	}
}

// workThrough acts on messages in order. When it falls behind, it sets aside
// those that a later one replaces, and goes back to them only if that one is refused.
func (s *session) workThrough(ctx context.Context, batch []arrival) {
	last := map[string]int{}
	for i, m := range batch {
		last[m.slot] = i
	}
	aside := map[string][]arrival{}
	for i, m := range batch {
		slot := m.slot
		if slot != "" && i < last[slot] && time.Since(m.at) > staleAfter {
			aside[slot] = append(aside[slot], m)
			continue
		}
		if rest, _ := s.ownTopic(m.Topic); rest == "clear" { // what was set aside must not come back after it
			for slot, older := range aside {
				s.tryNewest(ctx, older)
				delete(aside, slot)
			}
		}
		s.tryNewest(ctx, append(aside[slot], m))
		delete(aside, slot)
	}
}

// slot names what a message replaces, or is empty if it replaces nothing.
func (s *session) slot(topic string) string {
	rest, ours := s.ownTopic(topic)
	if !ours {
		return ""
	}
	if r, _, err := findRoute(rest); err != nil || r.event {
		return ""
	}
	if rest == "bitmap" {
		return "text"
	}
	return rest
}

func (s *session) tryNewest(ctx context.Context, messages []arrival) {
	for _, m := range slices.Backward(messages) {
		if ctx.Err() != nil {
			return
		}
		err := s.handle(m.Message)
		if err == nil {
			return
		}
		s.refuse(ctx, m.Topic, err)
		if time.Since(s.refusalLogAt) >= refusalLogEvery {
			s.refusalLogAt = time.Now()
			s.log.Warn("refused a message", "topic", m.Topic, "error", err)
		}
	}
}

// ownTopic returns the part of a topic after the display's name or "all".
func (s *session) ownTopic(topic string) (rest string, ours bool) {
	for _, base := range []string{s.base, s.all} {
		if strings.HasPrefix(topic+"/", base+"/") {
			return strings.TrimPrefix(topic[len(base):], "/"), true
		}
	}
	return "", false
}

func (s *session) handle(m link.Message) error {
	if err := s.settings.checkLength(m.Skipped); err != nil {
		return err
	}
	if rest, ours := s.ownTopic(m.Topic); ours {
		return s.act(rest, m.Payload, m.Retained)
	}
	if m.Topic == discovery.BirthTopic(s.settings.discovery) && strings.TrimSpace(string(m.Payload)) == "online" {
		signal(s.birth)
	}
	return s.feed(m)
}

func (s *session) feed(m link.Message) (err error) {
	defer refuseOnPanic(&err)
	for _, source := range s.sources {
		if matches(source, m.Topic) {
			err = errors.Join(err, s.scene.Feed(source, m.Payload))
		}
	}
	return err
}

// refuse publishes an error, if there is a connection.
func (b *Bridge) refuse(ctx context.Context, topic string, cause error) {
	b.mu.Lock()
	l := b.link
	b.status.Refusal = fmt.Errorf("%.200s: %w", topic, cause)
	b.mu.Unlock()
	report, err := json.Marshal(refusal{topic, cause.Error()})
	if l != nil && err == nil {
		// A failure here ends the connection, which is reported.
		_ = l.Post(ctx, link.Message{Topic: b.settings.base(b.oled.Name()) + "/" + errorTopic, Payload: report})
	}
}

type refusal struct {
	Topic string `json:"topic"`
	Error string `json:"error"`
}
