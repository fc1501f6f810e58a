package field_test

import (
	"slices"
	"testing"

	"github.com/oledbot/oledbot/internal/field"
)

func TestAPathIsReadAndWrittenBack(t *testing.T) {
	for text, want := range map[string]field.Path{
		".": nil, "t": {"t"}, ".t": {"t"}, "ENERGY.Power[1]": {"ENERGY", "Power", "1"}, "params.switch:0.apower": {"params", "switch:0", "apower"},
		`["a.b"]`: {"a.b"}, `a['b c'].d`: {"a", "b c", "d"}, "[0].t": {"0", "t"}, "Air temp": {"Air temp"}, `["{{ \"x\"\n"]`: {"{{ \"x\"\n"}, `[""]`: {""},
	} {
		got, err := field.Parse(text)
		again, errAgain := field.Parse(got.String())
		if err != nil || errAgain != nil || !slices.Equal(got, want) || !slices.Equal(again, want) {
			t.Errorf("%s gave %q and %v, and then %q and %v", text, got, err, again, errAgain)
		}
	}
	for _, text := range []string{"a..b", "a.", "a[", "a[-1]", "a[b]", "{{ .t }}", `["a]`} {
		if got, err := field.Parse(text); err == nil {
			t.Errorf("%s was read as %q", text, got)
		}
	}
}
