package widget

import (
	"image"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/oledbot/oledbot/driver/render/internal/canvas"
	"github.com/oledbot/oledbot/driver/render/internal/text"
	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

func TestTheEndsOfAScaleAreShort(t *testing.T) {
	for want, values := range map[string][2]float64{
		"21.0 21.1": {21, 21.1}, "-412 200": {-412, 200}, "18.2 23.9": {18.234, 23.871}, "21.4 22.0": {21.399999618530273, 22},
		"0 1234": {0, 1234}, "15k 250k": {15000, 250000}, "0.3 0.3": {0.3, 0.30000000000000004}, "0.001 0.004": {0.001, 0.004},
		"0 0": {}, "1013.2 1013.4": {1013.2, 1013.4}, "-1 900": {-0.01, 900}, "1e+30 2e+30": {1e30, 2e30},
	} {
		if low, high := (Limits{}).fit(values[0], values[1]).roundings()[0].labels(); low+" "+high != want {
			t.Errorf("%v: got %s %s, want %s", values, low, high, want)
		}
	}
}

func TestLabelsAreTheEndsOfAScaleThatHoldsTheValues(t *testing.T) {
	letters := strings.NewReplacer("k", "e3", "M", "e6", "G", "e9", "T", "e12")
	rapid.Check(t, func(t *rapid.T) {
		least := float64(rapid.IntRange(-1e6, 1e6).Draw(t, "least")) * math.Pow10(rapid.IntRange(-4, 4).Draw(t, "power"))
		most := least + float64(rapid.IntRange(1, 1e6).Draw(t, "span"))*max(math.Abs(least), 1)/1e6
		slack := (most - least) / 500
		for _, s := range (Limits{}).fit(least, most).roundings() {
			low, high := s.labels()
			readLow, _ := strconv.ParseFloat(letters.Replace(low), 64)
			readHigh, _ := strconv.ParseFloat(letters.Replace(high), 64)
			if low == high || readLow != s.low || readHigh != s.high || s.low > least+slack || s.high < most-slack {
				t.Fatalf("%v to %v is drawn on %v, and labelled %s to %s", least, most, s, low, high)
			}
		}
	})
}

func TestAnyChartStaysInItsArea(t *testing.T) {
	var family typeface.Family
	number := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-9, 9), rapid.SampledFrom([]float64{0, math.MaxFloat64, -math.MaxFloat64, 5e-324}))
	rapid.Check(t, func(t *rapid.T) {
		c := Chart{Values: rapid.SliceOfN(number, 1, 200).Draw(t, "values"), Bars: rapid.Bool().Draw(t, "bars")}
		c.Gaps = rapid.SliceOf(rapid.IntRange(0, len(c.Values)-1)).Draw(t, "gaps")
		c.Limits = Limits{rapid.Ptr(number, true).Draw(t, "min"), rapid.Ptr(number, true).Draw(t, "max")}
		on, _ := canvas.New(image.Rect(0, 0, 140, 50), text.Setter{Family: &family})
		area := image.Rect(4, 4, rapid.IntRange(4, 132).Draw(t, "right"), rapid.IntRange(4, 44).Draw(t, "bottom"))
		c.Draw(on, area)
		for i, level := range on.Base.Pix {
			if at := image.Pt(i%on.Base.Stride, i/on.Base.Stride); level != 0 && !at.In(area) {
				t.Fatalf("%v is lit, outside %v", at, area)
			}
		}
	})
}
