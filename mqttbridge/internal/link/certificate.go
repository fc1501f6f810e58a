package link

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"errors"
	"slices"
	"strings"
)

var subjectAltName = asn1.ObjectIdentifier{2, 5, 29, 17}

// tlsFor returns the TLS settings for a host. Mosquitto's recipe makes certificates that give the host only as
// their common name, which Go refuses. Such a name counts where the user has chosen the CA, and nowhere else.
func tlsFor(host string, given *tls.Config) *tls.Config {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if given != nil {
		config = given.Clone()
	}
	config.ServerName = cmp.Or(config.ServerName, host)
	checksByItself := config.InsecureSkipVerify || config.VerifyConnection != nil || config.VerifyPeerCertificate != nil
	if config.RootCAs == nil || checksByItself {
		return config
	}
	// Go's own check cannot be relaxed in part, so verifyBroker does the whole of it.
	config.InsecureSkipVerify = true
	config.VerifyConnection = func(state tls.ConnectionState) error {
		if err := verifyBroker(state.PeerCertificates, config); err != nil {
			return &tls.CertificateVerificationError{UnverifiedCertificates: state.PeerCertificates, Err: err}
		}
		return nil
	}
	return config
}

func verifyBroker(chain []*x509.Certificate, config *tls.Config) error {
	if len(chain) == 0 {
		return errors.New("the broker sent no certificate")
	}
	leaf, options := chain[0], x509.VerifyOptions{Roots: config.RootCAs, DNSName: config.ServerName, Intermediates: x509.NewCertPool()}
	for _, intermediate := range chain[1:] {
		options.Intermediates.AddCert(intermediate)
	}
	if config.Time != nil {
		options.CurrentTime = config.Time()
	}
	listsNames := slices.ContainsFunc(leaf.Extensions, func(e pkix.Extension) bool { return e.Id.Equal(subjectAltName) })
	if !listsNames && strings.EqualFold(leaf.Subject.CommonName, strings.TrimSuffix(config.ServerName, ".")) {
		options.DNSName = ""
	}
	_, err := leaf.Verify(options)
	return err
}
