package scene_test

import (
	"bytes"
	"fmt"
	"log/slog"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
)

func onLogStage(t *testing.T, panel string, test func(*stage)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) { test(slowStage(t, sim.NewAdaptor(), panel, 0x3C)) })
}

func (s *stage) showsRows(rows ...string) {
	s.t.Helper()
	time.Sleep(second)
	clip, err := s.rig.Screen().Lines(rows...)
	check.Must(s.t, err)
	if clip.Length() > 0 || !bytes.Equal(s.rig.Glass.Image().Pix, clip.Still().Pix) {
		s.t.Fatalf("want %q, but the glass shows\n%s", rows, s.rig.Glass)
	}
}

func TestTheLogReadsOutputHoweverItIsCut(t *testing.T) {
	for output, rows := range map[string][]string{
		"a\r\n\r\nb":            {"a", "", "b"},
		"1\n2\n3\n4\n5\n":       {"2", "3", "4", "5"},
		"100 of 200\rdone\r":    {"done"},
		"a\tb\x00 é\xff!x\b\n€": {"a b é\uFFFD!", "€"},
		"half \xe2\x82":         {"half"},
		"\x1b[1;31mred\x1b(B\x1b[m \x1b]8;;http://x\x1b\\link\x1b]0;title\a\x1b7": {"red link"},
		"a\x1b]never ends\nb":                              {"a", "b"},
		"Temperature of the gearboxes -12.5 C\n":           {"Temperature of the", "gearboxes -12.5 C"},
		strings.Repeat("Temperature-1234.5 ", 100) + "end": {"Temperature-1234.5", "Temperature-1234.5", "Temperature-1234.5", "Temperature-1234.5 end"},
		"123456" + strings.Repeat(" ", 316) + "W":          {"123456", "W"},
		strings.Repeat("x", 9000) + "\na\nb\nc\nd":         {"a", "b", "c", "d"},
	} {
		for _, piece := range []int{1, len(output)} {
			onLogStage(t, "aom12832a1", func(s *stage) {
				for i := 0; i < len(output); i += piece {
					fmt.Fprint(s, output[i:i+piece])
				}
				s.showsRows(rows...)
			})
		}
	}
}

func TestTheLogBreaksALongAddressAfterAPoint(t *testing.T) {
	onLogStage(t, "zjy004", func(s *stage) {
		s.Log("192.168.100.200")
		s.showsRows("192.168.100.", "200")
	})
}

func TestTheLogTakesThePlaceOfText(t *testing.T) {
	onLogStage(t, "aom12832a1", func(s *stage) {
		s.Log("one")
		s.Log("two")
		s.must(s.Show(text("Text")))
		s.after(second, text("Text"))
		fmt.Fprint(s, "open")
		s.Log("three")
		s.showsRows("one", "two", "three", "open")
		s.Clear()
		s.showsRows()
		s.Log("four")
		s.showsRows("four")
	})
}

func TestAFloodedLogNeverWaitsAndEndsOnTheNewest(t *testing.T) {
	onLogStage(t, "aom12832a1", func(s *stage) {
		began, logger := time.Now(), slog.New(slog.NewTextHandler(s, nil))
		for i := range 2000 {
			logger.Info("flood", "line", i)
		}
		fmt.Fprint(s, "a\nb\nc\nd\n")
		if waited := time.Since(began); waited > 0 {
			t.Errorf("writing waited %v", waited)
		}
		s.showsRows("a", "b", "c", "d")
		if sent := s.rig.Glass.Traffic().Bytes; sent > 4000 {
			t.Errorf("the flood took %d bytes", sent)
		}
	})
}

func TestANotificationDoesNotWaitForAHugeWrite(t *testing.T) {
	output := strings.Repeat("line\n", 1<<20) + "a\nb\nc\nd\n"
	for name, write := range map[string]func(*stage){"Write": func(s *stage) { fmt.Fprint(s, output) }, "Log": func(s *stage) { s.Log(output) }} {
		onLogStage(t, "aom12832a1", func(s *stage) {
			// Text that is shown twice within one write, and replaced by it each time, has had the lock in between.
			for try, replaced := 0, 0; replaced < 2; try++ {
				if try == 10 {
					t.Fatalf("%s never let another call in", name)
				}
				var written atomic.Bool
				s.must(s.Show(text("Text")))
				go func() { write(s); written.Store(true) }()
				for replaced = 0; replaced < 2 && !written.Load(); runtime.Gosched() {
					if s.Status().Text == "" {
						replaced++
						s.must(s.Show(text("Text")))
					}
				}
				synctest.Wait()
			}
			s.Log("e")
			s.showsRows("b", "c", "d", "e")
		})
	}
}

func TestALogStepSendsAboutOneRow(t *testing.T) {
	lines := []string{"Motors are ready", "battery: 12.4 V", "GPS has 7 satellites", "Going to the dock", "Left bumper hit", "WiFi -61 dBm"}
	for panel, most := range map[string]int{"zjy004": 160, "ssd1306-128x64": 300, "aom12832a1": 170} {
		onLogStage(t, panel, func(s *stage) {
			for i := range 20 {
				before := s.rig.Glass.Traffic().Bytes
				s.Log(lines[i%len(lines)])
				time.Sleep(second)
				if sent := s.rig.Glass.Traffic().Bytes - before; sent > most {
					t.Errorf("%s: line %d took %d bytes", panel, i, sent)
				}
			}
		})
	}
}

func BenchmarkALargeWriteToTheLog(b *testing.B) {
	s, output := scene.New(rig.Named("rb132").Build().OLED), []byte(strings.Repeat("battery: 12.4 V\n", 8<<20/16))
	b.SetBytes(int64(len(output)))
	for b.Loop() {
		_, _ = s.Write(output)
	}
}
