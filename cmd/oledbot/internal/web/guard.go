package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/config"
)

const contentPolicy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// guard keeps other sites, and those without the token, away from the displays.
type guard struct {
	token    string
	names    []string // that a browser may reach the page by
	loopback bool
}

func newGuard(c config.HTTP, loopback bool) *guard {
	g := &guard{token: c.Token, loopback: loopback, names: []string{"localhost", hostOf(c.Listen), hostOf(c.Host)}}
	if machine, err := os.Hostname(); err == nil && !loopback {
		g.names = append(g.names, hostOf(machine), hostOf(machine+".local"))
	}
	return g
}

func hostOf(hostAndPort string) string {
	return strings.TrimSuffix(strings.ToLower((&url.URL{Host: hostAndPort}).Hostname()), ".")
}

// knownHost stops another site from pointing a name of its own at this machine.
func (g *guard) knownHost(hostAndPort string) bool {
	host := hostOf(hostAndPort)
	if ip := net.ParseIP(host); ip != nil {
		return ip.IsLoopback() || !g.loopback
	}
	return host != "" && slices.Contains(g.names, host)
}

func sameOrigin(r *http.Request) bool {
	origin, err := url.Parse(r.Header.Get("Origin"))
	return r.Header.Get("Origin") == "" || err == nil && strings.EqualFold(origin.Host, r.Host)
}

func (g *guard) around(next http.Handler) http.Handler {
	next = http.NewCrossOriginProtection().Handler(next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": contentPolicy, "X-Content-Type-Options": "nosniff",
			"Referrer-Policy": "same-origin", "Cache-Control": "no-store",
		} {
			w.Header().Set(name, value)
		}
		switch {
		case !g.knownHost(r.Host):
			http.Error(w, "this page is not served under that name: use its address, or set http.host", http.StatusForbidden)
		case !sameOrigin(r):
			http.Error(w, "requests from other sites are refused", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// private takes the token as a bearer token, a password, or a query parameter.
func (g *guard) private(next http.HandlerFunc) http.HandlerFunc {
	wanted := sha256.Sum256([]byte(g.token))
	isToken := func(given string) bool {
		sum := sha256.Sum256([]byte(given))
		return subtle.ConstantTimeCompare(sum[:], wanted[:]) == 1
	}
	return func(w http.ResponseWriter, r *http.Request) {
		_, password, _ := r.BasicAuth()
		given := []string{strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "), password, r.URL.Query().Get("token")}
		if g.token != "" && !slices.ContainsFunc(given, isToken) {
			w.Header().Set("WWW-Authenticate", `Basic realm="oledbot", charset="UTF-8"`)
			http.Error(w, "give http.token as the password, with any user name", http.StatusUnauthorized)
			return
		}
		next(w, r)
	}
}
