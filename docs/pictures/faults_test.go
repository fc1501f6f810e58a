package main

import (
	"testing"
	"testing/synctest"
)

func TestEachMistakeLooksDifferentOnTheTestCard(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		seen := map[string]string{}
		for _, c := range faultCells() {
			if other, same := seen[string(c.glass.Pix)]; same {
				t.Errorf("%q looks like %q", c.caption, other)
			}
			seen[string(c.glass.Pix)] = c.caption
		}
	})
}
