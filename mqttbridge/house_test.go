package mqttbridge_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/mqttbridge"
)

const (
	base = "oledbot/desk/"
	// learnTime is how long a bridge may take to learn what is retained.
	learnTime = 2 * time.Second
)

var everyHabit = map[string]habits{
	"plain": {}, "a copy for each subscription": {copyEach: true}, "no replay to wildcards": {noWildcardReplay: true, copyEach: true},
	"sync is not allowed": {ignores: base + "sync", copyEach: true}, "late replays": {replayDelay: 100 * time.Millisecond},
}

// house is a broker and a display, on a fake clock.
type house struct {
	*broker
	t       *testing.T
	name    string
	options []mqttbridge.Option
	log     *logBook

	oled   *driver.OLED
	glass  *sim.Panel
	bridge *mqttbridge.Bridge
}

// inHouse runs a test with a display named desk, which is left to be started.
func inHouse(t *testing.T, habits habits, test func(*testing.T, *house)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		t.Cleanup(func() { time.Sleep(time.Second) }) // for timers that outlive the displays
		test(t, newHouse(t, newBroker(habits), "desk"))
	})
}

func inEveryHouse(t *testing.T, test func(*testing.T, *house)) {
	t.Helper()
	for name, habits := range everyHabit {
		t.Run(name, func(t *testing.T) { inHouse(t, habits, test) })
	}
}

func newHouse(t *testing.T, b *broker, name string) *house {
	h := &house{broker: b, t: t, name: name, log: &logBook{}}
	t.Cleanup(h.stop)
	return h
}

// start makes a new display and bridge, as a new process would.
func (h *house) start(options ...mqttbridge.Option) *house {
	h.t.Helper()
	check.Must(h.t, h.launch(options...))
	h.wait(2 * learnTime)
	return h
}

// launch does not wait for the bridge to catch up.
func (h *house) launch(options ...mqttbridge.Option) error {
	board := sim.NewAdaptor()
	h.options, h.oled = options, driver.NewAOM12832A1(board, driver.WithName(h.name), driver.WithRefresh(0))
	h.glass = board.Attach(h.oled.Panel(), sim.Wiring{})
	h.bridge = mqttbridge.New(h.oled, "broker", slices.Concat(stillPages(), options,
		[]mqttbridge.Option{mqttbridge.WithNetwork(h.open), h.log.option()})...)
	return errors.Join(h.bridge.Start(), h.oled.Start())
}

// stillPages leaves it to the test to turn the pages.
func stillPages() []mqttbridge.Option {
	return []mqttbridge.Option{mqttbridge.WithScene(scene.WithPageTime(1000*time.Hour), scene.WithPixelShift(0))}
}

func page(source, text string) mqttbridge.Option {
	return mqttbridge.WithScene(scene.WithLivePage(scene.LivePage{ID: source, Source: source, Text: text}))
}

func (h *house) stop() {
	if h.bridge != nil {
		_, _ = h.bridge.Halt(), h.oled.Halt() // some tests end with the panel unplugged
	}
}

func (h *house) restart() *house {
	h.t.Helper()
	h.stop()
	return h.start(h.options...)
}

func (h *house) wait(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

// outage cuts the bridge off while something happens, and waits until it has caught up.
func (h *house) outage(meanwhile func()) {
	h.setDown(errUnreachable)
	meanwhile()
	h.setDown(nil)
	h.wait(3 * learnTime)
}

func (h *house) eventually(what string, holds func() bool) {
	h.t.Helper()
	defer func() {
		if h.t.Failed() {
			h.t.Logf("state: %s\nerrors: %s\nlog:\n%s", h.last(base+"state"), h.all(base+"error"), h.log)
		}
	}()
	check.Eventually(h.t, what, holds)
}

func (h *house) hears(topic, part string) {
	h.t.Helper()
	h.eventually(topic+" has "+part, func() bool { return strings.Contains(h.last(topic), part) })
}

func pixelsOf(text string) []byte {
	twin := driver.NewAOM12832A1(nil)
	_ = twin.ShowText(text) // it is not started
	return twin.Picture().Pix
}

func (h *house) shows(text string) {
	h.t.Helper()
	want := pixelsOf(text)
	h.eventually("the glass shows "+text, func() bool { return bytes.Equal(h.glass.Image().Pix, want) })
}

// showsInTurn turns through the pages, and checks that the glass shows these texts and no other.
func (h *house) showsInTurn(texts ...string) {
	h.t.Helper()
	if texts == nil {
		texts = []string{""}
	}
	seen := map[string]bool{}
	for range len(texts) + 1 {
		h.bridge.Scene().Next()
		h.wait(100 * time.Millisecond)
		i := slices.IndexFunc(texts, func(text string) bool { return bytes.Equal(h.glass.Image().Pix, pixelsOf(text)) })
		if i < 0 {
			h.t.Fatalf("the glass shows something other than %q, in state %s", texts, h.last(base+"state"))
		}
		seen[texts[i]] = true
	}
	if len(seen) < len(texts) {
		h.t.Fatalf("the glass shows only %v of %q", seen, texts)
	}
}

func (h *house) dial() *mqttbridge.Client {
	h.t.Helper()
	client, err := mqttbridge.Dial(h.t.Context(), "broker", mqttbridge.WithNetwork(h.open))
	check.Must(h.t, err)
	h.t.Cleanup(client.Close)
	return client
}

type logBook struct {
	mu    sync.Mutex
	lines bytes.Buffer
}

func (l *logBook) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.lines.Write(line)
}

func (l *logBook) option() mqttbridge.Option {
	return mqttbridge.WithLogger(slog.New(slog.NewTextHandler(l, nil)))
}

func (l *logBook) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.lines.String()
}

func (h *house) logged(part string, times int) {
	h.t.Helper()
	if n := strings.Count(h.log.String(), part); n != times {
		h.t.Errorf("the log has %q %d times, want %d:\n%s", part, n, times, h.log)
	}
}

func (h *house) heard(topic string, times int) {
	h.t.Helper()
	if all := h.all(topic); len(all) != times {
		h.t.Errorf("%s had %d messages, want %d: %.300q", topic, len(all), times, all)
	}
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	check.Must(t, json.Unmarshal([]byte(text), &value))
	return value
}
