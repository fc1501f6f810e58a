package mqttbridge_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image/png"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/rig"
	"github.com/oledbot/oledbot/mqttbridge"
)

const configTopic = "homeassistant/device/oledbot_desk/config"

// entity knows only what discovery said, as Home Assistant would.
type entity struct {
	*house
	config map[string]json.RawMessage
}

func (e entity) get(key, otherwise string) string {
	if e.config[key] == nil {
		return otherwise
	}
	return decode[string](e.t, string(e.config[key]))
}

var jinja = regexp.MustCompile(`^\{\{ (?:'(\w+)' if )?value_json\.(\w+)(?: else '(\w+)')?(?: or (\d+))? \}\}$`)

// command publishes as Home Assistant would.
func (e entity) command(topicKey, payload string) {
	e.locked(func() { e.route(e.get(topicKey, ""), payload, string(e.config["ret"]) == "true") })
}

// reports waits until a template gives a value.
func (e entity) reports(topicKey, templateKey, want string) {
	e.t.Helper()
	parts := jinja.FindStringSubmatch(e.get(templateKey, ""))
	if parts == nil {
		e.t.Fatalf("cannot run the template %s", e.config[templateKey])
	}
	e.eventually(parts[0]+" is "+want, func() bool {
		value := decode[map[string]any](e.t, e.last(e.get(topicKey, "")))[parts[2]]
		if on, isBool := value.(bool); isBool { // without words for it, Jinja writes True or False
			value = map[bool]string{true: cmp.Or(parts[1], "True"), false: cmp.Or(parts[3], "False")}[on]
		}
		if value == 0.0 && parts[4] != "" {
			value = parts[4]
		}
		return fmt.Sprint(value) == want
	})
}

func onlyKeys(t *testing.T, object json.RawMessage, allowed string) map[string]json.RawMessage {
	t.Helper()
	keys := decode[map[string]json.RawMessage](t, string(object))
	for key := range keys {
		if !slices.Contains(strings.Fields(allowed), key) {
			t.Errorf("Home Assistant does not take %q here", key)
		}
	}
	return keys
}

func discover(t *testing.T, h *house) map[string]entity {
	t.Helper()
	root := onlyKeys(t, json.RawMessage(h.last(configTopic)), "dev o cmps avty_t qos")
	if onlyKeys(t, root["dev"], "ids name mf mdl sw cu")["ids"] == nil || onlyKeys(t, root["o"], "name sw url")["name"] == nil {
		t.Error("the device or its origin is not named")
	}
	h.hears(decode[string](t, string(root["avty_t"])), "online")
	own := map[string]string{
		"light": "cmd_t stat_t stat_val_tpl pl_on pl_off bri_cmd_t bri_stat_t bri_val_tpl ret", "notify": "cmd_t", "text": "cmd_t stat_t val_tpl max ret",
		"button": "cmd_t dev_cla", "image": "img_t cont_type", "switch": "cmd_t stat_t val_tpl ret", "event": "stat_t event_types dev_cla",
		"binary_sensor": "stat_t val_tpl dev_cla", "sensor": "stat_t val_tpl stat_cla",
	}
	entities := map[string]entity{}
	for _, component := range decode[map[string]json.RawMessage](t, string(root["cmps"])) {
		e := entity{h, decode[map[string]json.RawMessage](t, string(component))}
		onlyKeys(t, component, "p uniq_id name ic ent_cat "+own[e.get("p", "")])
		entities[e.get("p", "")+"."+strings.TrimPrefix(e.get("uniq_id", ""), "oledbot_desk_")] = e
	}
	return entities
}

func TestEachDiscoveredEntityChangesTheGlassAndReports(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, useEachEntity)
}

func useEachEntity(t *testing.T, h *house) {
	entities := discover(t, h.start(mqttbridge.WithDiscovery("")))
	const want = "[binary_sensor.panel button.clear button.dismiss button.next button.reset image.screen light.light notify.notify " +
		"sensor.bus_errors sensor.last_problem sensor.page sensor.resets switch.invert text.text]"
	if got := fmt.Sprint(slices.Sorted(maps.Keys(entities))); got != want {
		t.Fatalf("the entities are %s", got)
	}

	text := entities["text.text"]
	text.command("cmd_t", strings.Repeat("é", 300))
	text.reports("stat_t", "val_tpl", strings.Repeat("é", 255))
	text.command("cmd_t", "Hello")
	h.shows("Hello")
	text.reports("stat_t", "val_tpl", "Hello")

	light := entities["light.light"]
	for _, on := range []bool{false, true} {
		word := map[bool]string{true: light.get("pl_on", "ON"), false: light.get("pl_off", "OFF")}[on]
		light.command("bri_cmd_t", "33")
		light.command("cmd_t", word)
		h.eventually("the light follows", func() bool { return h.glass.Lit() == on && h.glass.Contrast() == 33 })
		light.reports("stat_t", "stat_val_tpl", word)
		light.reports("bri_stat_t", "bri_val_tpl", "33")
	}

	h.send(base+"contrast", "0")
	light.reports("bri_stat_t", "bri_val_tpl", "1")

	invert := entities["switch.invert"]
	invert.command("cmd_t", "ON")
	h.eventually("inversion follows", func() bool { return h.glass.Image().Pix[0] == 0xFF })
	invert.reports("stat_t", "val_tpl", "ON")
	invert.command("cmd_t", "OFF")

	entities["notify.notify"].command("cmd_t", "Ding")
	h.shows("Ding")
	if size, err := png.DecodeConfig(strings.NewReader(h.last(entities["image.screen"].get("img_t", "")))); err != nil || size.Width != 128 {
		t.Errorf("the image is %+v, %v", size, err)
	}

	h.send(base+"page/weather", "Rain")
	entities["button.dismiss"].command("cmd_t", "PRESS")
	h.shows("Hello")
	entities["button.next"].command("cmd_t", "PRESS")
	h.shows("Rain")
	entities["sensor.page"].reports("stat_t", "val_tpl", "weather")
	entities["button.clear"].command("cmd_t", "PRESS")
	h.shows("")

	problem := entities["sensor.last_problem"]
	h.send(base+"sleep", "maybe")
	problem.reports("stat_t", "val_tpl", base+`sleep: "maybe" is neither ON nor OFF`)
	h.send(base+"text", `{"text": "Hi", "color": "red"}`)
	h.hears(base+"warning", "color")
	problem.reports("stat_t", "val_tpl", base+"text: "+decode[map[string]string](t, h.last(base+"warning"))["warning"])

	reset := entities["button.reset"]
	reset.command("cmd_t", reset.get("pl_prs", "PRESS"))
	entities["sensor.resets"].reports("stat_t", "val_tpl", "1")
	entities["binary_sensor.panel"].reports("stat_t", "val_tpl", "ON")
	h.glass.Unplug()
	reset.command("cmd_t", "PRESS")
	entities["binary_sensor.panel"].reports("stat_t", "val_tpl", "OFF")
	entities["sensor.bus_errors"].reports("stat_t", "val_tpl", "1")
}

func TestWhatHomeAssistantSetIsKeptUntilTheDisplayIsForgotten(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(t *testing.T, h *house) {
		entities := discover(t, h.start(mqttbridge.WithDiscovery("")))
		entities["text.text"].command("cmd_t", `{"text": "Kept", "lifetime": "1h"}`)
		entities["light.light"].command("bri_cmd_t", "33")
		entities["light.light"].command("cmd_t", entities["light.light"].get("pl_off", ""))
		entities["switch.invert"].command("cmd_t", "ON")
		entities["notify.notify"].command("cmd_t", "Not kept")
		h.retain(base+"page/mine", "A user's own")
		h.wait(learnTime)
		h.restart().hears(base+"state", `"contrast":33,"sleep":true,"invert":true,"text":"Kept"`)
		h.heard(base+"error", 0)

		h.stop()
		check.Must(t, h.dial().Forget(t.Context(), "desk"))
		if left := h.retained(); left != base+"page/mine" {
			t.Errorf("still retained: %s", left)
		}
		if err := h.dial().Forget(t.Context(), "desk"); !errors.Is(err, mqttbridge.ErrUnknownDisplay) {
			t.Errorf("a second Forget gave %v", err)
		}
	})
}

func TestDeletingARetainedSettingIsNoError(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		h.retain(base+"contrast", "33")
		h.start().retain(base+"contrast", "")
		h.wait(learnTime)
		h.heard(base+"error", 0)
		h.send(base+"contrast", "")
		h.hears(base+"error", "not a contrast")
	})
}

func TestBirthBringsANewAnnouncement(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(_ *testing.T, h *house) {
		h.start(mqttbridge.WithDiscovery("")).send("homeassistant/status", "online")
		h.wait(learnTime)
		h.heard(configTopic, 2)
		h.heard(base+"availability", 2)
	})
}

func TestTheDeviceGivesItsVersionAndOnlyASafeWebAddress(t *testing.T) {
	t.Parallel()
	for given, want := range map[string]string{"http://me:secret@pi:8080/?token=secret": `,"cu":"http://pi:8080/"`, "pi:8080": "", "": ""} {
		inHouse(t, habits{}, func(_ *testing.T, h *house) {
			h.start(mqttbridge.WithDiscovery(""), mqttbridge.WithDevice("v1.2", given)).hears(configTopic, `"sw":"v1.2"`+want+`},"o"`)
		})
	}
}

// pushButton is an eventer that leaves no goroutine behind, as Gobot's own does.
func pushButton() gobot.Eventer { return driver.NewN069(nil).Eventer }

func TestEachPressIsPublishedForTheEventEntity(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(t *testing.T, h *house) {
		button := pushButton()
		event := discover(t, h.start(mqttbridge.WithDiscovery(""), mqttbridge.WithScene(scene.WithButton(button))))["event.button"]
		for range 3 {
			button.Publish("push", 1)
		}
		h.wait(time.Second)
		h.heard(event.get("stat_t", ""), 3)
		kind := decode[map[string]string](t, h.last(base+"button"))["event_type"]
		if !slices.Contains(decode[[]string](t, string(event.config["event_types"])), kind) || strings.Contains(h.retained(), base+"button") {
			t.Errorf("a press is %s, and these are retained: %s", h.last(base+"button"), h.retained())
		}

		h.outage(func() {
			h.wait(time.Second)
			button.Publish("push", 1)
			h.wait(time.Second)
		})
		h.heard(base+"button", 3) // a late press would run an automation at the wrong time
		h.heard(base+"error", 0)
	})
}

func TestARemovedButtonLeavesHomeAssistant(t *testing.T) {
	t.Parallel()
	inEveryHouse(t, func(t *testing.T, h *house) {
		h.start(mqttbridge.WithDiscovery(""), mqttbridge.WithScene(scene.WithButton(pushButton()))).restart().stop()
		h.heard(configTopic, 2)
		steps := h.start(mqttbridge.WithDiscovery("")).all(configTopic)[2:]
		const removal = `"button":{"p":"event"},`
		if len(steps) != 2 || !strings.Contains(steps[0], removal) || steps[1] != strings.Replace(steps[0], removal, "", 1) {
			t.Errorf("Home Assistant was told %q", steps)
		}
	})
}

func TestTheModelFollowsAChipThatIsFoundLate(t *testing.T) {
	t.Parallel()
	inHouse(t, habits{}, func(t *testing.T, h *house) {
		board := sim.NewAdaptor()
		h.oled = driver.NewAuto(board, driver.WithName(h.name), driver.WithWait())
		h.bridge = mqttbridge.New(h.oled, "broker", mqttbridge.WithNetwork(h.open), mqttbridge.WithDiscovery(""), h.log.option())
		check.Must(t, h.bridge.Start(), h.oled.Start())
		h.wait(2 * learnTime)
		h.hears(configTopic, `"mdl":"SSD1306 or SH1106"`)

		module := rig.Named("sh1106-128x64").Panel
		board.Attach(module, sim.Wiring{})
		h.wait(2 * learnTime)
		h.hears(configTopic, fmt.Sprintf(`"mdl":%q`, cmp.Or(module.Part, module.Name)))
		h.send(base+"text", "Hi")
		h.wait(learnTime)
		h.heard(configTopic, 2)
	})
}
