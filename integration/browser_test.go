//go:build unix

package integration

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
)

var screenshots = flag.String("screenshots", "", "a folder for pictures of the web page")

type browser struct {
	t   *testing.T
	ctx context.Context //nolint:containedctx // it is chromedp's handle on the browser
}

func openBrowser(t *testing.T) browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(need(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, timeUp := context.WithTimeout(context.Background(), 4*check.Patience)
	t.Cleanup(timeUp)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(quit)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	return browser{t, ctx}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	check.Must(b.t, chromedp.Do(b.ctx, steps...))
}

func (b browser) eval(expression string) string {
	b.t.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	check.Must(b.t, err)
	return result
}

func (b browser) reads(selector, part string) {
	b.t.Helper()
	check.Eventually(b.t, selector+" reads "+part, func() bool {
		return strings.Contains(b.eval(fmt.Sprintf("document.querySelector(%q)?.textContent", selector)), part)
	})
}

// drawn reads the ZJY004's canvas back, as a byte of 0 or 255 for each of the panel's pixels.
func (b browser) drawn() string {
	b.t.Helper()
	return strings.NewReplacer("0", "\x00", "1", "\xFF").Replace(b.eval(`(() => {
		const canvas = document.querySelector("[data-name=zjy004] canvas"), size = canvas.width / 64;
		const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
		if (!Number.isInteger(size) || canvas.height !== 48 * size) return "the pixels are not square";
		return Array.from({length: 64 * 48}, (_, i) => +(data[4 * size * (i % 64 + canvas.width * (i >> 6)) + 2] > 100)).join("");
	})()`))
}

func (b browser) screenshot(name string) {
	b.t.Helper()
	if *screenshots != "" {
		file, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		check.Must(b.t, err, os.WriteFile(filepath.Join(*screenshots, name+".png"), file, 0o600))
	}
}

func TestThePageInChromium(t *testing.T) {
	t.Parallel()
	b, port := openBrowser(t), freePort(t)
	demo, _ := startDemo(t, "--no-tour", "--listen", port)
	b.do(chromedp.EmulateViewport(1366, 900), chromedp.Navigate(pageAddress(demo)))
	b.reads("[data-name=zjy004] .health", "Online")

	const typed = "It's <b>hot"
	want := string(pixelsOf(t, "zjy004", typed))
	b.do(chromedp.SendKeys(chromedp.CSS("textarea"), typed))
	check.Eventually(t, "the canvas shows what was typed", func() bool { return b.drawn() == want })
	b.reads("#shell", `-t oledbot/all/text -m 'It'\''s <b>hot'`)
	b.reads("#action", `payload: "It's <b>hot"`)

	// By keyboard. A refresh may heal one burst before the page has drawn it.
	b.do(chromedp.Focus(chromedp.CSS("[data-name=zjy004] [data-fault=noise]")))
	check.Eventually(t, "noise shows", func() bool {
		b.do(chromedp.KeyEvent(kb.Enter), chromedp.Sleep(100*time.Millisecond))
		return b.drawn() != want
	})
	b.screenshot("noise")
	check.Eventually(t, "the glass heals", func() bool { return b.drawn() == want })

	b.do(chromedp.Click(chromedp.CSS("[data-name=zjy004] [data-fault=unplug]")), chromedp.Click(chromedp.CSS("summary")),
		chromedp.SendKeys(chromedp.CSS("[name=icon]"), "<img src=x>"+kb.Enter))
	b.reads("[data-name=zjy004] .health", "Unplugged")
	b.reads("[data-name=n069] .warning", "<img src=x>")
	b.reads("#warning", "<img src=x>")
	b.screenshot("desktop")
	b.do(chromedp.Click(chromedp.CSS("[data-name=zjy004] [data-fault=plug]")), chromedp.Click(chromedp.CSS("summary")),
		chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{writeFile(t, "dot.pbm", "P1 1 1 0")}))
	check.Eventually(t, "the picture shows", func() bool { return strings.Count(b.drawn(), "\xFF") == 48*48 })

	b.do(chromedp.EmulateViewport(375, 740, chromedp.EmulateScale(2)))
	check.Eventually(t, "it fits a phone", func() bool { return b.eval("document.documentElement.scrollWidth <= innerWidth") == "true" })
	b.screenshot("phone")
	if got := b.eval(`document.querySelectorAll("img, b").length + performance.getEntriesByType("resource").filter(r => !r.name.startsWith(origin)).length`); got != "0" {
		t.Errorf("%s elements came from a payload, or resources from elsewhere", got)
	}

	demo.stop(syscall.SIGINT)
	b.reads("#link", "Reconnecting")
	startDemo(t, "--no-tour", "--listen", port)
	b.reads("#link", "Live")
}

// set gives a field a value, as choosing it would.
func (b browser) set(selector, value string) {
	b.t.Helper()
	b.eval(fmt.Sprintf(`Object.assign(document.querySelector(%q), {value: %q}).dispatchEvent(new Event("input", {bubbles: true}))`, selector, value))
}

func (b browser) click(selectors ...string) {
	b.t.Helper()
	for _, selector := range selectors {
		b.do(chromedp.Click(chromedp.CSS(selector)))
	}
}

func (b browser) shows(card render.Card) {
	b.t.Helper()
	clip, err := render.Screen{Width: 64, Height: 48}.Card(card)
	check.Must(b.t, err)
	check.Eventually(b.t, fmt.Sprintf("the canvas shows %+v", card), func() bool { return b.drawn() == string(clip.Still().Pix) })
}

func TestTheComposerAndItsCommandsWithNoBroker(t *testing.T) {
	t.Parallel()
	need(t, "curl")
	b := openBrowser(t)
	daemon := runDaemon(t, "mqtt: {broker: none}\nhttp: {listen: 0}\nboard: {platform: sim}\n"+
		"displays: [{panel: zjy004, page_time: 1h}, {panel: rb132, address: 0x3D}]")
	b.do(chromedp.EmulateViewport(1366, 1100), chromedp.Navigate(pageAddress(daemon)))
	b.reads("[data-name=zjy004] .health", "Online")
	picture := writeFile(t, "dot.pbm", "P1 1 1 0")
	// The command that the page offers must show the same card as the page did.
	bothWays := func(card render.Card) {
		t.Helper()
		b.shows(card)
		shell := command(t, need(t, "sh"), "-c", b.eval(`document.querySelector("#shell").textContent`))
		shell.Dir = filepath.Dir(picture)
		b.click("#clear")
		b.shows(render.Card{})
		expect(t, shell, 0, "")
		b.shows(card)
	}

	b.click("#composer summary", "#rows-part summary", "#face-part summary", "#add-row")
	b.set(".row:nth-child(1) [data-key=label]", "Rover's")
	b.set(".row:nth-child(3) [data-key=icon]", "battery")
	b.set(".row:nth-child(3) [data-key=value]", "07.50")
	b.set(".row:nth-child(3) [data-key=progress]", "75")
	rows := render.Card{Rows: []render.Row{{Label: "Rover's"}, {Icon: "battery", Value: "07.50", Progress: new(75.0)}}}
	b.shows(rows)
	b.screenshot("rows")
	bothWays(rows)

	b.set("[name=face]", "sad")
	b.set("[name=look]", "left")
	bothWays(render.Card{Face: "sad", Look: "left"})

	b.click("[name=mono]")
	b.set("textarea", "ill")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#image"), []string{picture}))
	withImage := render.Card{Text: "ill", Mono: true, Image: []byte("P1 1 1 0")}
	bothWays(withImage)

	b.set("[name=topic]", "notify")
	b.click("[name=hold]", "[name=wake]", "[data-name=zjy004] [data-topic=sleep]")
	b.shows(render.Card{})
	b.set("textarea", "Stuck")
	b.set("[name=icon]", "tür")
	b.click(".primary")
	b.shows(render.Card{Text: "Stuck"})
	b.reads("#warning", `"tür"`)
	b.reads("#shell", `"hold":true,"wake":true`)
	b.screenshot("alert")
	b.click("[data-press=dismiss]")
	b.shows(render.Card{})
	b.click("[data-name=zjy004] .push")
	b.shows(withImage)

	b.set("[name=topic]", "page/web")
	b.set("[name=icon]", "")
	b.click(".primary")
	b.reads("#shell", "page/web")
	b.click("[data-press=next]")
	b.shows(render.Card{Text: "Stuck"})
}

// brightest gives the red and the blue of the brightest pixel between two shares of a canvas's height.
func (b browser) brightest(name string, from, to float64) (red, blue int) {
	b.t.Helper()
	_, err := fmt.Sscan(b.eval(fmt.Sprintf(`(() => {
		const canvas = document.querySelector("[data-name=%s] canvas"), [from, to] = [%v, %v].map((share) => share * canvas.height);
		const {data} = canvas.getContext("2d").getImageData(0, from, canvas.width, to - from);
		let best = 0;
		for (let i = 0; i < data.length; i += 4) if (data[i + 1] > data[best + 1]) best = i;
		return data[best] + " " + data[best + 2];
	})()`, name, from, to)), &red, &blue)
	check.Must(b.t, err)
	return red, blue
}

func TestThePageShowsALogInTwoColoursAndANight(t *testing.T) {
	t.Parallel()
	b, hour := openBrowser(t), time.Now().UTC().Hour()
	config := fmt.Sprintf("mqtt: {broker: none}\nhttp: {listen: 0}\nboard: {platform: sim}\ndisplays: [{name: day, panel: auto, top_band: 16}, "+
		"{name: night, panel: auto, deep_dim: true, night: {from: '%02d:00', to: '%02d:00', contrast: 1}}]", (hour+22)%24, (hour+3)%24)
	run := command(t, "oledbot", "run", "-c", writeFile(t, "a.yaml", config))
	run.Env = append(run.Env, "TZ=UTC")
	b.do(chromedp.EmulateViewport(1366, 900), chromedp.Navigate(pageAddress(launch(t, run))))
	b.reads("[data-name=night] .kind", "SSD1306, 128x64, I2C · simulated glass · contrast 1 for now · deeply dimmed")
	b.set("[name=topic]", "log")
	b.set("textarea", "One\nTwo\nThree\nFour")
	b.click(".primary")
	b.reads("#shell", "topics/log")
	check.Eventually(t, "a yellow band, blue below it, and a night that is dim but not dark", func() bool {
		bandRed, bandBlue := b.brightest("day", 0, 0.2)
		red, blue := b.brightest("day", 0.3, 1)
		_, atNight := b.brightest("night", 0, 1)
		return bandRed > 2*bandBlue && blue > 2*red && atNight > 50 && atNight < blue/2
	})
	b.screenshot("night")
}
