// Package check holds the assertions that the tests of every package share.
package check

import (
	"errors"
	"testing"
	"time"
)

// Patience is long because it is only ever used up by a failure.
const Patience = 30 * time.Second

// Tester is what testing.TB and rapid.T have in common.
type Tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Must ends the test if there is an error.
func Must(t Tester, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatalf("unexpected error: %v", err)
	}
}

// Eventually polls until something holds. It is for sockets and other processes, which cannot run on a fake clock.
func Eventually(t Tester, what string, holds func() bool) {
	t.Helper()
	for giveUp, ticks := time.Now().Add(Patience), time.Tick(3*time.Millisecond); !holds(); <-ticks {
		if time.Now().After(giveUp) {
			t.Fatalf("never: %s", what)
		}
	}
}

// Repeats is how often a property test goes round. With -short it is a quarter, for the race detector and emulators, which are ten times as slow.
func Repeats[N int | uint64](usually N) N {
	if testing.Short() {
		return max(usually/4, 1)
	}
	return usually
}
