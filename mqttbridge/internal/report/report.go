// Package report is all that a display tells others: its state, screen and availability, its
// description for Home Assistant, and the errors and warnings that messages earn.
package report

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"sync"

	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

// Complaint is the payload of the error and warning topics.
type Complaint struct {
	Topic   string `json:"topic"`
	Error   string `json:"error,omitempty"`
	Warning string `json:"warning,omitempty"`
}

// Status is the health of a bridge.
type Status struct{ Err, Refusal, Warning error }

// Reporter tells users how the bridge is and what became of their messages: in its status, on the broker and in the log.
// It never waits for the network, and is safe from any goroutine.
type Reporter struct {
	Outbox  Outbox
	Log     func() *slog.Logger
	changed wake.Signal // there is something new to publish
	ration  ration

	mu          sync.Mutex
	status      Status
	lastProblem string
}

// New takes why there is no connection yet.
func New(log func() *slog.Logger, cause error) *Reporter {
	return &Reporter{Outbox: Outbox{filled: wake.New()}, Log: log, changed: wake.New(), status: Status{Err: cause}}
}

// Wake makes the publisher look for a change that neither the display nor the scene tells of.
func (r *Reporter) Wake() { r.changed.Raise() }

// Current returns the status, and the last error or warning.
func (r *Reporter) Current() (status Status, lastProblem string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.status, r.lastProblem
}

// Connected notes that there is a connection.
func (r *Reporter) Connected() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.status.Err = nil
}

// Disconnected notes why there is none.
func (r *Reporter) Disconnected(cause error) {
	r.Outbox.reset(false)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.status.Err = cause
}

// Outcome tells of a message's error, or else of its warnings, if it has any.
func (r *Reporter) Outcome(name string, warnings []error, err error) {
	if err != nil {
		r.Refuse(name, err)
		r.LogSparingly("refused a message", slog.String("topic", name), slog.String("error", err.Error()))
	} else if len(warnings) > 0 {
		text := strings.ReplaceAll(errors.Join(warnings...).Error(), "\n", "; ")
		r.complain(&r.status.Warning, topic.Warning, Complaint{Topic: name, Warning: text}, errors.New(text))
		// Some warnings are given only once, so a flood of others must not hide them.
		const kind = "left out a part of a message"
		if isNew := r.ration.allowsWording(text); r.ration.allows(kind) || isNew {
			r.Log().Warn(kind, "topic", name, "warning", text)
		}
	}
}

// Refuse tells of an error, but does not log it.
func (r *Reporter) Refuse(name string, cause error) {
	r.complain(&r.status.Refusal, topic.Error, Complaint{Topic: name, Error: cause.Error()}, cause)
}

func (r *Reporter) complain(statusField *error, rest string, c Complaint, cause error) {
	problem := fmt.Errorf("%.200s: %w", c.Topic, cause)
	r.mu.Lock()
	*statusField, r.lastProblem = problem, problem.Error()
	r.mu.Unlock()
	r.Wake()
	if payload, err := json.Marshal(c); err == nil {
		r.Outbox.Post(rest, payload)
	}
}

// LogOnly is for a problem that must not be published. It may be nil.
func (r *Reporter) LogOnly(name string, problem error) {
	if problem != nil {
		r.LogSparingly("could not use all of a bridge's own message", slog.String("topic", name), slog.String("error", problem.Error()))
	}
}

// LogSparingly logs a warning, unless too many of its kind have come. The kind is a fixed text.
func (r *Reporter) LogSparingly(kind string, details ...slog.Attr) {
	if r.ration.allows(kind) {
		r.Log().LogAttrs(context.Background(), slog.LevelWarn, kind, details...)
	}
}
