package config

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/internal/address"
	"github.com/oledbot/oledbot/mqttbridge"
)

// MQTT is how to reach the broker.
type MQTT struct {
	// Broker is an address for [mqttbridge.New], of the embedded broker if there is one. It is "none" for no broker.
	Broker string
	// Listen is where to start the embedded broker. It is empty if there is none.
	Listen             string
	Username, Password string
	Prefix             string
	MaxMessage         int
	// Charset is a name for [mqttbridge.WithCharset], or empty.
	Charset string
	// Options is for [mqttbridge.Dial].
	Options []mqttbridge.Option

	bridgeOptions []mqttbridge.Option
	clientID      string
}

// checkBridge asks the bridge itself, so that the rules stand in one place.
func checkBridge(name, broker string, options ...mqttbridge.Option) error {
	return mqttbridge.New(driver.NewZJY004(nil, driver.WithName(name)), broker, options...).Check()
}

func checkOption(option mqttbridge.Option) error { return checkBridge("probe", address.Broker, option) }

func (m *MQTT) read(s *section) {
	m.Broker, m.Prefix = s.text("broker", address.Broker), s.text("prefix", "oledbot")
	m.Username, m.Password, m.clientID = s.text("username", ""), s.secret("password"), s.text("client_id", "")
	m.MaxMessage = getOr(s, "max_message_size", byteCount, 8<<20)
	if m.Password != "" && m.Username == "" {
		s.failf("username", "a password needs a username")
	}
	if strings.EqualFold(strings.TrimSpace(m.Broker), "none") {
		m.Broker = "none"
	}
	m.readEmbedded(s)
	secured := mqttbridge.WithTLS(readTLS(s))
	s.fail("broker", checkBridge("probe", m.Broker, secured))
	s.fail("prefix", checkOption(mqttbridge.WithPrefix(m.Prefix)))
	m.Options = []mqttbridge.Option{
		secured, mqttbridge.WithPrefix(m.Prefix), mqttbridge.WithCredentials(m.Username, m.Password), mqttbridge.WithMaxMessage(m.MaxMessage),
	}
	m.Charset = s.text("charset", "")
	s.fail("charset", checkOption(mqttbridge.WithCharset(m.Charset)))
	m.bridgeOptions = append(slices.Clone(m.Options), mqttbridge.WithCharset(m.Charset))
}

func (m *MQTT) readEmbedded(s *section) {
	listen := getOr(s, "listen", listenAddress, "127.0.0.1:1883")
	if !strings.EqualFold(m.Broker, "embedded") {
		return
	}
	if !isLoopback(listen) && m.Password == "" {
		s.failf("listen", "other machines can reach %s: set mqtt.username and mqtt.password, or listen on 127.0.0.1", listen)
	}
	host, port, _ := net.SplitHostPort(address.Local(listen))
	if port == "0" { // any free port, which only the running broker knows
		port = "1883"
	}
	m.Listen, m.Broker = listen, "tcp://"+net.JoinHostPort(host, port)
}

// readTLS gives nil if there is nothing beyond the system's own CAs.
func readTLS(s *section) *tls.Config {
	ca, cert, key := s.filePath("ca_file"), s.filePath("cert_file"), s.filePath("key_file")
	if ca == "" && cert == "" && key == "" {
		return nil
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if ca != "" {
		pem, err := s.readFile("ca_file", ca)
		if config.RootCAs = x509.NewCertPool(); err == nil && !config.RootCAs.AppendCertsFromPEM(pem) {
			err = fmt.Errorf("%s holds no PEM certificate", ca)
		}
		s.fail("ca_file", err)
	}
	if (cert == "") != (key == "") {
		s.failf("cert_file", "a client certificate needs both cert_file and key_file")
	} else if cert != "" {
		config.Certificates = []tls.Certificate{readKeyPair(s, cert, key)}
	}
	return config
}

func readKeyPair(s *section, certPath, keyPath string) (pair tls.Certificate) {
	cert, errCert := s.readFile("cert_file", certPath)
	key, errKey := s.readFile("key_file", keyPath)
	s.fail("key_file", errKey)
	if errCert == nil && errKey == nil {
		pair, errCert = tls.X509KeyPair(cert, key)
	}
	s.fail("cert_file", errCert)
	return pair
}

func (m *MQTT) readDiscovery(s *section) {
	announce := mqttbridge.WithDiscovery(s.text("prefix", ""))
	s.fail("prefix", checkOption(announce))
	// A client needs the prefix to remove a device, even once discovery is off.
	if getOr(s, "discovery", yesOrNo, false) {
		m.bridgeOptions = append(m.bridgeOptions, announce)
	}
	m.Options = append(m.Options, announce)
}
