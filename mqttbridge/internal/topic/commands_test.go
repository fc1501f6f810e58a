package topic

import "testing"

func TestACommandIsKnownOnlyWithTheLevelsThatItTakes(t *testing.T) {
	for rest, slot := range map[string]string{"text": MainSlot, "bitmap": MainSlot, "page/door": "page/door", "contrast": "contrast", "notify": ""} {
		if c, known := ParseCommand(rest); !known || c.String() != rest || c.Slot() != slot {
			t.Errorf("%s gave %+v, known: %t", rest, c, known)
		}
	}
	for _, rest := range []string{"", "page", "page/", "page/a/b", "text/set", State} {
		if _, known := ParseCommand(rest); known {
			t.Errorf("%q was taken", rest)
		}
	}
}
