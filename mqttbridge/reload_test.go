package mqttbridge_test

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/mqttbridge"
)

func livePages(pages ...scene.LivePage) (options []mqttbridge.Option) {
	for _, p := range pages {
		options = append(options, mqttbridge.WithScene(scene.WithLivePage(p)))
	}
	return options
}

func (h *house) reload(options ...mqttbridge.Option) *house {
	h.t.Helper()
	h.options = options
	check.Must(h.t, h.bridge.Reconfigure(append(stillPages(), options...)...))
	h.wait(learnTime)
	return h
}

func TestAnUnchangedFileChangesNothing(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(_ *testing.T, h *house) {
		h.start(livePages(
			scene.LivePage{ID: "power", Source: "tele/washer/+", When: "{{ .W }}", Text: "{{ .W }} W"},
			scene.LivePage{ID: "alarm", Source: "tele/washer/+", Text: `{{ if eq . "Offline" }}Gone{{ end }}`},
		)...)
		h.retain("tele/washer/SENSOR", `{"W": 1}`)
		h.send("tele/washer/SENSOR", `{"W": 412}`)
		h.retain("tele/washer/LWT", "Offline")
		h.wait(learnTime)
		h.showsInTurn("412 W", "Gone")
		h.reload(h.options...).reload(h.options...).showsInTurn("412 W", "Gone")
	})
}

func TestAnEditedWhenFindsARetainedValueBehindManyOthers(t *testing.T) {
	t.Parallel()
	room := func(name string) []mqttbridge.Option {
		return livePages(scene.LivePage{ID: "a", Source: "z/+", When: `{{ eq .room "` + name + `" }}`, Text: "{{ .t }}"})
	}
	inEveryHouse(t, func(_ *testing.T, h *house) {
		h.start(room("hall")...).retain("z/attic", `{"room": "attic", "t": 31}`)
		h.wait(learnTime)
		for i := range 300 {
			h.send(fmt.Sprint("z/plug", i), `{"room": "`+strings.Repeat("x", 8000)+`"}`)
		}
		h.wait(3 * learnTime)
		h.reload(room("attic")...).showsInTurn("31")
	})
}

func TestAHalfWrittenFileLosesNoMessage(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(t *testing.T, h *house) {
		whole := []mqttbridge.Option{page("a", "A {{ . }}"), page("b", "B {{ . }}"), page("c", "C {{ . }}")}
		h.start(whole...).send("b", "1")
		h.send("c", "1")
		h.wait(learnTime)
		check.Must(t, h.bridge.Reconfigure(whole[0]))
		h.send("c", "2")
		h.wait(300 * time.Millisecond)
		h.reload(whole...).showsInTurn("--", "B 1", "C 2")
	})
}

func TestAFilterThatReturnsNoticesWhatHappenedMeanwhile(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(_ *testing.T, h *house) {
		pages := []mqttbridge.Option{page("same/+", "Same {{ . }}"), page("changed/+", "Changed {{ . }}"), page("deleted/+", "Deleted {{ . }}")}
		h.start(pages...)
		for _, topic := range []string{"same/a", "changed/a", "changed/b", "deleted/a"} {
			h.retain(topic, "1")
		}
		h.wait(learnTime)
		h.reload().wait(10 * time.Second)
		h.retain("changed/a", "2")
		h.retain("deleted/a", "")
		h.reload(pages...).showsInTurn("Same 1", "Changed 2", "--")
	})
}

func TestAPageWithWhenIgnoresWhatItCannotRead(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		picky := livePages(scene.LivePage{ID: "a", Source: "z/#", When: "{{ .t }}", Text: "{{ .t }}"})
		h.start(append(picky, page("all", "All {{ . }}"), mqttbridge.WithMaxMessage(500_000))...).send("z/hall", `{"t": 21}`)
		for _, payload := range []string{strings.Repeat("x", 480_000), strings.Repeat("x", 600_000), "\x89PNG\x00\x01\xff"} {
			h.send("z/bridge", payload)
		}
		h.wait(learnTime)
		h.showsInTurn("21", "--")
		h.heard(base+"error", 0)
		h.send("all", strings.Repeat("x", 600_000))
		h.hears(base+"error", "above the limit")
	})
}

func TestACheckedBridgeLeavesNothingOnTheDisplay(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(t *testing.T, h *house) {
		h.start(page("a", "{{ . }}"))
		trialLog := &logBook{}
		check.Must(t, mqttbridge.New(h.oled, "broker", trialLog.option()).Check())
		h.reload(h.options...).bridge.Publish(scene.EventWarning, "odd")
		h.wait(time.Second)
		if h.logged("odd", 1); trialLog.String() != "" {
			t.Errorf("the trial still listens: %s", trialLog)
		}
	})
}

// somePage is a page and its rows.
type somePage struct {
	scene.LivePage
	Rows []scene.LiveRow
}

func withPages(pages []somePage) (options []mqttbridge.Option) {
	for _, p := range pages {
		options = append(options, mqttbridge.WithScene(scene.WithLiveRows(p.LivePage, p.Rows...)))
	}
	return options
}

// randomPages always begins with a chart of z/+ in some form. A message that no filter
// brought and the broker does not retain cannot be told, and neither can its history.
func randomPages(random *rand.Rand) []somePage {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	follow := func() (source, when string, staleAfter time.Duration) {
		if source = pick("z/+", "z/#", "z/a", "z/b", "+/c", "y/a", "y/b"); source[0] != 'y' { // nor can its age
			staleAfter = time.Duration(random.IntN(2)) * 10 * time.Minute
		}
		return source, pick("", "", `{{ eq .room "a" }}`, `{{ eq .room "b" }}`), staleAfter
	}
	chart := somePage{LivePage: scene.LivePage{ID: pick("chart", "renamed"), Title: pick("", "Title"), ChartSpan: 30 * time.Minute}}
	if style := render.ChartStyle(pick("line", "bars")); random.IntN(2) == 0 {
		chart.Source, chart.Field, chart.ShowChart, chart.ChartStyle = "z/+", "v", true, style
	} else {
		chart.Rows = []scene.LiveRow{{Source: "z/+", Field: "v", ShowChart: true, ChartStyle: style}}
	}
	pages := []somePage{chart}
	for i := range 1 + random.IntN(4) {
		p := somePage{LivePage: scene.LivePage{ID: fmt.Sprint("p", i)}}
		p.Source, p.When, p.StaleAfter = follow()
		if random.IntN(2) == 0 {
			p.Text = pick("{{ .v }}", "{{ .room }} {{ .v }}")
		} else {
			own := scene.LiveRow{Label: "Own", Field: "v", ShowProgress: true, Max: new(3.0)}
			own.Source, own.When, own.StaleAfter = follow()
			own.StaleAfter = cmp.Or(own.StaleAfter, -1)
			p.Rows = []scene.LiveRow{{Label: "{{ .room }}", Value: "{{ .v }}"}, own}
		}
		pages = append(pages, p)
	}
	return pages
}

// turnTo turns the pages until one is on screen. It always takes the same time.
func (h *house) turnTo(id string) {
	for range h.bridge.Scene().Status().Pages {
		if h.bridge.Scene().Status().Page != id {
			h.bridge.Scene().Next()
		}
		h.wait(100 * time.Millisecond)
	}
}

func TestAfterAReloadTheScreenIsAsIfTheNewPagesHadAlwaysBeenThere(t *testing.T) {
	t.Parallel()
	inEverySeededHouse(t, 8, compareWithTwin)
}

func compareWithTwin(t *testing.T, h *house, random *rand.Rand) {
	topics := []string{"z/a", "z/b", "z/c", "y/a", "y/b"}
	publish := func(topic string, retain bool) {
		// A topic keeps its room and its keys, so that its last message tells all.
		payload := fmt.Sprintf(`{"room": %q, "v": %d}`, topic[2:], random.IntN(4))
		if random.IntN(8) == 0 {
			payload = ""
		}
		t.Logf("%s %s, retained: %t", topic, payload, retain)
		h.locked(func() { h.route(topic, payload, retain) })
	}
	for _, topic := range topics {
		if random.IntN(2) == 0 && !h.habits.noWildcardReplay {
			publish(topic, true)
		}
	}
	pages, final := randomPages(random), randomPages(random)
	t.Logf("from %+v\nto %+v", pages, final)
	twin, launched := newHouse(t, h.broker, "twin"), make(chan error)
	go func() { launched <- twin.launch(withPages(final)...) }() // at the same moment, so that their charts line up
	check.Must(t, h.launch(withPages(pages)...), <-launched)
	h.wait(2 * learnTime)
	for range 20 {
		switch step := random.IntN(10); {
		case step < 6:
			topic := topics[random.IntN(len(topics))]
			publish(topic, topic[0] == 'y' || random.IntN(2) == 0)
			h.wait(time.Duration(random.IntN(1500)) * time.Millisecond)
		case step < 9:
			edited := randomPages(random)
			if random.IntN(2) == 0 {
				edited = slices.Clone(final[:1+random.IntN(len(final))])
			}
			t.Logf("reload %+v", edited)
			check.Must(t, h.bridge.Reconfigure(append(stillPages(), withPages(edited)...)...))
			h.wait(time.Duration(random.IntN(3000)) * time.Millisecond)
		default:
			t.Log("a long wait")
			h.wait(7 * time.Minute)
		}
	}
	h.reload(withPages(final)...).wait(learnTime)
	for _, p := range final {
		h.turnTo(p.ID)
		twin.turnTo(p.ID)
		if h.bridge.Scene().Status().Page != p.ID || !bytes.Equal(h.glass.Image().Pix, twin.glass.Image().Pix) {
			t.Errorf("%s shows\n%s\nwant\n%s", p.ID, h.glass, twin.glass)
		}
	}
}
