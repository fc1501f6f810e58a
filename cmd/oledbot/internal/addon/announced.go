package addon

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge"
)

const forgetEvery = 2 * time.Second

// device is a display as Home Assistant knows it.
type device struct {
	Prefix string `json:"prefix"`
	Name   string `json:"name"`
}

// announced is the devices that earlier runs may have announced.
type announced struct {
	path    string
	devices []device
}

// loadAnnounced starts a new list from the options of the last run, as an older version kept none.
func loadAnnounced(folder string, log *slog.Logger) *announced {
	list := &announced{path: filepath.Join(folder, "devices.json")}
	switch err := readJSON(list.path, &list.devices); {
	case errors.Is(err, fs.ErrNotExist):
		var last struct{ Displays []device }
		_ = readJSON(filepath.Join(folder, fromOptions), &last) // there may have been no last run
		for _, display := range last.Displays {
			list.devices = append(list.devices, device{cmp.Or(os.Getenv("OLEDBOT_MQTT_PREFIX"), "oledbot"), display.Name})
		}
	case err != nil:
		log.Warn("cannot read the displays' former names, so their devices stay in Home Assistant", "error", err)
	}
	list.save(log)
	return list
}

func readJSON[T any](path string, into *T) error {
	file, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(file, into)
}

func (list *announced) save(log *slog.Logger) {
	file, err := json.Marshal(list.devices)
	if err == nil {
		err = os.WriteFile(list.path+".new", file, 0o600)
	}
	if err == nil {
		err = os.Rename(list.path+".new", list.path)
	}
	if err != nil {
		log.Warn("cannot note the displays' names, so one that is renamed will leave its device behind", "error", err)
	}
}

// forgetFormer removes each device that is no longer configured. One stays on the list until that is done, across restarts too.
func (list *announced) forgetFormer(ctx context.Context, c *config.Config, options []mqttbridge.Option, log *slog.Logger) {
	var current []device
	for _, display := range c.Displays {
		current = append(current, device{c.MQTT.Prefix, display.Name})
	}
	former := slices.DeleteFunc(list.devices, func(d device) bool { return slices.Contains(current, d) })
	for {
		list.devices = slices.Concat(former, current)
		if list.save(log); len(former) == 0 {
			return
		}
		if !former[0].forgetPatiently(ctx, c.MQTT.Broker, options, log) {
			return
		}
		former = former[1:]
	}
}

// forgetPatiently tries until it is done, or until ctx ends, which it reports as false.
func (d device) forgetPatiently(ctx context.Context, broker string, options []mqttbridge.Option, log *slog.Logger) bool {
	for warned := false; ; {
		client, err := mqttbridge.Dial(ctx, broker, append(slices.Clip(options), mqttbridge.WithPrefix(d.Prefix))...)
		if err == nil { // the bridges log why a broker cannot be reached
			err = d.forget(ctx, client, log)
			if client.Close(); err == nil {
				return true
			}
			if !warned && ctx.Err() == nil {
				warned = true
				log.Warn("cannot yet remove the device of a display that is no longer configured", "display", d.Name, "error", err)
			}
		}
		if wake.Sleep(ctx, forgetEvery) != nil {
			return false
		}
	}
}

// forget leaves a name alone if a display is online under it: that is another machine's.
func (d device) forget(ctx context.Context, client *mqttbridge.Client, log *slog.Logger) error {
	var online bool
	_, err := client.Listen(ctx, []string{d.Prefix + "/" + d.Name + "/availability"}, 0, func(_ string, payload []byte, _, _ bool) {
		online = online || string(payload) == "online"
	})
	if err != nil {
		return err
	}
	if online {
		log.Info("another display is online under a name that this one had, so its device stays", "display", d.Name)
		return nil
	}
	switch err = client.Forget(ctx, d.Name); {
	case err == nil:
		log.Info("removed the device of a display that is no longer configured", "display", d.Name)
	case errors.Is(err, mqttbridge.ErrUnknownDisplay), errors.Is(err, mqttbridge.ErrBadTopic):
		return nil
	}
	return err
}
