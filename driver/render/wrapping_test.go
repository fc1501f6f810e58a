package render_test

import (
	"bytes"
	"fmt"
	"image"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/rig"
)

// locate finds where a picture holds the ink of part, whose dark border is ignored.
func locate(whole, part *image.Gray) (image.Rectangle, bool) {
	ink := rig.Ink(part)
	matches := func(at image.Point) bool {
		for y := range ink.Dy() {
			if !bytes.Equal(whole.Pix[whole.PixOffset(at.X, at.Y+y):][:ink.Dx()], part.Pix[part.PixOffset(ink.Min.X, ink.Min.Y+y):][:ink.Dx()]) {
				return false
			}
		}
		return true
	}
	for y := 0; y+ink.Dy() <= whole.Rect.Dy(); y++ {
		for x := 0; x+ink.Dx() <= whole.Rect.Dx(); x++ {
			if at := image.Pt(x, y); matches(at) {
				return image.Rectangle{at, at.Add(ink.Size())}, true
			}
		}
	}
	return image.Rectangle{}, false
}

// sizeOf is the size at which a picture shows a text in one piece, or 0.
func sizeOf(t *testing.T, picture *image.Gray, text string) int {
	for _, size := range []int{8, 12, 14, 16, 18, 21, 24, 28, 32, 36, 41, 46, 52, 58, 65, 72, 82, 92, 104, 116, 128} {
		if _, found := locate(picture, penOfSize(t, size, false, nil)(text)); found {
			return size
		}
	}
	return 0
}

var oneBitScreens = []render.Screen{strip, usual, {Width: 128, Height: 32}, {Width: 64, Height: 48}, {Width: 64, Height: 32}, {Width: 128, Height: 96}}

func TestANumberIsNeverSplit(t *testing.T) {
	numbers := []string{"-12.5°C", "−7 °F", "+0.25", "-.5", "1,234,567", "1 234 567", "1.234,56", "12:30:45", "-$40", "1.5e-7", "100%", "10–20", "2024-05-06"}
	for _, s := range oneBitScreens {
		for _, number := range numbers {
			for _, format := range []string{"Outside %s", "Temperature:%s", "%s outside", "Is (%s) ok"} {
				text := fmt.Sprintf(format, number)
				if sizeOf(t, still(t, s, text), number) == 0 {
					t.Errorf("%v: %s is split:%s", s, text, sketch(still(t, s, text)))
				}
			}
		}
	}
}

func TestASizeThatWouldSplitANumberIsLowered(t *testing.T) {
	for _, scroll := range []*bool{nil, new(false)} {
		picture := clipOf(t, usual, render.Card{Text: "-1,234.5°C", Size: 48, Scroll: scroll}).Still()
		if size := sizeOf(t, picture, "-1,234.5°C"); size < 18 {
			t.Errorf("the number has size %d:%s", size, sketch(picture))
		}
	}
}

func TestLinesBreakWhereTheyHarmLeast(t *testing.T) {
	for _, broken := range []string{
		"IP:\n192.168.100.\n123",
		"raspberrypi.\nhome.arpa",
		"https://\nexample.com/\nstatus",
		"10.10.100.100:\n8123",
		"B8:27:EB:12:34:\n56",
		"Mounted\n/dev/sda1",
		"Now drawing\n820 W",
		"1000000-\n2000000",
	} {
		s, whole := render.Screen{Width: 64, Height: 32}, strings.NewReplacer("IP:\n", "IP: ", "d\n", "d ", "g\n", "g ", "\n", "").Replace(broken)
		got, want := clipOf(t, s, render.Card{Text: whole, Size: 8}).Still(), clipOf(t, s, render.Card{Text: broken, Size: 8}).Still()
		if !rig.Equal(got, want) {
			t.Errorf("%q breaks as:%s", broken, sketch(got))
		}
	}
}

func TestAValueKeepsItsSizeWhenItGoesNegative(t *testing.T) {
	for _, s := range oneBitScreens {
		for _, format := range []string{"%s", "%s°C", "Temperature %s°C", "Outside %s°", "T=%s", "Grid %s W", "%s%%", "In\t21°\nOut\t%s°"} {
			for _, value := range []string{"7", "42", "12.5"} {
				positive, negative := fmt.Sprintf(format, value), fmt.Sprintf(format, "-"+value)
				if before, after := sizeOf(t, still(t, s, positive), value), sizeOf(t, still(t, s, negative), value); before != after || before == 0 {
					t.Errorf("%v: %q has size %d, and %q has %d", s, positive, before, negative, after)
				}
			}
		}
	}
}

func TestAnEllipsisLeavesNoPartOfANumber(t *testing.T) {
	s := render.Screen{Width: 60, Height: 8}
	clip, want := clipOf(t, s, render.Card{Text: "Total\u00A01234567890", Scroll: new(false)}), penOfSize(t, 8, false, nil)("12")
	if _, found := locate(clip.Still(), want); found {
		t.Errorf("a part of the number shows:%s", sketch(clip.Still()))
	}
}

func BenchmarkShortText(b *testing.B) {
	for _, text := range []string{"21.5°C", "Front door is open", "דלת פתוחה"} {
		b.Run(text, func(b *testing.B) {
			for b.Loop() {
				_, _ = usual.Card(render.Card{Text: text})
			}
		})
	}
}

func TestANumberStaysOnOneLineWithAnyUnit(t *testing.T) {
	for _, s := range oneBitScreens {
		for _, reading := range []string{"123456 kWh", "1013.25 hPa", "5 W", "21.5 °C", "12 knots", "3 gal/min", "7 Stück", "1 234 lm", "$ 12.50"} {
			for _, card := range []render.Card{{Text: reading}, {Title: "Meter", Text: reading}, {Icon: "flash", Text: reading}, {Text: "Now " + reading}, {Text: reading, Size: 32, Scroll: new(false)}} {
				if picture := clipOf(t, s, card).Still(); sizeOf(t, picture, reading) == 0 {
					t.Errorf("%v: %q is parted:%s", s, card.Text, sketch(picture))
				}
			}
		}
	}
}

func TestANumberWiderThanTheScreenScrollsOnOneLine(t *testing.T) {
	clip := clipOf(t, render.Screen{Width: 64, Height: 48}, render.Card{Text: "123456789012345678 Wh"})
	if picture, _ := clip.Frame(0); clip.Length() == 0 || rig.Ink(picture).Dy() > 12 {
		t.Errorf("it stands still, or has several lines:%s", sketch(picture))
	}
}
