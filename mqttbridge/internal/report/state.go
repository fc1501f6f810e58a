package report

import (
	"fmt"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/mqttbridge/internal/discovery"
)

// State is the payload of the state topic.
type State struct {
	Panel         string `json:"panel"`
	Width         int    `json:"width"`
	Height        int    `json:"height"`
	Lines         int    `json:"lines"`
	Contrast      byte   `json:"contrast"`
	Sleep         bool   `json:"sleep"`
	Invert        bool   `json:"invert"`
	Text          string `json:"text"`
	Pages         int    `json:"pages"`
	Notifications int    `json:"notifications"`
	PanelOnline   bool   `json:"panel_online"`
	PanelError    string `json:"panel_error,omitempty"`
	Resets        int    `json:"resets"`
	BusErrors     int    `json:"bus_errors"`
	Page          string `json:"page"`
	LastProblem   string `json:"last_problem"`
}

func stateOf(oled *driver.OLED, status scene.Status, lastProblem string) State {
	screen := oled.Screen()
	shorten := func(text string) string { return fmt.Sprintf("%.*s", discovery.MaxText, text) }
	s := State{
		Panel: oled.Panel().Name, Width: screen.Width, Height: screen.Height, Lines: screen.LineCount(),
		Contrast: status.Contrast, Sleep: status.Asleep, Invert: status.Inverted,
		Text: shorten(status.Text), Pages: status.Pages, Notifications: status.Notifications,
		PanelOnline: status.Online, Resets: status.Resets, BusErrors: status.BusErrors,
		Page: shorten(status.Page), LastProblem: shorten(lastProblem),
	}
	if status.Err != nil {
		s.PanelError = status.Err.Error()
	}
	return s
}
