//go:build unix

package integration

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"image"
	"net/http"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/check"
)

func TestTheWebServersGuards(t *testing.T) {
	t.Parallel()
	daemon := runDaemon(t, "mqtt: {broker: embedded, listen: 0, max_message_size: 1KiB, username: me, password: hunter2}\n"+
		"http: {listen: 0, token: sesame}\nboard: {platform: sim}\ndisplays: [{name: desk, panel: zjy004}]")
	page := pageAddress(daemon)
	const text = "displays/desk/topics/text"
	for _, c := range []struct {
		path, body, token, host, origin string
		want                            int
	}{
		{path: "healthz", token: "wrong", want: 200}, {path: "", want: 200}, {path: "?token=sesame", token: "wrong", want: 200},
		{path: text, body: "Good", origin: strings.TrimSuffix(page, "/"), want: 204},
		{path: "", token: "wrong", want: 401}, {path: "events", token: "wrong", want: 401}, {path: "displays/desk/screen.png", token: "wrong", want: 401},
		{path: text, body: "Bad", token: "wrong", want: 401},
		{path: "", host: "elsewhere.example", want: 403}, {path: text, body: "Bad", origin: "http://elsewhere.example", want: 403},
		{path: text, body: "Bad", origin: "null", want: 403}, {path: text, body: strings.Repeat("x", 1025), want: 413},
		{path: text, body: `{"txet": 1}`, want: 400}, {path: "displays/attic/screen.png", want: 404},
	} {
		method := map[bool]string{true: http.MethodGet, false: http.MethodPost}[c.body == ""]
		request, err := http.NewRequestWithContext(t.Context(), method, page+c.path, strings.NewReader(c.body))
		check.Must(t, err)
		request.SetBasicAuth("anyone", cmp.Or(c.token, "sesame"))
		request.Header.Set("Origin", c.origin)
		request.Host = c.host
		reply, err := http.DefaultClient.Do(request)
		check.Must(t, err)
		if check.Must(t, reply.Body.Close()); reply.StatusCode != c.want {
			t.Errorf("%+.20v gave %d", c, reply.StatusCode)
		}
	}

	events, err := http.Get(page + "events?token=sesame")
	check.Must(t, err)
	defer events.Body.Close()
	for lines := bufio.NewScanner(events.Body); lines.Scan() && !strings.Contains(lines.Text(), `"refusal":"oledbot/desk/text: unknown key`); {
		if strings.Contains(lines.Text(), "hunter2") || strings.Contains(lines.Text(), "sesame") {
			t.Errorf("a secret is in %s", lines.Text())
		}
	}
}

func TestALogIsPostedToTheWebServerAndKeepsToATopBand(t *testing.T) {
	t.Parallel()
	daemon := runDaemon(t, "mqtt: {broker: none}\nhttp: {listen: 0}\nboard: {platform: sim}\n"+
		"displays: [{name: desk, panel: auto, top_band: 12, pixel_shift: 0}]")
	for i := range 9 {
		reply, err := http.Post(pageAddress(daemon)+"displays/desk/topics/log", "text/plain", strings.NewReader(fmt.Sprintf("\x1b[31mjig %d\x1b[0m", i)))
		check.Must(t, err)
		if check.Must(t, reply.Body.Close()); reply.StatusCode != http.StatusNoContent {
			t.Fatalf("line %d gave %d", i, reply.StatusCode)
		}
	}
	screen := render.Screen{Width: 128, Height: 64, TopBand: 12}
	var newest []string
	for i := 9 - screen.LineCount(); i < 9; i++ {
		newest = append(newest, fmt.Sprint("jig ", i))
	}
	clip, err := screen.Lines(newest...)
	check.Must(t, err)
	var glass *image.Gray
	check.Eventually(t, fmt.Sprint("the glass shows ", newest), func() bool {
		glass = screenOf(daemon, "desk")()
		return bytes.Equal(glass.Pix, clip.Still().Pix)
	})
	for x := range 128 {
		if glass.GrayAt(x, 11).Y > 0 && glass.GrayAt(x, 12).Y > 0 {
			t.Fatalf("a letter crosses the gap in column %d", x)
		}
	}
}
