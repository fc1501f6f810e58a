package render_test

import (
	"image"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

func frameAt(clip *render.Clip, at time.Duration) *image.Gray {
	picture, _ := clip.Frame(at)
	return picture
}

// middle is the centre of a picture's light.
func middle(img *image.Gray) (x, y float64) {
	for i, level := range img.Pix {
		x, y = x+float64(i%img.Stride*int(level)), y+float64(i/img.Stride*int(level))
	}
	return x / float64(light(img)), y / float64(light(img))
}

func TestEachMoodLooksDifferentAndFillsThePanel(t *testing.T) {
	for _, s := range screens[:5] {
		seen := map[string]string{}
		for _, mood := range render.Faces() {
			face := clipOf(t, s, render.Card{Face: mood}).Still()
			if other, same := seen[string(face.Pix)]; same {
				t.Errorf("%v: %s looks like %s", s, mood, other)
			}
			seen[string(face.Pix)] = mood
			if ink := rig.Ink(face); 2*ink.Dx() < s.Width || mood == "neutral" && 5*ink.Dy() < 3*s.Height {
				t.Errorf("%v: %s fills only %v", s, mood, ink)
			}
			if soft := slices.ContainsFunc(face.Pix, func(level byte) bool { return level != 0 && level != 0xFF }); soft != s.Grey {
				t.Errorf("%v: %s has greys: %t", s, mood, soft)
			}
		}
	}
}

func TestEyesFollowTheLook(t *testing.T) {
	for _, s := range screens[:5] {
		for _, mood := range []string{"neutral", "happy", "angry"} {
			restX, restY := middle(clipOf(t, s, render.Card{Face: mood, Look: "centre"}).Still())
			for look, want := range map[string]image.Point{
				"left": {-1, 0}, "Right": {1, 0}, "up": {0, -1}, "down": {0, 1}, "up-left": {-1, -1}, "right_down": {1, 1},
			} {
				x, y := middle(clipOf(t, s, render.Card{Face: mood, Look: look}).Still())
				if want.X != 0 && (x-restX)*float64(want.X) < 2 || want.Y != 0 && (y-restY)*float64(want.Y) < 0.5 {
					t.Errorf("%v: %s eyes look %s by %.1f, %.1f", s, mood, look, x-restX, y-restY)
				}
			}
		}
	}
}

func TestEyesBlinkAndGlanceButMostlyRest(t *testing.T) {
	const watched = 30 * time.Second
	for _, s := range screens[:5] {
		for look, wantGlances := range map[string]bool{"": true, "center": false} {
			clip := clipOf(t, s, render.Card{Face: "neutral", Look: look})
			restX, _ := middle(clip.Still())
			pictures := frames(clip, watched)
			blinks := slices.ContainsFunc(pictures, func(p *image.Gray) bool { return 3*light(p) < light(clip.Still()) })
			glances := slices.ContainsFunc(pictures, func(p *image.Gray) bool {
				x, _ := middle(p)
				return max(x-restX, restX-x) > 3
			})
			if !blinks || glances != wantGlances || len(pictures) > 6*30 || clip.Length() > time.Second {
				t.Errorf("%v, look %q: blinks %t, glances %t, %d frames, length %v", s, look, blinks, glances, len(pictures), clip.Length())
			}
		}
	}
}

func TestAMoodEasesFromTheOneBefore(t *testing.T) {
	for _, s := range screens[:5] {
		for _, at := range []time.Duration{0, 1500 * time.Millisecond, 3500 * time.Millisecond, time.Hour} {
			before, next := clipOf(t, s, render.Card{Face: "sleepy"}), clipOf(t, s, render.Card{Face: "surprised", Look: "left"})
			eased := next.After(before, at)
			rig.Same(t, frameAt(eased, 0), frameAt(before, at))
			rig.Same(t, eased.Still(), next.Still())
			rig.Same(t, frameAt(eased, time.Second), frameAt(next, at+time.Second))
			if steps := slices.CompactFunc(frames(eased, time.Second/2), rig.Equal); len(steps) < 6 {
				t.Errorf("%v: the mood changes in %d steps", s, len(steps))
			}
		}
	}
	face, words := clipOf(t, usual, render.Card{Face: "happy"}), clipOf(t, usual, render.Card{Text: "Hi"})
	if face.After(words, 0) != face || words.After(face, 0) != words || face.After(nil, 0) != face {
		t.Error("a clip changed although only one of the two has a face")
	}
}

func TestAFaceThatIsSentAgainAndAgainLivesOn(t *testing.T) {
	const every = 100 * time.Millisecond
	card := render.Card{Face: "neutral", Text: "A caption that is long enough to scroll under the eyes, and then some more"}
	once := clipOf(t, usual, card)
	again := once
	for at := every; at < 8*time.Second; at += every {
		again = clipOf(t, usual, card).After(again, every)
		rig.Same(t, frameAt(again, 0), frameAt(once, at))
	}
}

func TestAFaceKeepsClearOfItsText(t *testing.T) {
	for _, s := range screens[:5] {
		caption := difference(clipOf(t, s, render.Card{Face: "dead", Text: "Hi"}).Still(), clipOf(t, s, render.Card{Face: "dead", Text: "No"}).Still())
		for _, mood := range render.Faces() {
			clip := clipOf(t, s, render.Card{Face: mood, Text: "Hi"})
			still := clip.Still()
			for _, picture := range frames(clip, 6*time.Second) {
				if moved := difference(picture, still); caption.Empty() || moved.Overlaps(caption) {
					t.Fatalf("%v: %s moves in %v, and its text is in %v", s, mood, moved, caption)
				}
			}
		}
	}
}

func TestAFaceLeavesTheBusMostlyFree(t *testing.T) {
	const watched, busBytesPerSecond = time.Minute, 400_000 / 9
	for name, mostPercent := range map[string]int{"aom12832a1": 3, "zjy004": 3, "rb132": 15, "n069": 2} {
		synctest.Test(t, func(t *testing.T) {
			r := rig.Named(name).Start(t)
			clip := clipOf(t, r.Screen(), render.Card{Face: "neutral"})
			before := r.Glass.Traffic().Bytes
			for _, picture := range frames(clip, watched) {
				check.Must(t, r.ShowImage(picture))
				r.Shows(t, picture)
			}
			perSecond := (r.Glass.Traffic().Bytes - before) / int(watched.Seconds())
			if t.Logf("%s: %d bytes a second", name, perSecond); 100*perSecond > mostPercent*busBytesPerSecond {
				t.Errorf("%s: that is above %d%% of a 400 kHz bus", name, mostPercent)
			}
		})
	}
}

func BenchmarkAMinuteOfFace(b *testing.B) {
	clip := clipOf(b, grey, render.Card{Face: "neutral"})
	for b.Loop() {
		frames(clip, time.Minute)
	}
}
