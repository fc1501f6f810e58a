package render_test

import (
	"testing"

	"github.com/oledbot/oledbot/driver/render"
)

func TestALongAddressInARowStandsStillAndWhole(t *testing.T) {
	small := render.Screen{Width: 64, Height: 48}
	for _, address := range []string{"192.168.100.200", "10.100.200.250:1883", "b8:27:eb:12:34:56", "fe80::1ff:fe23:4567", "rover.example.org", "http://rover.lan/a"} {
		for _, card := range []func(string) render.Card{
			func(a string) render.Card {
				return render.Card{Rows: []render.Row{{Label: "pi"}, {Label: a}, {Label: "CPU", Value: "100% 78°"}, {Label: "Mem", Value: "9%"}, {Label: "Disk", Value: "9%"}}}
			},
			func(a string) render.Card { return render.Card{Rows: []render.Row{{Label: "IP", Value: a}}} },
		} {
			clip, other := clipOf(t, small, card(address)), clipOf(t, small, card(address[:len(address)-1]+"8"))
			if clip.Length() != 0 || difference(clip.Still(), other.Still()).Empty() {
				t.Errorf("%+v moves, or its end does not show", card(address).Rows)
			}
		}
	}
}
