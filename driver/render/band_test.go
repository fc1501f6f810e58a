package render_test

import (
	"bytes"
	"image"
	"image/png"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

var banded = []render.Screen{
	{Width: 128, Height: 64, TopBand: 16}, {Width: 128, Height: 64, BottomBand: 16},
	{Width: 128, Height: 32, TopBand: 16}, {Width: 128, Height: 32, BottomBand: 12},
	{Width: 64, Height: 48, TopBand: 10}, {Width: 128, Height: 96, Grey: true, BottomBand: 24},
}

// firstBelowGap is the first row of the lower colour.
func firstBelowGap(s render.Screen) int {
	if s.TopBand > 0 {
		return s.TopBand
	}
	return s.Height - s.BottomBand
}

func lightIn(img *image.Gray, from, to int) int {
	return light(&image.Gray{Pix: img.Pix[from*img.Stride : to*img.Stride]})
}

func randomCard(r *rand.Rand) render.Card {
	texts := []string{"8", "21.5°C", "Door open", "Ångström gjy\nÉté", "你好 こんにちは", "a\tb\ncc\tdd", "192.168.100.200",
		strings.Repeat("Going by jumpy ", 4), strings.Repeat("Long paragraph, going on. ", 12)}
	pick := func(oneIn int, from ...string) string {
		if r.IntN(oneIn) > 0 {
			return ""
		}
		return from[r.IntN(len(from))]
	}
	c := render.Card{Text: pick(2, texts...), Title: pick(3, texts...), Icon: pick(4, "robot", "alert"), Face: pick(6, render.Faces()...),
		QR: pick(8, "http://a.lan"), Mono: r.IntN(8) == 0, Scroll: []*bool{nil, nil, new(true), new(false)}[r.IntN(4)], Size: []int{0, 0, 0, 8, 14, 40}[r.IntN(6)]}
	if r.IntN(4) == 0 {
		c.Progress = new(100 * r.Float64())
	}
	if r.IntN(5) == 0 {
		c.Chart = []float64{1, 9, -3, 4}
	}
	for range r.IntN(2) * r.IntN(9) {
		row := render.Row{Icon: pick(3, "robot"), Label: pick(1, texts...), Value: pick(2, texts[:7]...)}
		if r.IntN(3) == 0 {
			row.Progress = new(100.0)
		}
		if r.IntN(6) == 0 {
			row.Chart = &render.RowChart{Values: []float64{3, 1, 2}}
		}
		c.Rows = append(c.Rows, row)
	}
	return c
}

func TestNothingOnACardCrossesTheGap(t *testing.T) {
	r := rand.New(rand.NewPCG(16, 64))
	for i := range 600 {
		s := banded[i%len(banded)]
		card, _ := s.Salvage(randomCard(r))
		clip, gap := clipOf(t, s, card), firstBelowGap(s)
		for range 12 {
			at, shift := time.Duration(r.IntN(20000))*time.Millisecond, r.IntN(4)
			rest, _ := clip.Frame(at)
			moved, _ := clip.Shifted(shift).Frame(at)
			if lightIn(rest, gap-1, gap) > 0 || lightIn(moved, 0, gap) != lightIn(rest, 0, gap) {
				t.Fatalf("%+v crosses the gap of %+v at %v, with shift %d", card, s, at, shift)
			}
		}
	}
}

func TestTheBandHoldsTheTitleOrFirstRowAndNothingElse(t *testing.T) {
	rows := func(first, second string) render.Card {
		return render.Card{Rows: []render.Row{{Label: "A", Value: first}, {Label: "B", Value: second}}}
	}
	for _, s := range append(banded, render.Screen{Width: 128, Height: 32, TopBand: 8}) {
		band := image.Rect(0, 0, s.Width, s.TopBand)
		if s.BottomBand > 0 {
			band = image.Rect(0, s.Height-s.BottomBand, s.Width, s.Height)
		}
		for _, cards := range [][3]render.Card{
			{{Title: "Egg", Text: "1"}, {Title: "Jay", Text: "1"}, {Title: "Egg", Text: "2"}},
			{rows("1", "2"), rows("3", "2"), rows("1", "3")},
		} {
			draw := func(i int) *image.Gray { return clipOf(t, s, cards[i]).Shifted(2).Still() }
			if head, rest := difference(draw(0), draw(1)), difference(draw(0), draw(2)); head.Empty() || !head.In(band) || rest.Empty() || rest.Overlaps(band) {
				t.Errorf("on %+v the head of %+v is at %v, and the rest at %v", s, cards[0], head, rest)
			}
		}
	}
}

func TestEachLineKeepsToOneColour(t *testing.T) {
	for _, s := range append(banded, render.Screen{Width: 128, Height: 64, TopBand: 8}, render.Screen{Width: 128, Height: 64, TopBand: 20}) {
		for i := range s.LineCount() {
			clip, err := s.Lines(append(make([]string, i), "Ågjy|_ 你")...)
			check.Must(t, err)
			gap, atRest := firstBelowGap(s), rig.Ink(clip.Still())
			if ink := atRest.Union(rig.Ink(clip.Shifted(2).Still())); ink.Empty() || ink.Min.Y < gap && ink.Max.Y > gap {
				t.Errorf("line %d of %+v is at %v", i+1, s, ink)
			}
		}
	}
}

func TestABandLeavesAPictureAsItIs(t *testing.T) {
	var file bytes.Buffer
	check.Must(t, png.Encode(&file, still(t, usual, "88")))
	for _, s := range banded[:2] {
		card := render.Card{Image: file.Bytes()}
		if changed := difference(clipOf(t, s, card).Still(), clipOf(t, usual, card).Still()); !changed.Empty() {
			t.Errorf("%+v changes %v", s, changed)
		}
		card.Title = "Seen"
		if gap := firstBelowGap(s); lightIn(clipOf(t, s, card).Still(), gap-1, gap) > 0 {
			t.Errorf("a picture with a title crosses the gap of %+v", s)
		}
	}
}

func TestTheTestCardHasABorderRoundEachColourAndNothingAcrossTheGap(t *testing.T) {
	for _, s := range banded {
		card, err := s.TestCard()
		check.Must(t, err)
		gap, whole := firstBelowGap(s), lightIn(card, 0, 1)
		if lightIn(card, gap-2, gap-1) != whole || lightIn(card, gap-1, gap) != 0 || lightIn(card, gap, gap+1) != whole || rig.Ink(card) != s.Bounds() {
			t.Errorf("%+v:%s", s, sketch(card))
		}
	}
}
