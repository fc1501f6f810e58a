package config

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
)

// wiringPlan is what the displays have in common, and what each has taken.
type wiringPlan struct {
	platform string
	board    gobot.Adaptor // nil if the platform is wrong
	mqtt     *MQTT
	keepLit  bool
	icons    *render.IconFont
	taken    map[string]string // names and bus places, with the display that has each
	pinJobs  map[string]string
	onI2C    []seat
	spare    int // simulated buses handed out
}

func (p *wiringPlan) claim(s *section, key, what string) {
	if owner, taken := p.taken[what]; taken {
		s.failf(key, "%s already has %s: give each display its own", owner, what)
	}
	p.taken[what] = strings.TrimSuffix(s.path, ".")
}

// pin reads a pin, which displays may share only for the same job.
func (p *wiringPlan) pin(s *section, key string) string {
	name := s.text(key, "")
	if job := p.pinJobs[name]; name != "" && job != "" && job != key {
		s.failf(key, "pin %q is already a %s: use a pin for each job", name, job)
	}
	p.pinJobs[name] = key
	return name
}

func (p *wiringPlan) defaultBus(bus panel.Bus) int {
	if board, ok := p.board.(interface{ DefaultI2cBus() int }); ok && bus == panel.I2C {
		return board.DefaultI2cBus()
	}
	if board, ok := p.board.(interface{ SpiDefaultBusNumber() int }); ok && bus == panel.SPI {
		return board.SpiDefaultBusNumber()
	}
	return 0
}

func (d *Display) readWiring(s *section, plan *wiringPlan) {
	w, buses, supplies := &d.Wiring, d.Panel.Buses, d.Panel.Supplies
	if len(buses) == 0 { // the panel is wrong, which has been reported
		anyPanel := panel.Custom(panel.SSD1306, 0, 0)
		buses, supplies = anyPanel.Buses, anyPanel.Supplies
	}
	w.Reset, w.VCC, w.VDD = plan.pin(s, "reset_pin"), plan.pin(s, "vcc_pin"), plan.pin(s, "vdd_pin")
	w.DC, w.WR, w.RD, w.CS = plan.pin(s, "dc_pin"), plan.pin(s, "wr_pin"), plan.pin(s, "rd_pin"), plan.pin(s, "cs_pin")
	w.Data, d.ButtonPin = readDataPins(s), plan.pin(s, "button_pin")
	w.Supply = getOr(s, "supply", oneOf(supplies...), supplies[0])
	if w.Bus = buses[0]; w.DC != "" && slices.Contains(buses, panel.SPI) {
		w.Bus = panel.SPI
	}
	w.Bus = getOr(s, "bus", oneOf(buses...), w.Bus)
	if w.Bus == panel.SPI && plan.platform == "sim" {
		w.DC = cmp.Or(w.DC, d.Name+" dc")
	}
	d.checkBusKeys(s, plan)
	d.readPlace(s, plan)

	pins := driver.ParallelPins{Data: w.Data, DC: w.DC, WR: w.WR, RD: w.RD, CS: w.CS}
	onBus := map[panel.Bus]driver.Option{
		panel.SPI: driver.WithSPI(w.DC), panel.Parallel8080: driver.With8080(pins), panel.Parallel6800: driver.With6800(pins),
	}
	d.DriverOptions = append(d.DriverOptions, onBus[w.Bus], driver.WithSupply(w.Supply),
		driver.WithResetPin(w.Reset), driver.WithVCCPin(w.VCC), driver.WithVDDPin(w.VDD))
	add(&d.DriverOptions, s, "spi_speed", frequency, driver.WithSPISpeed)
}

func readDataPins(s *section) (pins [8]string) {
	list, _ := s.raw("data_pins").([]any)
	if s.has("data_pins") && len(list) != len(pins) {
		s.failf("data_pins", "write a list of eight pins, D0 first")
		return pins
	}
	for i, pin := range list {
		pins[i] = fmt.Sprint(pin)
	}
	return pins
}

// checkBusKeys refuses keys that would do nothing on the display's bus.
func (d *Display) checkBusKeys(s *section, plan *wiringPlan) {
	parallel := []string{"dc_pin", "wr_pin", "rd_pin", "cs_pin", "data_pins"}
	keys := map[panel.Bus][]string{
		panel.I2C:          {"bus_number", "address", "separate_commands", "mux_channel", "mux_address"},
		panel.SPI:          {"bus_number", "chip_select", "spi_speed", "dc_pin"},
		panel.Parallel8080: parallel, panel.Parallel6800: parallel,
	}
	bus := d.Wiring.Bus
	for _, key := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(keys[panel.I2C], keys[panel.SPI], parallel)))) {
		if s.has(key) && !slices.Contains(keys[bus], key) {
			s.failf(key, "it does nothing on the %s bus: remove it, or set bus", bus)
		}
	}
	if bus != panel.I2C && d.Auto {
		s.failf("panel", "auto works only on I2C, as nothing can be read on the %s bus: name the panel", bus)
	}
	if bus != panel.I2C && d.Wiring.DC == "" {
		s.failf("dc_pin", "the %s bus needs it: name the pin that is wired to D/C", bus)
	}
	if bus == panel.SPI && plan.platform == "firmata" {
		s.failf("bus", "Firmata has no SPI: use I2C, or another board")
	}
}
