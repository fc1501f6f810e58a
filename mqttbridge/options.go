package mqttbridge

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"strings"

	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/charset"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

const (
	noBroker          = "none"
	defaultPrefix     = "oledbot"
	defaultDiscovery  = "homeassistant"
	defaultMaxMessage = 8 << 20
)

// Option changes how [New] or [Dial] connects.
type Option func(*settings)

type settings struct {
	charset         charset.Charset
	badCharset      error
	link            link.Config
	badAddress      error
	noBroker        bool
	version, webURL string
	prefix          string
	discovery       string // empty if off
	scene           []scene.Option
	log             *slog.Logger
}

// WithPrefix replaces "oledbot" at the start of every topic.
func WithPrefix(prefix string) Option { return func(s *settings) { s.prefix = prefix } }

// WithCredentials logs in. The password may be empty.
func WithCredentials(username, password string) Option {
	return func(s *settings) { s.link.Username, s.link.Password = username, password }
}

// WithBrokerLookup asks for the broker's address before each try to connect, in place of the one
// that was given, which must still be valid. The address may hold a login. After an error, a bridge
// reports it and asks again. Bridges that share the option may call lookUp at the same time.
func WithBrokerLookup(lookUp func(context.Context) (address string, err error)) Option {
	return func(s *settings) { s.link.Lookup = lookUp }
}

// WithTLS gives a CA or a client certificate, for a tls:// or wss:// broker.
// With RootCAs, a certificate that lists no names may give the host as its common name.
func WithTLS(config *tls.Config) Option { return func(s *settings) { s.link.TLS = config } }

// WithClientID sets the MQTT client ID, which must differ for each display. Try
// it if the broker's rules go by that ID.
func WithClientID(id string) Option { return func(s *settings) { s.link.ClientID = id } }

// WithMaxMessage sets the largest payload taken, 8 MiB by default. A larger one is never held in memory.
func WithMaxMessage(bytes int) Option { return func(s *settings) { s.link.MaxPayload = bytes } }

// WithCharset names the code page, such as "windows-1251" or "gbk", of text that
// does not come as Unicode. Try it if an old device's letters come out wrong.
func WithCharset(name string) Option {
	return func(s *settings) { s.charset, s.badCharset = charset.Lookup(name) }
}

// WithDiscovery announces the display to Home Assistant, under a discovery
// prefix. An empty one means the usual "homeassistant".
func WithDiscovery(prefix string) Option {
	return func(s *settings) { s.discovery = cmp.Or(prefix, defaultDiscovery) }
}

// WithDevice gives the software version and the web page's address that Home
// Assistant shows for the display. Either may be empty.
func WithDevice(version, webURL string) Option {
	return func(s *settings) { s.version, s.webURL = version, webURL }
}

// WithScene sets up the bridge's scene. The source of a live page is a topic filter to subscribe to.
func WithScene(options ...scene.Option) Option {
	return func(s *settings) { s.scene = append(s.scene, options...) }
}

// WithLogger sends reports of connections and refused messages somewhere other than [slog.Default].
func WithLogger(log *slog.Logger) Option { return func(s *settings) { s.log = log } }

func newSettings(broker string, options []Option) settings {
	s := settings{prefix: defaultPrefix, link: link.Config{MaxPayload: defaultMaxMessage}}
	if s.noBroker = strings.EqualFold(strings.TrimSpace(broker), noBroker); !s.noBroker {
		s.link.Address, s.badAddress = link.ParseAddress(broker)
	}
	for _, option := range options {
		if option != nil {
			option(&s)
		}
	}
	s.log = cmp.Or(s.log, slog.Default())
	return s
}

func (s *settings) check() error {
	switch {
	case s.badAddress != nil:
		return s.badAddress
	case s.badCharset != nil:
		return s.badCharset
	case s.link.TLS != nil && !s.noBroker && !s.link.Address.Encrypted():
		return fmt.Errorf("TLS is set up, but %s would not use it: write tls:// or wss://", s.link.Address)
	case s.link.MaxPayload < 1:
		return errors.New("the message size limit must be at least 1 byte")
	case s.discovery != "" && topic.CheckPrefix(s.discovery) != nil:
		return topic.CheckPrefix(s.discovery)
	}
	return topic.CheckPrefix(s.prefix)
}

func (s *settings) tree(display string) topic.Tree {
	return topic.Tree{Prefix: s.prefix, Display: display}
}
