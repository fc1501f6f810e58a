// Package catalog makes a list of devices and their values from what a broker has said.
// All of that is strangers' data: nothing in it is ever run, and its texts may hold anything.
package catalog

import (
	"time"

	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/formula"
)

// Device is a thing that has announced itself, or a topic that nothing has announced.
type Device struct {
	Name     string // the topic, if it is only that
	Model    string // tells two of the same name apart; may be empty
	IsTopic  bool
	Entities []Entity // those that a person would look for come first
	Notes    []string // each names an entity that was passed over, and why
}

// Entity is one value of a device, in the terms of a page's plain keys.
type Entity struct {
	Name  string // without the device's, such as "Temperature"; empty if it is the device's main value
	Kind  string // Home Assistant's component, such as "sensor" or "lock"; empty for a plain topic's field
	Class string // its device class, such as "temperature" or "door"; may be empty
	Icon  string // as announced, such as "mdi:fan"; may be empty
	// Minor says that it is diagnostic, for configuration or disabled, and so goes on a page only if it is named.
	Minor bool

	Topic string
	formula.Plain
	Availability scene.Availability
	StaleAfter   time.Duration
	TimeField    string

	// Present is the value as a page would show it now, or "offline". It is empty if none has been heard.
	Present string
}
