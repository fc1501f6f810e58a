package addon

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"sync"
)

// broker is the Supervisor's record of its MQTT service.
type broker struct {
	Host               string
	Port               json.Number
	SSL                bool
	Username, Password string
}

// url leaves the login out.
func (b broker) url() *url.URL {
	scheme := "tcp"
	if b.SSL {
		scheme = "tls"
	}
	return &url.URL{Scheme: scheme, Host: net.JoinHostPort(b.Host, b.Port.String())}
}

// offer follows the broker that the Supervisor names, which may come late, and has a new password once it is installed again.
type offer struct {
	from     supervisor
	log      *slog.Logger
	ownLogin bool // the user's file has one

	mu   sync.Mutex
	last broker
}

// current gives the last one while the Supervisor is away, as it is during its own update.
func (o *offer) current(ctx context.Context) (broker, error) {
	b, err := ask[broker](ctx, o.from, "/services/mqtt")
	if err == nil && (b.Host == "" || b.Port == "") {
		err = errors.New("the Supervisor names none")
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if err == nil && b != o.last {
		o.log.Info("using the broker that Home Assistant offers", "address", b.url().String())
		o.last = b
	}
	if o.last.Host == "" {
		return b, fmt.Errorf("waiting for a broker: start the Mosquitto broker add-on, or set mqtt.broker in oledbot.yaml (%w)", err)
	}
	return o.last, nil
}

func (o *offer) lookUp(ctx context.Context) (string, error) {
	b, err := o.current(ctx)
	if err != nil {
		return "", err
	}
	address := b.url()
	if !o.ownLogin && b.Username != "" {
		address.User = url.UserPassword(b.Username, b.Password)
	}
	return address.String(), nil
}
