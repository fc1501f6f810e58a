package session

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

const (
	// A connection that lasts this long is healthy.
	steadyAfter = 10 * time.Second
	// After this many short connections in a row, the log says only what it has not said yet.
	mostFlaps = 3
	mostSaid  = 256
)

// connectionLog logs what happens to the connection, but not every retry.
type connectionLog struct {
	log *slog.Logger

	mu          sync.Mutex
	lastFailure string
	flaps       int
	said        map[string]bool // since the last healthy connection
	saidUp      bool            // the log's last word is that there is a connection
}

// isRepeat notes a line, and reports whether to leave it out.
func (l *connectionLog) isRepeat(line string) bool {
	if len(l.said) == mostSaid {
		clear(l.said)
	}
	repeat := l.said[line] && l.flaps > mostFlaps
	l.said[line] = true
	return repeat
}

func (l *connectionLog) failed(cause error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if cause.Error() != l.lastFailure && !l.isRepeat(cause.Error()) {
		l.log.Warn("cannot reach the broker, and will keep trying", "error", cause)
		delete(l.said, "connected")
	}
	l.lastFailure = cause.Error()
}

func (l *connectionLog) connected() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.lastFailure, l.saidUp = "", !l.isRepeat("connected"); l.saidUp {
		l.log.Info("connected")
	}
}

func (l *connectionLog) refused(cause error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.isRepeat(cause.Error()) {
		l.log.Error("messages will be missed", "error", cause)
	}
}

func (l *connectionLog) denied(r request) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.flaps = 0 // they are explained
	l.log.Error("the broker drops the connection whenever the bridge " + string(r) + ", so it carries on without: allow that in the broker's rules")
}

func (l *connectionLog) lost(cause error, lasted time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if lasted < steadyAfter {
		l.flaps++
	}
	switch {
	case l.flaps == mostFlaps+1 && errors.Is(cause, link.ErrHungUp):
		l.log.Warn("the broker keeps dropping the connection: check that no other oledbot has this display's name or client ID, and read the broker's log", "error", cause)
	case !l.isRepeat(cause.Error()) || l.saidUp:
		l.log.Warn("lost the broker", "error", cause)
	}
	l.saidUp = false
}

// awaitSteady ends a run of flaps once the connection has lasted. It returns when ctx ends.
func (l *connectionLog) awaitSteady(ctx context.Context) error {
	if wake.Sleep(ctx, steadyAfter) == nil {
		l.mu.Lock()
		if !l.saidUp {
			l.log.Info("connected")
		}
		l.flaps, l.saidUp = 0, true
		clear(l.said)
		l.mu.Unlock()
	}
	<-ctx.Done()
	return ctx.Err()
}
