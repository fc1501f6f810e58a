package link

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/eclipse/paho.mqtt.golang/packets"
	"github.com/gorilla/websocket"
)

// explain says why a dial failed, and what to try. The same cause always gives the same words, so that a log can leave out repeats.
func explain(a Address, err error) error {
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	_, unknownHost := errors.AsType[*net.DNSError](err)
	if invalid, ok := errors.AsType[x509.CertificateInvalidError](err); ok && invalid.Reason == x509.Expired {
		return explainDates(a, invalid.Cert)
	}
	if wrong, ok := errors.AsType[x509.HostnameError](err); ok && len(wrong.Certificate.DNSNames)+len(wrong.Certificate.IPAddresses) == 0 {
		return fmt.Errorf("the certificate of the broker at %s is not trusted: give its CA, and use the host name in it, which is %.80q", a, wrong.Certificate.Subject.CommonName)
	}
	switch {
	case errors.Is(err, packets.ErrorRefusedBadUsernameOrPassword) || errors.Is(err, packets.ErrorRefusedNotAuthorised):
		return fmt.Errorf("the broker at %s refused the login: check the username and password", a)
	case untrusted:
		return explainDistrust(a, err)
	case errors.Is(err, errNoMDNSAnswer):
		return fmt.Errorf("cannot find the broker at %s: %w, so check the host name, or give its IP address", a, err)
	case unknownHost:
		return fmt.Errorf("cannot find the broker at %s: check the host name", a)
	case errors.Is(err, syscall.ECONNREFUSED):
		return fmt.Errorf("no broker answers at %s: start it, or check the address", a)
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("no answer from the broker at %s within %v: check the address and the network", a, dialTimeout)
	case errors.Is(err, io.EOF) || errors.Is(err, syscall.ECONNRESET):
		return fmt.Errorf("the broker at %s hung up: check whether that port wants TLS, a client certificate or websockets", a)
	}
	return fmt.Errorf("cannot connect to the broker at %s: %w", a, withoutPorts(err))
}

func explainDistrust(a Address, err error) error {
	// Go takes a CA that is out of date for an unknown one, and says why only in words that hold the time of day.
	if unknown, ok := errors.AsType[x509.UnknownAuthorityError](err); ok && strings.Contains(unknown.Error(), "current time") {
		return fmt.Errorf("the CA of the broker at %s has expired or is not valid yet: check this machine's clock, or renew the CA", a)
	}
	return fmt.Errorf("the certificate of the broker at %s is not trusted: give its CA, and use the host name in it (%w)", a, err)
}

func explainDates(a Address, certificate *x509.Certificate) error {
	if time.Now().Before(certificate.NotBefore) {
		return fmt.Errorf("the certificate of the broker at %s is valid from %s, which is still to come by this machine's clock: set the clock",
			a, certificate.NotBefore.Format(time.RFC3339))
	}
	return fmt.Errorf("the certificate of the broker at %s expired at %s: renew it, or set this machine's clock if that date is still to come",
		a, certificate.NotAfter.Format(time.RFC3339))
}

// explainLoss says why an open connection ended.
func explainLoss(err error) error {
	_, closedSocket := errors.AsType[*websocket.CloseError](err)
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fmt.Errorf("it was silent for %v", silentFor)
	case closedSocket || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF),
		errors.Is(err, syscall.ECONNRESET) || errors.Is(err, syscall.EPIPE) || errors.Is(err, io.ErrClosedPipe):
		return ErrHungUp
	}
	return withoutPorts(err)
}

// withoutPorts drops the local port, which differs at each try.
func withoutPorts(err error) error {
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return failure.Err
	}
	return err
}
