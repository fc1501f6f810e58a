//go:build unix

package integration

import (
	"bytes"
	"fmt"
	"log/slog"
	"regexp"
	"slices"
	"strings"
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/mqttbridge"
)

// house is a recipe's sender, a broker and a bridge. The broker is another oledbot's embedded one, so it outlives a restart.
type house struct {
	bench
	recipe
	broker string
	sender paho.Client
	stop   func()
}

func newHouse(t *testing.T, r recipe) *house {
	t.Helper()
	port := freePort(t)
	runDaemon(t, onSimulator, "embedded", "listen: 127.0.0.1:"+port).says("msg=connected")
	h := &house{bench: bench{t: t}, recipe: r, broker: "tcp://127.0.0.1:" + port, stop: func() {}}
	h.sender = paho.NewClient(paho.NewClientOptions().AddBroker(h.broker).SetAutoReconnect(false))
	await(t, h.sender.Connect())
	t.Cleanup(func() {
		h.stop()
		h.sender.Disconnect(0)
	})
	return h
}

// restart runs a new bridge on blank glass, and returns once it hears the broker.
func (h *house) restart() {
	h.t.Helper()
	h.stop()
	// A chart moves with the real clock, so it is left to TestEachRecipeIsRightAsTimePasses.
	c, err := config.Parse(regexp.MustCompile(`(?m)^ *chart.*\n`).ReplaceAll([]byte(h.yaml), nil), nil)
	check.Must(h.t, err)
	d, board := c.Displays[0], sim.NewAdaptor()
	h.oled, h.glass = driver.New(board, d.Panel, append(d.DriverOptions, driver.WithName("recipe"))...), board.Attach(d.Panel, d.Wiring)
	h.bridge = mqttbridge.New(h.oled, h.broker, append(d.BridgeOptions,
		mqttbridge.WithScene(scene.WithPixelShift(0)), mqttbridge.WithLogger(slog.New(slog.DiscardHandler)))...)
	check.Must(h.t, h.oled.Start(), h.bridge.Start())
	h.stop = func() { check.Must(h.t, h.bridge.Halt(), h.oled.Halt()) }
	h.settle()
}

// settle returns once the bridge has taken all that was sent. The sign is that it refuses a later message.
func (h *house) settle() {
	h.t.Helper()
	mark := "mark-" + freePort(h.t)
	check.Eventually(h.t, "the bridge hears the broker", func() bool {
		h.send("oledbot/recipe/" + mark + " x")
		refusal := h.bridge.Status().Refusal
		return refusal != nil && strings.Contains(refusal.Error(), mark)
	})
}

func (h *house) send(messages ...string)   { h.publish(false, messages) }
func (h *house) retain(messages ...string) { h.publish(true, messages) }

func (h *house) publish(retained bool, messages []string) {
	h.t.Helper()
	for _, message := range messages {
		topic, payload := sentNow(message)
		await(h.t, h.sender.Publish(topic, 1, retained, payload))
	}
}

func (h *house) shows(when string, card render.Card) {
	h.t.Helper()
	h.settle()
	defer func() {
		if h.t.Failed() {
			h.t.Logf("the glass:\n%s", h.glass)
		}
	}()
	want := h.picture(card)
	check.Eventually(h.t, "the glass is right "+when, func() bool { return bytes.Equal(h.glass.Image().Pix, want) })
}

func TestEachRecipeFollowsItsSenderThroughABroker(t *testing.T) {
	t.Parallel()
	for name, r := range readRecipes(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			h := newHouse(t, r)
			h.restart()
			h.retain(r.online)
			h.retain(r.readings...)
			h.shows("at work", r.working)
			h.retain(r.offline)
			h.shows("offline", r.gone)
			h.retain(r.online)
			h.shows("online again", r.waiting)
			h.retain(r.readings...)
			h.shows("after the next reading", r.working)
			h.retain(r.offline)
			h.restart()
			h.shows("offline, after a restart", r.gone)
		})
	}
}

func TestEachRecipeTakesRetainedMessagesInBothOrders(t *testing.T) {
	t.Parallel()
	for name, r := range readRecipes(t) {
		replayed := r.working
		if name == "Shelly" { // a broker keeps only the last of its two messages
			replayed.Rows = []render.Row{{Label: "Relay", Value: "--"}, r.working.Rows[1]}
		}
		for order, arrange := range map[string]func(state string) []string{
			"readings first": func(state string) []string { return append(slices.Clone(r.readings), state) },
			"readings last":  func(state string) []string { return append([]string{state}, r.readings...) },
		} {
			t.Run(name+", "+order, func(t *testing.T) {
				t.Parallel()
				h := newHouse(t, r)
				h.retain(arrange(r.online)...)
				h.restart()
				h.shows("online", replayed)
				h.stop()
				h.retain(arrange(r.offline)...)
				h.restart()
				h.shows("offline", r.gone)
				h.retain(r.online)
				h.shows("online again", r.waiting)
			})
		}
	}
}

func atWork(t *testing.T, name string) *house {
	t.Helper()
	h := newHouse(t, readRecipes(t)[name])
	h.restart()
	h.send(h.readings...)
	h.shows("at work", h.working)
	return h
}

func TestTheZigbee2MQTTRecipeHearsEachKindOfOfflineAndNoOtherClient(t *testing.T) {
	t.Parallel()
	h := atWork(t, "Zigbee2MQTT")
	h.send(`zigbee2mqtt/kitchen/get {"temperature":""}`)
	h.shows("after another client's request", h.working)
	h.send("zigbee2mqtt/kitchen/availability offline")
	h.shows("after an older version's bare word", h.gone)
	h.send("zigbee2mqtt/kitchen/availability online", h.readings[0])
	h.shows("at work again", h.working)
	h.send(`zigbee2mqtt/bridge/state {"state":"offline"}`)
	h.shows("once Zigbee2MQTT itself is gone", h.gone)
}

func TestTheTasmotaRecipeSaysHowToPickAChannel(t *testing.T) {
	t.Parallel()
	h := atWork(t, "Tasmota")
	h.send(`tele/washer/SENSOR {"ENERGY":{"Power":[23.6,67.2]}}`)
	h.shows("with two channels", render.Card{Title: "Washer", Text: "-- W"})
	if warning := fmt.Sprint(h.bridge.Status().Warning); !strings.Contains(warning, "ENERGY.Power[0]") {
		t.Errorf("warned %s", warning)
	}
}

func TestTheShellyRecipeForgetsWhatItKnewBeforeAnOutage(t *testing.T) {
	t.Parallel()
	h := atWork(t, "Shelly")
	h.send(h.offline, h.online, h.readings[0])
	h.shows("when only the relay has reported", render.Card{Title: "Heater", Rows: []render.Row{h.working.Rows[0], {Label: "Power", Value: "-- W"}}})
}

// The sender may have come and gone again while nobody listened, so what the broker replays is never new.
func TestAReadingSentWhileOfflineIsNotNewAfterARestart(t *testing.T) {
	t.Parallel()
	h := atWork(t, "Tasmota")
	h.retain(h.offline)
	h.retain(h.readings...)
	h.shows("while offline", h.gone)
	h.restart()
	h.retain(h.online)
	h.shows("online again", h.waiting)
	h.retain(h.readings...)
	h.shows("after the next reading", h.working)
}
