package wake

import "testing"

func TestASignalRaisedTwiceWakesOnce(t *testing.T) {
	s := New()
	s.Raise()
	s.Raise()
	if len(s) != 1 {
		t.Errorf("%d wakings wait", len(s))
	}
}
