//go:build unix

package integration

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	xdraw "golang.org/x/image/draw"

	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/mqttbridge"
)

var redraw = flag.Bool("redraw", false, "save the pictures of docs/recipes.md")

// feed gives a message to each source that it matches, as a broker would.
func (b *bench) feed(topic, message string) {
	b.t.Helper()
	for _, filter := range b.bridge.Scene().Sources() {
		pattern := strings.NewReplacer(`\+`, `[^/]+`, `/#`, `(/.*)?`).Replace(regexp.QuoteMeta(filter))
		if regexp.MustCompile("^" + pattern + "$").MatchString(topic) {
			_, err := b.bridge.Scene().FeedFrom(filter, topic, []byte(message))
			check.Must(b.t, err)
		}
	}
}

func configured(t *testing.T, yaml string) *bench {
	t.Helper()
	c, err := config.Parse([]byte(yaml), nil)
	check.Must(t, err)
	c.Displays[0].BridgeOptions = append(c.Displays[0].BridgeOptions, mqttbridge.WithScene(scene.WithPixelShift(0)))
	return onBench(t, c.Displays[0])
}

// recipe is a section of docs/recipes.md. Each message is a topic, a space and a payload.
type recipe struct {
	name, yaml      string
	online, offline string
	readings        []string
	recipeCards
}

// recipeCards are what a recipe must show, less its chart. It is waiting once it is back but has not yet reported.
type recipeCards struct{ working, gone, waiting render.Card }

func cardsOfRecipes() map[string]recipeCards {
	texts := func(working render.Card) recipeCards {
		return recipeCards{working, render.Card{Title: working.Title, Text: "offline"}, render.Card{Title: working.Title, Text: "--"}}
	}
	rows := func(title string, working ...render.Row) recipeCards {
		all := func(value string) render.Card {
			card := render.Card{Title: title}
			for _, row := range working {
				card.Rows = append(card.Rows, render.Row{Icon: row.Icon, Label: row.Label, Value: value})
			}
			return card
		}
		return recipeCards{render.Card{Title: title, Rows: working}, all("offline"), all("--")}
	}
	return map[string]recipeCards{
		"Zigbee2MQTT": rows("Kitchen", render.Row{Icon: "thermometer", Value: "21.5°C"}, render.Row{Icon: "water-percent", Value: "48%"}),
		"Tasmota":     texts(render.Card{Title: "Washer", Text: "412 W", Progress: new(20.6)}),
		"Shelly":      rows("Heater", render.Row{Label: "Relay", Value: "ON"}, render.Row{Label: "Power", Value: "950 W"}),
		"rtl_433":     texts(render.Card{Title: "Garden", Text: "-2.5°C"}),
		"ESPHome":     rows("Garden", render.Row{Label: "Soil", Value: "42%", Progress: new(42.3)}, render.Row{Label: "Air", Value: "--°C"}),
		"OctoPrint": rows("", render.Row{Label: "Printer", Value: "Printing"},
			render.Row{Label: "Done", Value: "42%", Progress: new(42.0)}, render.Row{Label: "Left", Value: "24 min"}),
		"A robot": texts(render.Card{Face: "happy", Text: "81%"}),
	}
}

func readRecipes(t *testing.T) map[string]recipe {
	t.Helper()
	recipes, cards := map[string]recipe{}, cardsOfRecipes()
	section := regexp.MustCompile("(?s)\n## ([^\n]+)\n.*?```yaml\n(.*?)```\n\n```text\n(.*?)\n```")
	for _, parts := range section.FindAllStringSubmatch(readDoc(t, "docs/recipes.md"), -1) {
		name, lines := parts[1], strings.Split(parts[3], "\n")
		last := len(lines) - 1
		recipes[name] = recipe{name, parts[2], lines[0], lines[last], lines[1:last], cards[name]}
	}
	if len(recipes) != len(cards) {
		t.Fatalf("the manual has %d recipes", len(recipes))
	}
	return recipes
}

// sentNow splits a message, and moves the Unix time that the manual uses to the present.
func sentNow(message string) (topic, payload string) {
	topic, payload, _ = strings.Cut(message, " ")
	return topic, strings.ReplaceAll(payload, "1778061783", fmt.Sprint(time.Now().Unix()))
}

// withChart adds runs of points, each a count and a value. 0 stands for a gap.
func withChart(card render.Card, runs ...float64) render.Card {
	for run := range slices.Chunk(runs, 2) {
		for range int(run[0]) {
			if card.Chart = append(card.Chart, run[1]); run[1] == 0 {
				card.ChartGaps = append(card.ChartGaps, len(card.Chart)-1)
			}
		}
	}
	return card
}

func TestEachRecipeIsRightAsTimePasses(t *testing.T) {
	t.Parallel()
	for name, r := range readRecipes(t) {
		if name == "rtl_433" { // a point is 28 s, and the messages come five minutes apart
			r.working = withChart(r.working, 85, 0, 10, 1.2, 11, -0.4, 22, -2.5)
			r.gone = withChart(r.gone, 42, 0, 10, 1.2, 11, -0.4, 21, -2.5, 44, 0)
		}
		synctest.Test(t, func(t *testing.T) {
			b := configured(t, r.yaml)
			b.feed(sentNow(r.online))
			for _, reading := range r.readings {
				b.feed(sentNow(reading))
				b.wait(5 * time.Minute)
			}
			// The poster is the glass, but for a face's blinks and glances.
			working := b.bridge.Scene().Poster()
			if !bytes.Equal(working.Pix, b.picture(r.working)) {
				t.Errorf("%s at work shows\n%s", name, b.glass)
			}
			b.feed(sentNow(r.offline))
			b.wait(20*time.Minute + time.Second)
			if b.expect(name+" offline", b.picture(r.gone)); *redraw {
				savePair(t, "../docs/pictures/recipe-"+strings.ToLower(strings.ReplaceAll(name, " ", "-"))+".png", working, b.glass.Image())
			}
		})
	}
}

func savePair(t *testing.T, path string, pair ...*image.Gray) {
	t.Helper()
	const zoom, margin = 2, 8
	size := pair[0].Rect.Size().Mul(zoom)
	page := image.NewGray(image.Rect(0, 0, margin+len(pair)*(size.X+margin), size.Y+2*margin))
	xdraw.Draw(page, page.Rect, image.NewUniform(color.Gray{0x48}), image.Point{}, xdraw.Src)
	for i, glass := range pair {
		area := image.Rectangle{Max: size}.Add(image.Pt(margin+i*(size.X+margin), margin))
		xdraw.NearestNeighbor.Scale(page, area, glass, glass.Rect, xdraw.Src, nil)
	}
	var file bytes.Buffer
	check.Must(t, png.Encode(&file, page))
	check.Must(t, os.WriteFile(path, file.Bytes(), 0o644))
}

func TestEachTemplateInTheManualShowsWhatItSays(t *testing.T) {
	t.Parallel()
	manual := readDoc(t, "docs/pages.md")
	rows := regexp.MustCompile("(?m)^\\| `(\\{\\{.*?|\\w+: .*?)` \\| `(.*?)` \\| `(.*?)` \\|").FindAllStringSubmatch(manual, -1)
	if examples := regexp.MustCompile("(?m)^\\| `.*` \\| `.*` \\| `").FindAllString(manual, -1); len(rows) == 0 || len(rows) != len(examples) {
		t.Fatalf("read %d of the manual's %d examples", len(rows), len(examples))
	}
	bracketed := regexp.MustCompile(`[\w.]+\[\d+\]`) // needs quotes in YAML's { } form
	for _, row := range rows {
		keys := bracketed.ReplaceAllString(row[1], `"$0"`)
		if strings.HasPrefix(row[1], "{{") {
			keys = fmt.Sprintf("text: %q", row[1])
		}
		synctest.Test(t, func(t *testing.T) {
			b := configured(t, fmt.Sprintf("{board: {platform: sim}, displays: [{panel: ssd1306-128x64, pages: [{topic: t, %s}]}]}", keys))
			for message := range strings.SplitSeq(row[2], "`, `") {
				b.feed("t", message)
			}
			b.expect(row[1], b.picture(render.Card{Text: row[3]}))
		})
	}
}

func TestTheAlertRecipeIsTakenWhole(t *testing.T) {
	t.Parallel()
	broker := newMosquitto(t, "").start()
	ear, daemon := broker.listen(), runDaemon(t, onSimulator, broker.url(), "")
	ear.hears("desk/availability", "online")
	for line := range strings.Lines(blocks(t, "docs/recipes.md", "sh")[0]) {
		shell := command(t, need(t, "sh"), "-c", strings.TrimSpace(line)+" -h 127.0.0.1 -p "+broker.port)
		shell.Dir = ".."
		expect(t, shell, 0, "")
	}
	if ear.hears("desk/state", `"notifications":2`); strings.Contains(daemon.String(), "WARN") {
		t.Error("a part was left out")
	}
}
