package config

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/oledbot/oledbot/internal/check"
)

func TestAChangeInANamedFileNeedsARestart(t *testing.T) {
	public, private, err := ed25519.GenerateKey(nil)
	check.Must(t, err)
	certDER, errCert := x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, public, private)
	keyDER, errKey := x509.MarshalPKCS8PrivateKey(private)
	check.Must(t, errCert, errKey)
	cert := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certDER}))
	files := map[string]string{ // each is named for its key
		"mqtt.password_file": "secret", "http.token_file": "token", "mqtt.ca_file": cert, "mqtt.cert_file": cert,
		"mqtt.key_file": string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyDER})),
		"icons":         string(goregular.TTF), "displays[0].font": string(goregular.TTF),
	}
	folder := t.TempDir()
	for name, content := range files {
		write(t, folder, name, content)
	}
	path := write(t, folder, "a.yaml", onSim+`mqtt: {broker: "tls://localhost", username: me, password_file: mqtt.password_file,
  ca_file: mqtt.ca_file, cert_file: mqtt.cert_file, key_file: mqtt.key_file}
http: {token_file: http.token_file}
icons: icons
displays: [{panel: n069, font: "displays[0].font"}]`)
	load := func() *Config {
		c, err := Load(path, nil)
		check.Must(t, err)
		return c
	}
	for name, content := range files {
		running := load()
		if keys := load().NeedsRestart(running); keys != nil {
			t.Errorf("no change gave %q", keys)
		}
		write(t, folder, name, content+"more")
		if keys := load().NeedsRestart(running); !slices.Equal(keys, []string{name}) {
			t.Errorf("a change in %s gave %q", name, keys)
		}
	}
}

func TestAMissingZoneDatabaseIsNotTakenForASlip(t *testing.T) {
	if advice := zoneAdvice("Europe/Berlin", false); !strings.Contains(advice, "tzdata") {
		t.Error(advice)
	}
}

func TestANoBreakSpaceThatYAMLTakesForALetterIsNamed(t *testing.T) {
	for _, file := range []string{
		"board:\n  platform:\u00a0sim\ndisplays: [{panel: n069}]",
		"displays:\n  -\u00a0panel: n069\nboard: {platform: sim}",
	} {
		if _, err := Parse([]byte(file), nil); err == nil || !strings.Contains(err.Error(), "line 2 has a no-break space") {
			t.Errorf("%q: %v", file, err)
		}
	}
}
