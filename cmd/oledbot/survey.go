package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/catalog"
	"github.com/oledbot/oledbot/cmd/oledbot/internal/terminal"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/internal/wildcard"
	"github.com/oledbot/oledbot/mqttbridge"
)

const (
	defaultWait      = 2 * time.Second
	largestSurveyed  = 1 << 20
	surveyMemory     = 112 << 20
	tasmotaDiscovery = "tasmota/discovery/#"
)

// addSurveyFlags gives a command the flags that [survey] reads.
func addSurveyFlags(command *cobra.Command) {
	addKeyFlags(command, clientFlags...)
	command.Flags().Duration("wait", defaultWait, "listen for this `TIME`, such as 1m, for devices that speak only now and then")
}

// survey lists what the broker retains, and what is said while it listens. It warns of anything that it may have missed.
func survey(command *cobra.Command, c *config.Config) (*catalog.Catalog, error) {
	wait, err := command.Flags().GetDuration("wait")
	if err != nil || wait < 0 {
		return nil, usagef("--wait takes a time from 0s up, such as 30s")
	}
	if os.Getenv("GOMEMLIMIT") == "" { // left alone, the collector lets the heap grow to twice a large replay
		debug.SetMemoryLimit(surveyMemory)
	}
	limited := *c
	limited.MQTT.Options = append(slices.Clip(c.MQTT.Options), mqttbridge.WithMaxMessage(largestSurveyed))
	s := &surveyor{warn: func(warning string) { printWarning(command, warning) }, tooLarge: map[string]bool{}, leads: map[string]bool{}}
	err = withClient(command.Context(), &limited, func(client *mqttbridge.Client) error {
		command.PrintErrf("Listening to the broker for %v...\n", wait)
		s.client, s.catalog = client, catalog.New(client.DiscoveryPrefix(), c.MQTT.Prefix)
		return s.listen(command.Context(), wait)
	})
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted while listening")
	}
	return s.catalog, err
}

// surveyor fills a catalog from a broker.
type surveyor struct {
	client   *mqttbridge.Client
	catalog  *catalog.Catalog
	warn     func(string)
	tooLarge map[string]bool // by topic
	leads    map[string]bool // filters that may bring announcements which the broker dropped
	heardAny bool
}

func (s *surveyor) hear(topic string, payload []byte, retained, tooLarge bool) {
	s.noteLeads(topic)
	if s.heardAny = true; tooLarge {
		s.tooLarge[topic] = true
	} else {
		s.catalog.Hear(topic, payload, retained)
	}
}

func (s *surveyor) listen(ctx context.Context, wait time.Duration) error {
	end := time.Now().Add(wait)
	missed, err := s.client.Listen(ctx, []string{"#"}, 0, s.hear)
	// Some brokers take a filter that the user may not read, and then send nothing.
	if err == nil && (missed != nil || !s.heardAny) {
		err = s.askInParts(ctx, missed)
	}
	if err == nil {
		_, err = s.client.Listen(ctx, nil, time.Until(end), s.hear)
	}
	if topics := slices.Sorted(maps.Keys(s.tooLarge)); len(topics) > 0 {
		s.warn(fmt.Sprintf("passed over messages above %d MiB, on %s", largestSurveyed>>20, firstFew(topics)))
	}
	if dropped := s.catalog.Dropped(); dropped > 0 {
		s.warn(fmt.Sprintf("had no room for %d messages on topics that no device announces", dropped))
	}
	return err
}

// askInParts asks for what "#" did not bring: the announcements, and then the topics that they name.
func (s *surveyor) askInParts(ctx context.Context, missedOfAll error) error {
	prefix := s.client.DiscoveryPrefix()
	missed, err := s.ask(ctx, []string{prefix + "/#"}, 1)
	if err == nil && missed != nil {
		var filters []string
		for _, component := range []string{"device", "sensor", "binary_sensor", "switch", "lock", "number", "select", "light", "fan", "cover", "climate"} {
			filters = append(filters, prefix+"/"+component+"/+/config", prefix+"/"+component+"/+/+/config")
		}
		missed, err = s.ask(ctx, filters, 1)
	}
	if err == nil && missed != nil {
		err = s.followLeads(ctx)
	}
	if err == nil {
		_, err = s.ask(ctx, []string{tasmotaDiscovery}, 1) // a user who has no Tasmota need not be let read it
	}
	if err == nil {
		const topicsInARequest = 500
		_, err = s.ask(ctx, s.unheardTopics(), topicsInARequest)
	}
	switch {
	case err != nil:
	case missed != nil:
		s.warn("devices may be missing: " + missed.Error())
	case missedOfAll != nil:
		s.warn("topics that no device announces may be missing: " + missedOfAll.Error())
	}
	return err
}

// noteLeads notes narrow filters for the announcements that share a device, or an entity's name, with this one.
func (s *surveyor) noteLeads(topic string) {
	prefix := s.client.DiscoveryPrefix()
	rest, announces := strings.CutPrefix(topic, prefix+"/")
	if levels := strings.Split(rest, "/"); announces && len(levels) == 4 {
		s.leads[prefix+"/+/"+levels[1]+"/+/config"] = true
		s.leads[prefix+"/+/+/"+levels[2]+"/config"] = true
	}
}

// followLeads goes from the announcements that came to their relatives. It finds most, but cannot know that it has found all.
func (s *surveyor) followLeads(ctx context.Context) error {
	const devicesInARequest = 100
	for asked := map[string]bool{}; len(asked) < len(s.leads); {
		var byName, byDevice []string
		for filter := range s.leads {
			switch {
			case asked[filter]:
			case strings.Contains(filter, "/+/+/"):
				byName = append(byName, filter)
			default:
				byDevice = append(byDevice, filter)
			}
			asked[filter] = true
		}
		// Many devices share a name, so fewer of those go in a request.
		if _, err := s.ask(ctx, byName, max(1, len(byName)/devicesInARequest)); err != nil {
			return err
		}
		if _, err := s.ask(ctx, byDevice, devicesInARequest); err != nil {
			return err
		}
	}
	return nil
}

// ask subscribes to so many filters at a time, and gives the first reason why something was missed.
func (s *surveyor) ask(ctx context.Context, filters []string, atATime int) (missed, err error) {
	for some := range slices.Chunk(filters, atATime) {
		missedNow, err := s.client.Listen(ctx, some, 0, s.hear)
		if err != nil {
			return nil, err
		}
		if missed == nil {
			missed = missedNow
		}
	}
	return missed, nil
}

// unheardTopics are those that devices name, and on which nothing has come.
func (s *surveyor) unheardTopics() []string {
	topics := map[string]bool{}
	for _, device := range s.catalog.Devices() {
		for _, entity := range device.Entities {
			topics[entity.Topic] = true
			for _, presence := range entity.Availability {
				topics[presence.Source] = true
			}
		}
	}
	// A broker hangs up on a filter that is not valid, and these are strangers' texts.
	return slices.DeleteFunc(slices.Sorted(maps.Keys(topics)), func(topic string) bool {
		heard := len(s.catalog.Last(topic)) > 0
		return heard || topic == "" || len(topic) > math.MaxUint16 || wildcard.In(topic) || topic != terminal.Printable(topic)
	})
}

// firstFew lists a few names, and counts the rest.
func firstFew(names []string) string {
	const few = 3
	if len(names) <= few {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
}
