package integration

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/adaptor/sim"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/check"
)

// trial is a job for the guest, with the functions of testdata/kernel/daemon, and how to judge it.
type trial struct {
	name, script string
	judge        func(t *testing.T, j *job)
}

const (
	switchedPins = "reset_pin: '25', vcc_pin: '5', vdd_pin: '6'"
	helloPage    = "pages: [{text: Hello}]"
)

// switched adds switchedPins to a wiring.
func switched(w sim.Wiring) sim.Wiring {
	w.Reset, w.VCC, w.VDD = "25", "5", "6"
	return w
}

// The trials share one guest, as most of a trial's time would be its boot.
func TestSlowOnDebiansKernel(t *testing.T) {
	g := newGuest(t)
	g.put("daemon", contentOf(t, testdata(t, "kernel/daemon")))
	trials := slices.Concat(busTrials(), pinTrials(), adviceTrials(), detectionTrials(), replugTrials())
	only := os.Getenv("OLEDBOT_TRIALS") // a part of the names of those to run
	trials = slices.DeleteFunc(trials, func(each trial) bool { return !strings.Contains(each.name, only) })
	for _, trial := range trials {
		g.add(". /share/daemon\n" + trial.script)
	}
	g.boot()
	for i, trial := range trials {
		t.Run(trial.name, func(t *testing.T) {
			if strings.Contains(g.jobs[i].output, "never: ") {
				t.Fatalf("the job gave up:\n%s", g.jobs[i].output)
			}
			trial.judge(t, g.jobs[i])
		})
	}
}

// showTrial has show leave a text on a panel.
func showTrial(name, platform, panelName, keys string, wiring sim.Wiring) trial {
	script := fmt.Sprintf("configure %s \"panel: %s, %s\"\nattempt oledbot show --config /tmp/oledbot.yaml Hello", platform, panelName, keys)
	return trial{name, script, func(t *testing.T, j *job) {
		j.said(t, "status 0")
		j.record.replay(t, panelName, wiring).shows(t, "Hello")
	}}
}

func busTrials() []trial {
	const parallelPins = "data_pins: [8, 9, 10, 11, 12, 13, 14, 15], dc_pin: '24', wr_pin: '17', rd_pin: '18', cs_pin: '19', "
	parallel := func(bus panel.Bus) sim.Wiring {
		data := [8]string{"8", "9", "10", "11", "12", "13", "14", "15"}
		return switched(sim.Wiring{Bus: bus, Data: data, DC: "24", WR: "17", RD: "18", CS: "19"})
	}
	return []trial{
		showTrial("I2C", "linux", "n069", switchedPins, switched(sim.Wiring{BusNumber: 1})),
		showTrial("SPI by a Pi's header", "raspi", "hp12832", "chip_select: 1, dc_pin: '18', reset_pin: '22', vcc_pin: '29', vdd_pin: '31'",
			switched(sim.Wiring{Bus: panel.SPI, ChipSelect: 1, DC: "24"})),
		showTrial("SPI in greys", "linux", "rb132", "dc_pin: '24', max_write: 4096, "+switchedPins, switched(sim.Wiring{Bus: panel.SPI, DC: "24"})),
		showTrial("8080", "linux", "aom12832a1", "bus: '8080', "+parallelPins+switchedPins, parallel(panel.Parallel8080)),
		showTrial("6800", "linux", "zjy004", "bus: '6800', "+parallelPins+switchedPins, parallel(panel.Parallel6800)),
		showTrial("an SMBus-only adapter", "linux", "sh1106-128x64", "bus_number: 2", sim.Wiring{BusNumber: 2}),
		showTrial("an adapter that limits writes", "linux", "rb132", "bus_number: 3", sim.Wiring{BusNumber: 3}),
		{"show again does not blink", `
			for panel in ssd1306-128x64 sh1106-128x64; do
				mark $panel
				for text in One Two Three; do oledbot show --platform linux --panel $panel $text; done
			done`,
			func(t *testing.T, j *job) {
				for name, r := range map[string]record{
					"ssd1306-128x64": j.record.until(t, "sh1106-128x64"), "sh1106-128x64": j.record.since(t, "sh1106-128x64"),
				} {
					seen := r.replay(t, name, sim.Wiring{BusNumber: 1})
					if seen.shows(t, "Three"); seen.blinks > 0 {
						t.Errorf("%s blinked %d times", name, seen.blinks)
					}
				}
			}},
	}
}

func pinTrials() []trial {
	onI2C := switched(sim.Wiring{BusNumber: 1})
	return []trial{
		{"a refused show leaves the daemon's panel alone", `
			configure linux "panel: zjy004, ` + switchedPins + `, ` + helloPage + `"
			start_daemon
			attempt oledbot show --config /tmp/oledbot.yaml Other
			mark refused
			stop_daemon`,
			func(t *testing.T, j *job) {
				j.said(t, "another program or overlay holds the pin", `"oledbot" has line`, "status 1", "status 0")
				j.record.until(t, "refused").replay(t, "zjy004", onI2C).shows(t, "Hello")
				if seen := j.record.replay(t, "zjy004", onI2C); seen.lit || len(seen.breaches) > 0 {
					t.Errorf("after the daemon stopped, lit is %t, with breaches %q", seen.lit, seen.breaches)
				}
			}},
		{"keep_lit outlasts the daemon", `
			configure linux "panel: zjy004, keep_lit: true, ` + switchedPins + `, ` + helloPage + `"
			start_daemon
			stop_daemon`,
			func(t *testing.T, j *job) { j.record.replay(t, "zjy004", onI2C).shows(t, "Hello") }},
		// Here udev is slow to hand over the files of a new pin.
		{"sysfs pins, as a user", `
			configure dragonboard "panel: zjy004, bus_number: 1, reset_pin: GPIO_A, vcc_pin: GPIO_B, vdd_pin: GPIO_C"
			chmod 666 /dev/i2c-1 /sys/class/gpio/*export
			while sleep 0.4; do chmod 666 /sys/class/gpio/gpio*/direction /sys/class/gpio/gpio*/value 2>/dev/null; done &
			attempt su pi -c 'oledbot show --config /tmp/oledbot.yaml Hello'
			kill $!
			echo left: $(ls /sys/class/gpio)`,
			func(t *testing.T, j *job) {
				j.said(t, "status 0", "left: export gpiochip0 unexport")
				j.record.replay(t, "zjy004", sim.Wiring{BusNumber: 1, Reset: "36", VCC: "12", VDD: "13"}).shows(t, "Hello")
			}},
	}
}

func adviceTrials() []trial {
	advises := func(name, script, unwanted string, wanted ...string) trial {
		return trial{name, script, func(t *testing.T, j *job) {
			if j.said(t, wanted...); strings.Contains(j.output, unwanted) {
				t.Errorf("the advice has %q", unwanted)
			}
		}}
	}
	const show, doctor = "attempt oledbot show --platform linux Hello ", "attempt oledbot doctor --config /tmp/oledbot.yaml"
	const bound = "the kernel driver fake-ssd1307fb holds address 0x3C on I2C bus 4"
	return []trial{
		advises("show names a bound driver", show+"--bus-number 4", "wiring", bound, "status 1"),
		advises("doctor names a bound driver", "configure linux 'panel: zjy004, bus_number: 4'\n"+doctor, "SDA", bound, "status 1"),
		advises("doctor tells a stuck bus from silence",
			"mark nak 1; mark err 110; configure linux 'panel: zjy004'\n"+doctor+"; mark err 121; mark nak 0", "nothing answers", "timed out"),
		advises("doctor finds the other address", "configure linux 'panel: zjy004, address: 0x3D'\n"+doctor, "SDA", "set address: 0x3C"),
		advises("a bad pin", "for pin in 99 gpiochip7:1 GPIO4; do "+show+"--reset-pin $pin; done", "platform linux",
			"gpiochip0 has no line 99", "/dev/gpiochip7 does not exist", `write a line number such as "23"`),
		advises("no permission", "chmod 666 /dev/i2c-1; for flag in '--bus-number 2' '--reset-pin 25'; do "+
			`su pi -c "oledbot show --platform linux $flag Hello"; done`, "wiring", "join the i2c group", "join the gpio group"),
		{"doctor leaves its card through an SMBus-only adapter", "configure linux \"panel: zjy004, bus_number: 2, " + switchedPins + "\"\n" + doctor,
			func(t *testing.T, j *job) {
				j.said(t, "answers came from 0x3C", "status 0")
				seen := j.record.replay(t, "zjy004", switched(sim.Wiring{BusNumber: 2}))
				card, err := driver.NewZJY004(nil).Screen().TestCard()
				if check.Must(t, err); !bytes.Equal(seen.picture.Pix, card.Pix) || len(seen.breaches) > 0 {
					t.Errorf("breaches %q, and\n%s", seen.breaches, seen.drawing)
				}
			}},
	}
}

func detectionTrials() []trial {
	const show, doctor = "attempt oledbot show --platform linux --panel auto Hello", "attempt oledbot doctor --platform linux --broker none --panel "
	onI2C := sim.Wiring{BusNumber: 1}
	finds := func(name, chip string) trial {
		return trial{"detection of " + name, "mark sh1106 " + chip + "\n" + show + "\nmark sh1106 0", func(t *testing.T, j *job) {
			j.said(t, "found "+name, "status 0")
			j.record.replay(t, name, onI2C).shows(t, "Hello")
		}}
	}
	return []trial{
		finds("ssd1306-128x64", "0"), finds("sh1106-128x64", "1"),
		{"detection by doctor", "mark sh1106 1\n" + doctor + "ssd1306-128x64\nmark sh1106 0\n" + doctor + "sh1106-128x64",
			func(t *testing.T, j *job) { j.said(t, "set panel: sh1106-128x64", "set panel: ssd1306-128x64") }},
		{"detection of a panel that comes late", `
			mark nak 1; mark sh1106 1
			configure linux "panel: auto, ` + helloPage + `"
			launch_daemon
			mark nak 0
			logged "panel=sh1106-128x64"
			settle
			mark found
			stop_daemon
			mark sh1106 0`,
			func(t *testing.T, j *job) {
				j.said(t, "status 0")
				j.record.until(t, "found").replay(t, "sh1106-128x64", onI2C).shows(t, "Hello")
			}},
		{"no detection of a named panel", "configure linux 'panel: ssd1306-128x64'\nstart_daemon\nstop_daemon", func(t *testing.T, j *job) {
			if j.said(t, "status 0"); slices.ContainsFunc(j.record, func(h happening) bool { return h.kind == "read" }) {
				t.Error("the panel was read")
			}
		}},
	}
}

// These have no refresh, so no write finds out that the device has gone.
func replugTrials() []trial {
	replug := func(name, device, path, keys string, wiring sim.Wiring) trial {
		script := strings.NewReplacer("DEVICE", device, "PATH", path, "KEYS", keys+", "+helloPage).Replace(`
			chip=$(basename /dev/gpiochip*) # each replug changes it
			[ -e PATH ] || mark DEVICE 1
			await test -e PATH
			configure linux "panel: zjy004, KEYS"
			start_daemon
			mark DEVICE 0
			logged "PATH has gone"
			mark away
			mark DEVICE 1
			logged "the panel is back"
			settle
			mark back
			stop_daemon`)
		return trial{name, script, func(t *testing.T, j *job) {
			j.said(t, "status 0")
			j.record.since(t, "away").until(t, "back").replay(t, "zjy004", wiring).shows(t, "Hello")
		}}
	}
	onSPI, pins := sim.Wiring{Bus: panel.SPI, DC: "24"}, strings.ReplaceAll(switchedPins, ": '", ": '$chip:")
	return []trial{
		replug("a USB I2C adapter is replugged", "usb", "/dev/i2c-0", "bus_number: 0", sim.Wiring{}),
		replug("an SPI adapter is replugged", "spi", "/dev/spidev0.0", "dc_pin: '24'", onSPI),
		replug("the GPIO chip of an SPI panel is replugged", "gpio", "/dev/$chip", "dc_pin: '$chip:24', "+pins, switched(onSPI)),
		replug("the GPIO chip of an I2C panel is replugged", "gpio", "/dev/$chip", pins, switched(sim.Wiring{BusNumber: 1})),
		{"a button works before and after its chip is replugged", `
			press() { mark ground 4 1; sleep 1; mark ground 4 0; settle; }
			configure linux "panel: zjy004, button_pin: '$(basename /dev/gpiochip*):4', page_time: 1h, pages: [{text: One}, {text: Two}, {text: Three}]"
			start_daemon
			press
			mark gpio 0; sleep 1; mark gpio 1
			settle
			mark replugged
			press
			mark pressed
			stop_daemon`,
			func(t *testing.T, j *job) {
				for mark, text := range map[string]string{"ground 4 1": "One", "replugged": "Two", "pressed": "Three"} {
					j.record.until(t, mark).replay(t, "zjy004", sim.Wiring{BusNumber: 1}).shows(t, text)
				}
			}},
	}
}
