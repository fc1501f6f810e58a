// Package addon turns what Home Assistant's Supervisor gives an add-on into a configuration,
// and does for the user what would otherwise need a shell.
package addon

import (
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/oledbot/oledbot/internal/address"
	"github.com/oledbot/oledbot/mqttbridge"
)

// Places is where the Supervisor puts things.
type Places struct {
	Supervisor string // its API
	Data       string // the folder with options.json
	Config     string // the folder where the user may put oledbot.yaml
}

// Addon is what makes `oledbot run` the add-on.
type Addon struct {
	Variables map[string]string // for the environment
	PageURL   string            // where Home Assistant shows the web page; empty if that is not known
	Lookup    mqttbridge.Option // nil if the user has named a broker

	announced *announced
}

// ownSettings is the keys of a user's file that the add-on fills in where they are missing.
type ownSettings struct {
	MQTT struct {
		Broker, Username string
		CAFile           string `yaml:"ca_file"`
		CertFile         string `yaml:"cert_file"`
	}
	Board         struct{ Platform string }
	HomeAssistant struct{ Discovery string }
}

// Prepare does not wait for a broker to be offered: the bridges do that.
func Prepare(ctx context.Context, places Places, log *slog.Logger) (*Addon, error) {
	a := &Addon{announced: loadAnnounced(places.Data, log)} // before the last run's options are overwritten
	path, own, err := chooseFile(places, log)
	if err != nil {
		return nil, err
	}
	a.Variables = map[string]string{
		"OLEDBOT_CONFIG": path,
		// Ingress comes to this port, from this address alone, and has logged the user in.
		"OLEDBOT_HTTP_LISTEN": ":8099", "OLEDBOT_HTTP_PROXY": "172.30.32.2",
	}
	if own.Board.Platform == "" {
		a.Variables["OLEDBOT_BOARD_PLATFORM"] = "linux"
	}
	if own.HomeAssistant.Discovery == "" {
		a.Variables["OLEDBOT_HOMEASSISTANT_DISCOVERY"] = "true"
	}
	api := supervisor(places.Supervisor)
	var asking sync.WaitGroup
	defer asking.Wait()
	asking.Go(func() {
		var err error
		if a.PageURL, err = api.pageURL(ctx); err != nil && ctx.Err() == nil {
			log.Warn("the device will have no link to its page", "cause", err)
		}
	})
	// The example configuration names the default, but an add-on's localhost has no broker.
	if own.MQTT.Broker != "" && address.WithScheme(own.MQTT.Broker) != address.Broker || os.Getenv("OLEDBOT_MQTT_BROKER") != "" {
		return a, nil
	}
	return a, a.useOfferedBroker(ctx, &offer{from: api, log: log, ownLogin: own.MQTT.Username != ""}, own)
}

func (a *Addon) useOfferedBroker(ctx context.Context, o *offer, own ownSettings) error {
	b, err := o.current(ctx)
	if errors.Is(err, errRefused) {
		return err
	}
	if err != nil { // Mosquitto's add-on has this address. It is for the web page's examples, and is never dialled.
		b = broker{Host: "core-mosquitto", Port: "1883", Username: "addons", SSL: own.MQTT.CAFile+own.MQTT.CertFile != ""}
	}
	shown := b.url()
	if b.Username != "" {
		shown.User = url.User(b.Username)
	}
	a.Variables["OLEDBOT_MQTT_BROKER"], a.Lookup = shown.String(), mqttbridge.WithBrokerLookup(o.lookUp)
	return nil
}

// chooseFile returns the user's own file, or else one that it writes from the options.
func chooseFile(places Places, log *slog.Logger) (path string, own ownSettings, err error) {
	for _, name := range []string{"oledbot.yaml", "oledbot.yml"} {
		path = filepath.Join(places.Config, name)
		file, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		log.Info("using this file in place of the add-on's options", "file", path)
		_ = yaml.Unmarshal(file, &own) // loading the file reports a mistake, and better
		return path, own, err
	}
	path = filepath.Join(places.Data, fromOptions)
	return path, own, writeFromOptions(filepath.Join(places.Data, "options.json"), path, log)
}
