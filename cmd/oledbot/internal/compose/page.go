// Package compose writes a page for some devices' values, as a person would.
package compose

import (
	"errors"
	"fmt"
	"slices"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/choose"
	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/address"
	"github.com/oledbot/oledbot/mqttbridge"
)

// mostRows is as many as a reader will wait for, while they take turns.
const mostRows = 24

// Page is a page that is yet to be written.
type Page struct {
	ID    string
	title string
	rows  []row
	whole bool // it is of whole devices, and not of entities that were named
}

type row struct {
	catalog.Entity
	device, label string
}

// New makes one page of all the things. The notes say what it left out.
func New(things []choose.Thing) (p Page, notes []string, err error) {
	p.whole = true
	var kept []choose.Thing
	for _, thing := range things {
		before := len(p.rows)
		for _, e := range thing.Entities {
			e, problem := followable(e)
			if problem == nil && len(p.rows) == mostRows {
				problem = fmt.Errorf("a page gets at most %d rows", mostRows)
			}
			if problem != nil {
				notes = append(notes, fmt.Sprintf("left out %q: %v", join(thing.Name, e.Name), problem))
				continue
			}
			p.rows = append(p.rows, row{Entity: e, device: deviceName(thing.Device)})
		}
		if len(p.rows) > before {
			kept, p.whole = append(kept, thing), p.whole && thing.Whole
		}
	}
	if len(p.rows) == 0 {
		return p, notes, errors.New("there is nothing left that a page can show")
	}
	p.ID = idOf(kept)
	p.name()
	return p, notes, nil
}

// followable puts an entity in the terms that a page takes, or says why no page can follow it.
func followable(e catalog.Entity) (catalog.Entity, error) {
	e.Topic, _ = address.Unshared(e.Topic)
	e.Availability = slices.Clone(e.Availability)
	for i := range e.Availability {
		e.Availability[i].Source, _ = address.Unshared(e.Availability[i].Source)
	}
	trial := scene.LivePage{
		ID: "trial", Source: e.Topic, Field: e.Field, Decimals: e.Decimals, Scale: e.Scale, Availability: &e.Availability, TimeField: e.TimeField,
	}
	return e, mqttbridge.New(driver.New(nil, panel.All()[0]), address.Broker, mqttbridge.WithScene(scene.WithLivePage(trial))).Check()
}
