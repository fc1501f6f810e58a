// Package preview draws a page as a display would show it, with no panel and no broker.
package preview

import (
	"errors"
	"image"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/pagefile"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/internal/address"
	"github.com/oledbot/oledbot/mqttbridge"
)

// Alone is a configuration with one page, on the most common panel.
func Alone(page string) (*config.Config, error) {
	const display = "displays:\n  - panel: ssd1306-128x64\n    pages:\n"
	c, err := config.Parse([]byte(display+pagefile.Item(page, 6)), map[string]string{"board.platform": "sim", "board.port": ""})
	if err != nil {
		return nil, err
	}
	return c, errors.Join(c.Mistakes...)
}

// Draw shows the page of a configuration from [Alone] on a display. Of rows that take turns, it shows the first.
// The warnings say what the page could not make of its topics' last messages.
func Draw(alone *config.Config, on config.Display, heard *catalog.Catalog) (glass *image.Gray, warnings []error, err error) {
	scene := mqttbridge.New(driver.New(nil, on.Panel, on.DriverOptions...), address.Broker, alone.Displays[0].BridgeOptions...).Scene()
	for _, source := range scene.Sources() {
		for _, said := range heard.Last(source) {
			more, refusal := scene.FeedFrom(source, said.Topic, said.Payload)
			if warnings = append(warnings, more...); refusal != nil {
				warnings = append(warnings, refusal)
			}
		}
	}
	err = errors.Join(scene.Start(), scene.Halt())
	return scene.Poster(), warnings, err
}
