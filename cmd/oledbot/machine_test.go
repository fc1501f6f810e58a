package main

import (
	"strings"
	"testing"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/check"
)

func TestTheMachinePageSuitsEveryPanel(t *testing.T) {
	m, err := machineOfExample()
	check.Must(t, err)
	for _, p := range panel.All() {
		oled := driver.New(nil, p)
		check.Must(t, scene.New(oled, m.page(oled.Screen())).Check())
	}
}

func TestTheLongestAddressCanBeReadAtAGlance(t *testing.T) {
	m, err := machineOfExample()
	check.Must(t, err)
	values := strings.NewReplacer("{{ hostname }}", "raspberrypi", "{{ ip }}", "192.168.178.200", "{{ cpu | round }}", "100",
		"{{ temperature | round }}", "58", "{{ memory | round }}", "48", "{{ disk | round }}", "100")
	for _, name := range []string{"zjy004", "aom12832a1", "rb132", "ssd1306-128x64"} {
		p, err := panel.Lookup(name)
		check.Must(t, err)
		screen := driver.New(nil, p).Screen()
		title, rows := m.arrange(screen)
		card := render.Card{Title: values.Replace(title)}
		for _, r := range rows {
			row := render.Row{Label: values.Replace(r.Label), Value: values.Replace(r.Value)}
			if r.Progress != "" {
				row.Progress = new(48.0)
			}
			card.Rows = append(card.Rows, row)
		}
		clip, err := screen.Card(card)
		if check.Must(t, err); clip.Length() > 0 {
			t.Errorf("the page moves on %s", name)
		}
	}
}
