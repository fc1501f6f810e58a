package scene_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/inbound"
)

func TestANumberInAMessageCannotMakeWork(t *testing.T) {
	list := "[" + strings.Repeat("1,", 2000) + "1]"
	for _, c := range []struct{ template, message, complaint string }{
		{`{{ range $k, $v := . }}{{ end }}x`, "1778061783", "cannot range over the number"},
		{`{{ range $k, $v := . }}{{ $k }}{{ end }}`, "3", "cannot range over the number"},
		{`{{ range .n }}{{ end }}x`, `{"n": 1e30}`, "cannot range over the number"},
		{`{{ range . }}{{ range $ }}{{ range $ }}{{ end }}{{ end }}{{ end }}`, "999", "too long"},
		{`{{ $s := "ab" }}{{ range . }}{{ $s = print $s $s }}{{ end }}`, "60", "too long"},
		{`{{ range .n }}{{ $x := mul $.x $.x | div 7 }}{{ $x = mul $.x $.x }}{{ end }}`, `{"n": 1000, "x": 9e399}`, "too long"},
		{`{{ printf .f 1 | len }}`, `{"f": "` + strings.Repeat("%999[1]d", 10000) + `"}`, "too long"},
		{`{{ range . }}{{ $x := slice $ 1 }}{{ end }}`, list, "too long"},
	} {
		onStage(t, func(s *stage) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			said := fmt.Sprint(s.Feed("s", []byte(c.message)))
			runtime.ReadMemStats(&after)
			if spent := after.Mallocs - before.Mallocs; !strings.Contains(said, c.complaint) || spent > 200_000 {
				t.Errorf("%s made %d allocations, and said %.200s", c.template, spent, said)
			}
		}, scene.WithLivePage(scene.LivePage{ID: "p", Source: "s", Text: c.template}))
	}
	tryPages(t, []pageCase{
		{`{{ range .stars }}*{{ end }}`, `{"stars": 3}`, "***"}, {`{{ .v }}`, `{"v": 1e300}`, "1e300"},
		{`{{ $sum := 0 }}{{ range . }}{{ $sum = add . $sum }}{{ end }}{{ $sum }}`, list, "2001"},
	})
}

func TestABusyPageHoldsUpNoNotification(t *testing.T) {
	onStage(t, func(s *stage) {
		release := make(chan struct{})
		go s.Receive(inbound.Message{Topic: "s", Payload: []byte("21"), For: func(string) bool {
			<-release // in the middle of the pages' work
			return true
		}})
		synctest.Wait()
		s.must(s.Notify(text("Smoke!")))
		s.after(0, text("Smoke!"))
		close(release)
		s.after(time.Minute, text("21"))
	}, scene.WithLivePage(scene.LivePage{ID: "p", Source: "s", Text: "{{ . }}"}))
}

func TestAMessageThatCannotBeReadIsNotForAPageThatPicks(t *testing.T) {
	onStage(t, func(s *stage) {
		s.feed("z/#", "z/hall", `{"t": 21}`)
		for _, message := range []string{strings.Repeat("x", 480_000), "\x89PNG\xcf\xf0\xe8\xe2\xe5\xf2\xff\xfd\x81"} {
			if warnings := s.feed("z/#", "z/bridge", message); warnings != "[]" {
				t.Errorf("warned %s", warnings)
			}
		}
		s.after(0, text("21"))
	}, scene.WithLivePage(scene.LivePage{ID: "p", Source: "z/#", When: `{{ has "t" }}`, Text: "{{ .t }}"}))
}
