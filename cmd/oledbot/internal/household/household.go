// Package household is the demo's simulated devices. They announce themselves as real ones do for Home Assistant, and report.
package household

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge"
)

const reportEvery = 3 * time.Second

type device struct {
	name     string
	entities []entity
	report   func(turn int) string
}

// entity is a field of a device's report. The field's name is also its device class.
type entity struct{ component, name, field, unit string }

var devices = []device{
	{
		name:     "Kitchen sensor",
		entities: []entity{{"sensor", "Temperature", "temperature", "°C"}, {"sensor", "Humidity", "humidity", "%"}, {"sensor", "Battery", "battery", "%"}},
		report: func(turn int) string {
			return fmt.Sprintf(`{"temperature": %.1f, "humidity": %.0f, "battery": 90}`, 21.5+0.8*wave(turn, 60), 48-3*wave(turn, 90))
		},
	},
	{
		name:     "Kitchen window",
		entities: []entity{{"binary_sensor", "", "window", ""}},
		report:   func(turn int) string { return fmt.Sprintf(`{"window": %q}`, []string{"OFF", "OFF", "ON"}[turn/5%3]) },
	},
	{
		name:     "Washer plug",
		entities: []entity{{"switch", "", "outlet", ""}, {"sensor", "Power", "power", "W"}},
		report:   func(turn int) string { return fmt.Sprintf(`{"outlet": "ON", "power": %.0f}`, 412+300*wave(turn, 14)) },
	},
}

func wave(turn, period int) float64 { return math.Sin(2 * math.Pi * float64(turn) / float64(period)) }

func (d device) id() string { return strings.ReplaceAll(strings.ToLower(d.name), " ", "_") }

func (d device) topic() string { return "home/" + d.id() }

func (d device) announce(ctx context.Context, client *mqttbridge.Client) error {
	type identity struct {
		ID    string `json:"identifiers"`
		Name  string `json:"name"`
		Model string `json:"model"`
	}
	for _, e := range d.entities {
		var name *string // null gives the entity its device's name
		if e.name != "" {
			name = &e.name
		}
		announcement, err := json.Marshal(struct {
			Name     *string  `json:"name"`
			ID       string   `json:"unique_id"`
			Class    string   `json:"device_class"`
			Topic    string   `json:"state_topic"`
			Template string   `json:"value_template"`
			Unit     string   `json:"unit_of_measurement,omitempty"`
			Device   identity `json:"device"`
		}{name, d.id() + "_" + e.field, e.field, d.topic(), "{{ value_json." + e.field + " }}", e.unit, identity{d.id(), d.name, "Simulated"}})
		if err == nil {
			err = client.Retain(ctx, strings.Join([]string{client.DiscoveryPrefix(), e.component, d.id(), e.field, "config"}, "/"), announcement)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Run announces the devices, and has them report until ctx ends or the broker fails.
func Run(ctx context.Context, client *mqttbridge.Client) error {
	for _, d := range devices {
		if err := d.announce(ctx, client); err != nil {
			return err
		}
	}
	for turn := 0; ; turn++ {
		for _, d := range devices {
			if err := client.Retain(ctx, d.topic(), []byte(d.report(turn))); err != nil {
				return err
			}
		}
		if err := wake.Sleep(ctx, reportEvery); err != nil {
			return err
		}
	}
}
