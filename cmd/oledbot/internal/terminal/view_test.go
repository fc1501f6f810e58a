package terminal

import (
	"slices"
	"testing"
)

func TestHintsStayWholeInANarrowWindow(t *testing.T) {
	lines, rows := wrapped([]string{"1°C", "find", "add door\a"}, 4)
	if want := []string{"1°C", "find ", "add door "}; !slices.Equal(lines, want) || rows != 1+2+3 {
		t.Errorf("got %q in %d rows", lines, rows)
	}
}
