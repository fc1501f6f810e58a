package mqttbridge

import (
	"log/slog"
	"time"
)

const (
	// A connection that lasts this long was healthy.
	steadyAfter = 10 * time.Second
	// After this many short connections in a row, the log says so once and falls silent.
	mostFlaps = 3
)

// reporter logs what happens to the connection, but not every retry.
type reporter struct {
	log     *slog.Logger
	failure string // the last one logged
	flaps   int
}

func (r *reporter) failed(cause error) {
	if cause.Error() != r.failure && r.flaps <= mostFlaps {
		r.failure = cause.Error()
		r.log.Warn("cannot reach the broker, and will keep trying", "error", cause)
	}
}

func (r *reporter) connected(refusals []error) {
	if r.failure = ""; r.flaps > mostFlaps {
		return
	}
	r.log.Info("connected")
	for _, refusal := range refusals {
		r.log.Error("messages will be missed", "error", refusal)
	}
}

func (r *reporter) lost(after time.Duration) {
	if r.flaps++; after > steadyAfter {
		r.flaps = 0
	}
	if r.flaps <= mostFlaps {
		r.log.Warn("lost the broker")
	} else if r.flaps == mostFlaps+1 {
		r.log.Warn("the broker keeps dropping the connection: check that no other oledbot has this display's name or client ID")
	}
}
