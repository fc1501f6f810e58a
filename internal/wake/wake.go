// Package wake has the ways in which a goroutine waits: for a signal, for some time, and for a job.
package wake

import (
	"context"
	"time"
)

// Signal wakes one goroutine, once, however often it has been raised since that one last looked.
type Signal chan struct{}

// New returns a signal that is not raised.
func New() Signal { return make(Signal, 1) }

// Raise never waits.
func (s Signal) Raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// Sleep fails if ctx ends first.
func Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// WhenDone runs a job in the background, so that the caller may give up waiting for it.
func WhenDone(job func() error) <-chan error {
	done := make(chan error, 1)
	go func() { done <- job() }()
	return done
}
