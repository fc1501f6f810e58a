package main

import (
	"errors"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
)

// machine holds the templates of the example configuration's idle page, which shows this machine.
type machine struct {
	name, address     string
	cpu, memory, disk scene.LiveRow
}

func machineOfExample() (m machine, err error) {
	var example struct {
		Displays []struct {
			Pages []struct {
				Title string
				Rows  [4]yaml.Node
			}
		}
	}
	if err := yaml.Unmarshal([]byte(config.Example()), &example); err != nil {
		return m, err
	}
	page := example.Displays[0].Pages[0]
	m.name, m.address = page.Title, page.Rows[0].Value
	err = errors.Join(page.Rows[1].Decode(&m.cpu), page.Rows[2].Decode(&m.memory), page.Rows[3].Decode(&m.disk))
	m.memory.Label = "Mem" // which leaves room for the bar on a small screen
	return m, err
}

func (m machine) page(screen render.Screen) scene.Option {
	title, rows := m.arrange(screen)
	return scene.WithLiveRows(scene.LivePage{ID: "machine", Idle: true, Title: title}, rows...)
}

// arrange fits the page to a screen.
func (m machine) arrange(screen render.Screen) (title string, rows []scene.LiveRow) {
	const (
		wide     = 128 // pixels, for the name beside the address
		roomy    = 64  // pixels, for a title above rows with two values
		sixLines = 48  // pixels, where a long address needs the line that the temperature would take
	)
	switch {
	case screen.Height >= roomy && screen.Width > roomy:
		title, rows = m.name, []scene.LiveRow{{Label: m.address}, m.cpu}
	case screen.Width >= wide:
		rows = []scene.LiveRow{{Label: m.name, Value: m.address}, m.cpu}
	case screen.Height == sixLines:
		rows = []scene.LiveRow{{Label: m.name}, {Label: m.address}, m.cpu}
	default:
		load, heat, _ := strings.Cut(m.cpu.Value, "% ")
		rows = []scene.LiveRow{{Label: m.name}, {Label: m.address}, {Label: m.cpu.Label, Value: load + "%"}, {Label: "Temp", Value: heat}}
	}
	return title, append(rows, m.memory, m.disk)
}
