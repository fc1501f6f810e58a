package render_test

import (
	"bytes"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

// pen writes a few characters on one-bit glass, and gives their ink with a dark border.
type pen func(text string) *image.Gray

func cropped(img *image.Gray) *image.Gray {
	var ink image.Rectangle
	for y := range img.Rect.Dy() { // by rows, as most are dark and rig.Ink looks at every pixel
		if row := img.Pix[y*img.Stride:][:img.Stride]; bytes.Count(row, []byte{0}) < len(row) {
			ink = ink.Union(image.Rect(len(row)-len(bytes.TrimLeft(row, "\x00")), y, len(bytes.TrimRight(row, "\x00")), y+1))
		}
	}
	crop := image.NewGray(image.Rectangle{Max: ink.Inset(-1).Size()})
	for y := range ink.Dy() {
		copy(crop.Pix[crop.PixOffset(1, 1+y):][:ink.Dx()], img.Pix[img.PixOffset(ink.Min.X, ink.Min.Y+y):])
	}
	return crop
}

type writing struct {
	text string
	size int
	mono bool
	font *render.Font
}

// written spares drawing the same letters for each test. The tests that use it do not run in parallel.
var written = map[writing]*image.Gray{}

func penOfSize(t *testing.T, size int, mono bool, font *render.Font) pen {
	return func(text string) *image.Gray {
		key := writing{text, size, mono, font}
		if written[key] == nil {
			s := render.Screen{Width: min(size*(len([]rune(text))+1), 1024), Height: 2*size + 8, Font: font}
			written[key] = cropped(clipOf(t, s, render.Card{Text: text, Size: size, Mono: mono}).Still())
		}
		return written[key]
	}
}

// penOfLines writes on the rows of a screen, which have no height to spare.
func penOfLines(t *testing.T, s render.Screen) pen {
	return func(text string) *image.Gray {
		clip, err := s.Lines("", text)
		check.Must(t, err)
		return cropped(clip.Still())
	}
}

// everyFace tries each size up to 48, beyond which strokes are many pixels wide, and a few above.
func everyFace(t *testing.T, test func(t *testing.T, write pen, mono bool)) {
	t.Run("8-pixel lines", func(t *testing.T) { test(t, penOfLines(t, strip), false) })
	t.Run("16-pixel lines", func(t *testing.T) { test(t, penOfLines(t, usual), false) })
	for size := 8; size <= 180; size++ {
		if size > 48 && size%60 != 0 {
			continue
		}
		for _, mono := range []bool{false, true} {
			t.Run(fmt.Sprintf("size %d mono %t", size, mono), func(t *testing.T) { test(t, penOfSize(t, size, mono, nil), mono) })
		}
	}
}

// regions counts the patches of lit or dark pixels. Lit pixels hold together at their corners too.
func regions(img *image.Gray, lit bool) (count int) {
	unseen := make([]bool, len(img.Pix))
	for i, level := range img.Pix {
		unseen[i] = (level != 0) == lit
	}
	// fill takes a whole run of a row, and then what touches it above and below.
	var fill func(x, y int)
	fill = func(x, y int) {
		row, from, to := unseen[y*img.Stride:][:img.Stride], x, x
		for from > 0 && row[from-1] {
			from--
		}
		for to < len(row) && row[to] {
			to++
		}
		if clear(row[from:to]); lit {
			from, to = max(from-1, 0), min(to+1, len(row))
		}
		for _, y := range [...]int{y - 1, y + 1} {
			for x := from; x < to && y >= 0 && y < img.Rect.Dy(); x++ {
				if unseen[y*img.Stride+x] {
					fill(x, y)
				}
			}
		}
	}
	for i := range unseen {
		if unseen[i] {
			fill(i%img.Stride, i/img.Stride)
			count++
		}
	}
	return count
}

func pieces(img *image.Gray) int   { return regions(img, true) }
func counters(img *image.Gray) int { return regions(img, false) - 1 }

func sketch(img *image.Gray) string {
	var rows strings.Builder
	for i, level := range img.Pix {
		if i%img.Stride == 0 {
			rows.WriteByte('\n')
		}
		rows.WriteByte(".#"[level>>7])
	}
	return rows.String()
}

func expectCounts(t *testing.T, write pen, what string, count func(*image.Gray) int, wanted map[int]string) {
	t.Helper()
	for want, characters := range wanted {
		for _, r := range characters {
			if img := write(string(r)); count(img) != want {
				t.Errorf("%c has %d %s, not %d:%s", r, count(img), what, want, sketch(img))
			}
		}
	}
}

func TestDotsAndAccentsStayApart(t *testing.T) {
	everyFace(t, func(t *testing.T, write pen, mono bool) {
		expectCounts(t, write, "pieces", pieces, map[int]string{
			1: "abcdefghklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ123456789°-,()/",
			2: `ij!?:;="éèêñåčğżíÉÅŠİйЙάέήίόώạởừ`,
			3: "äöüïÄÖёЁї…ịệộ",
		})
		if !mono { // two marks side by side are wider than a column of the small faces
			expectCounts(t, write, "pieces", pieces, map[int]string{2: "Άبجخذزضظغفن", 3: "ếềểễốổấẫắẾ"})
		}
	})
}

func TestCountersStayOpen(t *testing.T) {
	everyFace(t, func(t *testing.T, write pen, _ bool) {
		expectCounts(t, write, "counters", counters, map[int]string{
			0: "cfhkmnrstuvxyzCEFGHKSUXZ12357изсшεηω",
			1: "abdegopqADOPR469°éöдяьюαδσρ",
			2: "B8вфθ",
		})
	})
}

// stems gives the widths of the strokes that cross most of a letter's rows.
func stems(img *image.Gray) (usual []int) {
	rows := map[string]int{}
	for row := range slices.Chunk(img.Pix[img.Stride:len(img.Pix)-img.Stride], img.Stride) {
		var widths []int
		for _, stroke := range bytes.FieldsFunc(row, func(r rune) bool { return r == 0 }) {
			widths = append(widths, len(stroke))
		}
		if rows[fmt.Sprint(widths)]++; rows[fmt.Sprint(widths)] > rows[fmt.Sprint(usual)] {
			usual = widths
		}
	}
	return usual
}

func TestStemsAreEven(t *testing.T) {
	everyFace(t, func(t *testing.T, write pen, mono bool) {
		words := []string{"nhuilm", "HUTIL"}
		if mono { // an m is thinner, to fit its column
			words[0] = "nhuil"
		}
		for _, word := range words {
			var widths []int
			for _, r := range word {
				widths = append(widths, stems(write(string(r)))...)
			}
			if slices.Max(widths)-slices.Min(widths) > slices.Min(widths)/8 {
				t.Errorf("the stems of %s are %v wide", word, widths)
			}
		}
	})
}

func TestLookAlikesDiffer(t *testing.T) {
	everyFace(t, func(t *testing.T, write pen, _ bool) {
		for _, group := range []string{"i l I 1 | !", "0 O o", "rn m", ". ,", ": ;", "5 S", "8 B", "e é è ê ë ě", "u ư ù ủ ũ ụ", "ế ề ể ễ ệ", "ấ ắ", "ậ ặ", "и й", "ב כ", "ד ר", "ה ח ת", "ب پ ت ث ن"} {
			var seen []string
			for text := range strings.FieldsSeq(group) {
				for _, other := range seen {
					if rig.Equal(write(text), write(other)) {
						t.Errorf("%s is drawn as %s:%s", text, other, sketch(write(text)))
					}
				}
				seen = append(seen, text)
			}
		}
		if zero, letter := write("0"), write("O"); pieces(zero)+counters(zero) == pieces(letter)+counters(letter) {
			t.Errorf("only its width tells 0 from O:%s", sketch(zero))
		}
		for _, word := range []string{"rn", "fi", "ft", "tt", "vv", "Ty", "-4", "ïï", "7.4"} {
			apart := 0
			for _, r := range word {
				apart += pieces(write(string(r)))
			}
			if img := write(word); pieces(img) != apart {
				t.Errorf("the letters of %s touch:%s", word, sketch(img))
			}
		}
	})
}
