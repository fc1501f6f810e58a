package driver_test

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

const (
	prose = "The rover left the shed at dawn, followed the north fence as far as the gate, and found it open. " +
		"It waited there for six minutes, sent two pictures, and turned back with 41% of its battery left. "
	linePitch = 13
)

// writeLine uses a font from outside the project, so that the figures do not move with our own.
func writeLine(img *image.Gray, line int, text string) {
	pen := font.Drawer{Dst: img, Src: image.White, Face: basicfont.Face7x13, Dot: fixed.P(0, line*linePitch+11)}
	pen.DrawString(text)
}

func proseLine(n int) string { return strings.Repeat(prose, 2)[n*18%len(prose):][:18] }

func logLine(n int) string {
	return fmt.Sprintf("12:%02d %s", n%60, []string{"motor on", "gate open", "bump, left", "battery 41%", "idle"}[n*n%7%5])
}

// view cuts a frame out of a taller picture.
func view(screen render.Screen, tall *image.Gray, top int) *image.Gray {
	frame := image.NewGray(screen.Bounds())
	draw.Draw(frame, frame.Rect, tall, image.Pt(0, top), draw.Src)
	return frame
}

// rollingText moves lines of text up by step rows a frame, or down if step is negative.
func rollingText(screen render.Screen, line func(int) string, step int) []*image.Gray {
	rows := max(step, -step)
	tall := image.NewGray(image.Rect(0, 0, screen.Width, screen.Height+rows*framesPerWorkload))
	for n := range tall.Rect.Dy()/linePitch + 1 {
		writeLine(tall, n, line(n))
	}
	frames := make([]*image.Gray, framesPerWorkload)
	for i := range frames {
		frames[i] = view(screen, tall, i*rows)
	}
	if step < 0 {
		slices.Reverse(frames)
	}
	return frames
}

func underTitle(frames []*image.Gray) []*image.Gray {
	for _, frame := range frames {
		clear(frame.Pix[:linePitch*frame.Stride])
		writeLine(frame, 0, "Rover's diary")
	}
	return frames
}

type sequence struct {
	name   string
	frames []*image.Gray
}

func rollingSequences(screen render.Screen) []sequence {
	return []sequence{
		{"text, 1 row up", rollingText(screen, proseLine, 1)},
		{"text, 1 row down", rollingText(screen, proseLine, -1)},
		{"text, 3 rows up", rollingText(screen, proseLine, 3)},
		{"text under a title", underTitle(rollingText(screen, proseLine, 1))},
		{"log", rollingText(screen, logLine, linePitch)},
	}
}

// costOn is the mean cost of a frame on a listed panel, with refresh off.
func costOn(t *testing.T, name string, frames []*image.Gray, options ...driver.Option) (cost float64) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		r := rig.Named(name).Start(t, append(options, driver.WithRefresh(0))...)
		cost = meanCost(t, r.Glass, frames, r.ShowImage)
		r.Obeyed(t)
	})
	return cost
}

// TestRollingCost prints a table in docs/performance.md when run with -v.
func TestRollingCost(t *testing.T) {
	table := "| Panel | Sequence | With the start line | Without | Ratio |\n|---|---|--:|--:|--:|\n"
	for _, c := range []struct {
		panel             string
		oneRow, threeRows float64
		gain              float64 // under a title and for a log; with only two lines in view, there is none
	}{{"aom12832a1", 900, 1300, 1}, {"ssd1306-128x64", 900, 1300, 2.4}, {"sh1106-128x64", 900, 1300, 2.6}, {"rb132", 750, 1700, 3.4}} {
		for i, s := range rollingSequences(rig.Named(c.panel).Build().Screen()) {
			with, without := costOn(t, c.panel, s.frames), costOn(t, c.panel, s.frames, driver.WithoutHardwareScroll())
			turned := costOn(t, c.panel, s.frames, driver.WithRotation(180))
			table += fmt.Sprintf("| `%s` | %s | %.0f | %.0f | %.1f |\n", c.panel, s.name, with, without, without/with)
			if most := []float64{c.oneRow, c.oneRow, c.threeRows, without / c.gain, without / c.gain}[i]; with > most || i < 3 && turned > most {
				t.Errorf("%s on %s costs %.0f, and %.0f when turned; want at most %.0f", s.name, c.panel, with, turned, most)
			}
		}
	}
	if testing.Verbose() {
		fmt.Print(table)
	}
}

func TestAnEarlierRollDoesNotMakeLaterFramesDearer(t *testing.T) {
	for _, name := range []string{"aom12832a1", "ssd1306-128x64", "rb132"} {
		screen := rig.Named(name).Build().Screen()
		for _, later := range workloadNames() {
			for _, rolls := range []int{1, 5} {
				frames := slices.Concat(rollingText(screen, proseLine, 3)[:rolls+1], workload(t, later, screen)[:60])
				with, without := costOn(t, name, frames), costOn(t, name, frames, driver.WithoutHardwareScroll())
				if with > without {
					t.Errorf("%d rolls and then %s on %s cost %.0f, and %.0f without rolling", rolls, later, name, with, without)
				}
			}
		}
	}
}

func TestNoWrongRowIsSeenWhereThereAreHiddenRows(t *testing.T) {
	var setups []rig.Setup
	for _, name := range []string{"aom12832a1", "zjy004", "rb132", "ssd1306-72x40", "sh1107-128x64"} {
		setups = append(setups, rig.Named(name))
	}
	each(t, setups, func(t *testing.T, setup rig.Setup) {
		r := setup.Start(t, driver.WithMaxWrite(64))
		tall, top := rig.Noise(render.Screen{Width: r.Screen().Width, Height: 400, Grey: r.Screen().Grey}, 1), 100
		check.Must(t, r.ShowImage(view(r.Screen(), tall, top)))
		for _, step := range []int{1, 1, 3, -1, -7, 13, 8, 16, -15, 5, 16, 16, 11} {
			from, to := view(r.Screen(), tall, top), view(r.Screen(), tall, top+step)
			r.Glass.Watch(func(glass *image.Gray) {
				if !rig.Equal(glass, from) && !rig.Equal(glass, to) {
					t.Errorf("a step of %d from row %d showed a third picture", step, top)
				}
			})
			check.Must(t, r.ShowImage(to))
			time.Sleep(period / 4) // so that refreshes fall between the steps
			r.Glass.Watch(nil)
			r.Shows(t, to)
			top += step
		}
		r.Obeyed(t)
	})
}

func TestAStepLongerThanTheHiddenRowsPassesOnlyThroughWholePictures(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := rig.Named("rb132").Start(t)
		tall := rig.Noise(render.Screen{Width: 128, Height: 200, Grey: true}, 1)
		check.Must(t, r.ShowImage(view(r.Screen(), tall, 0)))
		r.Glass.Watch(func(glass *image.Gray) {
			if !bytes.Contains(tall.Pix, glass.Pix) {
				t.Error("the glass showed rows that do not belong together")
			}
		})
		check.Must(t, r.ShowImage(view(r.Screen(), tall, 70)))
		r.Glass.Watch(nil)
		r.Shows(t, r.Picture())
	})
}

// ticker changes eight rows from top on, in a picture that otherwise stands still.
func ticker(screen render.Screen, top int) []*image.Gray {
	frames := make([]*image.Gray, 40)
	for i := range frames {
		frames[i] = rig.Noise(screen, 0)
		copy(frames[i].Pix[top*screen.Width:][:8*screen.Width], rig.Noise(screen, uint64(i)).Pix)
	}
	return frames
}

// withMargins darkens four rows at the top and at the bottom, which lets the start line go to any line of a page.
func withMargins(frames []*image.Gray) []*image.Gray {
	for _, frame := range frames {
		clear(frame.Pix[:4*frame.Stride])
		clear(frame.Pix[len(frame.Pix)-4*frame.Stride:])
	}
	return frames
}

// strayRows counts the rows of the glass with a pixel that neither picture has.
func strayRows(glass, from, to *image.Gray) int {
	rows := map[int]bool{}
	for i, pixel := range glass.Pix {
		if pixel != from.Pix[i] && pixel != to.Pix[i] {
			rows[i/glass.Stride] = true
		}
	}
	return len(rows)
}

func showWithOneStrayRowAtMost(t *testing.T, r rig.Rig, to *image.Gray) {
	t.Helper()
	from := r.Picture()
	r.Glass.Watch(func(glass *image.Gray) {
		if n := strayRows(glass, from, to); n > 1 {
			t.Errorf("%d stray rows were seen", n)
		}
	})
	check.Must(t, r.ShowImage(to))
	r.Glass.Watch(nil)
	r.Shows(t, to)
}

func TestBusyRowsAreMovedIntoOnePageWithOneStrayRowAtMost(t *testing.T) {
	setups := []rig.Setup{rig.Named("aom12832a1"), {Panel: panel.Custom(panel.SSD1306, 100, 28)}, {Panel: panel.Custom(panel.SH1106, 96, 16)}}
	each(t, setups, func(t *testing.T, setup rig.Setup) {
		r := setup.Start(t, driver.WithRefresh(0))
		for _, top := range []int{1, 5, 2, 0, 7, 3, 6, 4} {
			frames := ticker(r.Screen(), top)
			if r.Screen().Height == 32 { // here alone, the old and the new place share lines of RAM
				frames = append(frames, withMargins(ticker(r.Screen(), 8+top))...)
			}
			for _, to := range frames {
				showWithOneStrayRowAtMost(t, r, to)
			}
			if cost, onePage := meanCost(t, r.Glass, frames[len(frames)-5:], r.ShowImage), float64(9*r.Screen().Width); cost > 1.2*onePage {
				t.Errorf("rows from %d cost %.0f, and the bytes of one page %.0f", top, cost, onePage)
			}
		}
		r.Obeyed(t)
	})
}

func TestANewPageDoesNotMakeAPictureJumpThatNeverScrolled(t *testing.T) {
	noise := workload(t, "noise", rig.Named("aom12832a1").Build().Screen())[:5]
	atLineZero := costOn(t, "aom12832a1", noise)
	synctest.Test(t, func(t *testing.T) {
		r := rig.Named("aom12832a1").Start(t, driver.WithRefresh(0))
		for _, tops := range [][]int{{1, 5}, {2, 7}, {3}, {6, 4}} {
			var frames []*image.Gray
			for _, top := range tops {
				frames = append(frames, withMargins(ticker(r.Screen(), 8+top))...)
			}
			for _, to := range append(frames, noise...) {
				showWithOneStrayRowAtMost(t, r, to)
			}
			if cost := meanCost(t, r.Glass, noise, r.ShowImage); cost > 1.05*atLineZero { // inside a page, they would cost a quarter more
				t.Errorf("whole pictures now cost %.0f, and %.0f at line 0", cost, atLineZero)
			}
		}
	})
}

func TestAPictureIsNotMovedWhereRefreshesWouldEatTheGain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := rig.Named("aom12832a1").Start(t)
		registers := r.Glass.Registers()
		for _, frame := range ticker(r.Screen(), 4) {
			check.Must(t, r.ShowImage(frame))
			time.Sleep(2 * period)
			if r.Glass.Registers() != registers {
				t.Fatal("the start line moved")
			}
		}
	})
}

func TestAShiftOfAnyLengthIsFound(t *testing.T) {
	for _, name := range []string{"ssd1306-128x64", "ssd1327-128x128"} {
		screen := rig.Named(name).Build().Screen()
		tall := rig.Noise(render.Screen{Width: 128, Height: 3 * screen.Height, Grey: screen.Grey}, 1)
		for step := -screen.Height * 2 / 3; step < screen.Height*2/3; step += 3 {
			frames := []*image.Gray{view(screen, tall, screen.Height), view(screen, tall, screen.Height+step)}
			rows := float64(max(step, -step) + 12) // with parts of pages, and commands
			most := costOn(t, name, frames, driver.WithoutHardwareScroll()) * rows / float64(screen.Height)
			if cost := costOn(t, name, frames); cost > most {
				t.Errorf("%d rows on %s cost %.0f, want at most %.0f", step, name, cost, most)
			}
		}
	}
}

func TestTheStartLineMovesOnlyWhereItIsKnownToWork(t *testing.T) {
	moves := func(t *testing.T, setup rig.Setup, options ...driver.Option) bool {
		r := setup.Start(t, options...)
		registers := r.Glass.Registers()
		for _, frame := range rollingText(r.Screen(), proseLine, 2)[:4] {
			check.Must(t, r.ShowImage(frame))
			r.Shows(t, frame)
		}
		return r.Glass.Registers() != registers
	}
	each(t, firstBuses(panel.All()), func(t *testing.T, setup rig.Setup) {
		// The SH1107's start line moves a square glass sideways.
		still := []string{"hp12832", "n069", "sh1107-128x128"}
		if got := moves(t, setup); got == slices.Contains(still, setup.Panel.Name) {
			t.Errorf("the start line moved: %t", got)
		}
		if moves(t, setup, driver.WithoutHardwareScroll()) {
			t.Error("the start line moved against the option")
		}
	})
	synctest.Test(t, func(t *testing.T) {
		if !moves(t, rig.Setup{Panel: panel.Custom(panel.SSD1306, 100, 44, 0x40)}) {
			t.Error("a panel of odd size did not roll")
		}
		if moves(t, rig.Setup{Panel: panel.Custom(panel.SSD1306, 128, 64, 0xA3, 16, 48)}) {
			t.Error("a panel with a fixed scroll area rolled")
		}
	})
}

func TestHiddenRowsAreTrustedNoLongerThanVisibleOnes(t *testing.T) {
	each(t, []rig.Setup{rig.Named("aom12832a1"), rig.Named("rb132")}, func(t *testing.T, setup rig.Setup) {
		r := setup.Start(t)
		frames := rollingText(r.Screen(), proseLine, 3)
		play(t, frames[:60], r.ShowImage)
		r.Glass.Inject(sim.ScrambledRAM)
		r.Glass.InjectCommands(0xA1, 0x55) // moves either chip's start line
		time.Sleep(period + time.Second)
		r.Shows(t, frames[59])
		for _, frame := range frames[60:] {
			check.Must(t, r.ShowImage(frame))
			r.Shows(t, frame)
		}
		check.Must(t, r.Reset())
		r.Shows(t, r.Picture())
	})
}
