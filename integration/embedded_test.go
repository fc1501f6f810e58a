//go:build unix

package integration

import (
	"fmt"
	"math/rand/v2"
	"net"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"

	"github.com/oledbot/oledbot/internal/check"
)

func TestTheEmbeddedBrokerDeliversWhatMosquittoDoes(t *testing.T) {
	t.Parallel()
	reference := newMosquitto(t, "max_inflight_messages 0\n").start()
	port := freePort(t)
	runDaemon(t, onSimulator, "embedded", "listen: "+port).says("msg=connected")
	want, got := playScript(t, reference.url()), playScript(t, "tcp://127.0.0.1:"+port)
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("step %d\nembedded:  %s\nMosquitto: %s", i, got[i], want[i])
		}
	}
}

// actor is a client in the script. It is away while client is nil.
type actor struct {
	t       *testing.T
	id      string
	client  paho.Client
	socket  *net.TCPConn
	inbox   chan paho.Message
	lost    chan error
	filters []string
}

func playScript(t *testing.T, broker string) (transcript []string) {
	t.Helper()
	random := rand.New(rand.NewPCG(21, 5))
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	path := func(wild ...string) string {
		levels := []string{pick(append(wild, "a", "a", "", "$x")...)}
		for n := random.IntN(3); n > 0 || len(levels) == 1 && levels[0] == ""; n-- {
			levels = append(levels, pick(append(wild, "a", "b", "")...))
		}
		return strings.Join(levels, "/")
	}
	actors := []*actor{{t: t, id: "p"}, {t: t, id: "q"}, {t: t, id: "r"}, {t: t, id: "s"}}
	for step := range 1500 {
		a, dice := actors[random.IntN(len(actors))], random.IntN(20)
		topic, qos, retained, payload := path(), byte(random.IntN(3)), random.IntN(2) == 0, fmt.Sprint(step)
		var did string
		switch {
		case a.client == nil && dice > 3:
			continue
		case a.client == nil || dice == 0:
			clean := random.IntN(3) == 0
			options := paho.NewClientOptions().AddBroker(broker).SetCleanSession(clean).SetWill(topic, payload, qos, retained)
			did = fmt.Sprint("connects, clean and resumed: ", clean, a.connect(options))
		case dice == 1:
			did = "vanishes"
			a.vanish()
		case dice < 7:
			filter := pick(path("+", "+"), path("+", "+")+"/#", path("+")+"/#", pick(append(a.filters, "#")...))
			// Of overlapping filters, Mosquitto may follow any one's QoS, where MQTT asks for the highest.
			// So three actors keep to one QoS each, and the fourth to one filter.
			if place := slices.Index(actors, a); place < 3 {
				qos = byte(place)
			} else {
				filter = "a/+/#"
			}
			did, a.filters = fmt.Sprint("subscribes to ", filter, " ", qos), append(a.filters, filter)
			await(t, a.client.Subscribe(filter, qos, nil))
		case dice < 10 && len(a.filters) > 0:
			did = "unsubscribes from " + a.filters[0]
			await(t, a.client.Unsubscribe(a.filters[0]))
			a.filters = a.filters[1:]
		default:
			payload = pick(payload, payload, payload, "")
			did = fmt.Sprint("publishes on ", topic, " ", qos, retained)
			await(t, a.client.Publish(topic, qos, retained, payload))
		}
		line := fmt.Sprint(a.id, " ", did, a.heard())
		for _, other := range actors {
			line += fmt.Sprint("; ", other.id, other.heard())
		}
		transcript = append(transcript, line)
	}
	return transcript
}

func (a *actor) connect(options *paho.ClientOptions) (resumed bool) {
	inbox, lost := make(chan paho.Message, 1000), make(chan error, 1)
	options.SetClientID(a.id).SetAutoReconnect(false).SetProtocolVersion(4).
		SetDefaultPublishHandler(func(_ paho.Client, m paho.Message) { inbox <- m }).
		SetConnectionLostHandler(func(_ paho.Client, err error) { lost <- err }).
		SetCustomOpenConnectionFn(func(broker *url.URL, _ paho.ClientOptions) (net.Conn, error) {
			socket, err := net.Dial("tcp", broker.Host)
			a.socket, _ = socket.(*net.TCPConn)
			return socket, err
		})
	a.heard() // lets the last acknowledgements through
	a.client, a.inbox, a.lost = paho.NewClient(options), inbox, lost
	token, _ := a.client.Connect().(*paho.ConnectToken)
	await(a.t, token)
	await(a.t, a.client.Subscribe("$mark/"+a.id, 0, nil))
	return token.SessionPresent()
}

// vanish returns once the broker has noticed.
func (a *actor) vanish() {
	a.heard()
	check.Must(a.t, a.socket.CloseWrite())
	check.Eventually(a.t, "the broker hangs up", func() bool { return len(a.lost) > 0 })
	a.client = nil
}

// heard returns what came before a mark that the actor sends itself. MQTT leaves two things open: the order of
// retained messages, and whether overlapping filters get a copy each. So copies count as one.
func (a *actor) heard() []string {
	if a.client == nil {
		return nil
	}
	a.client.Publish("$mark/"+a.id, 0, false, "")
	var live, retained []string
	for {
		select {
		case <-time.After(check.Patience):
			a.t.Fatalf("%s did not get its mark", a.id)
		case m := <-a.inbox:
			text := fmt.Sprintf("%s=%s,qos%d", m.Topic(), m.Payload(), m.Qos())
			switch {
			case strings.HasPrefix(text, "oledbot/"), strings.HasPrefix(text, "homeassistant/"): // the daemon's own
			case strings.HasPrefix(text, "$mark/"):
				slices.Sort(retained)
				return slices.Concat(slices.Compact(live), retained)
			case m.Retained():
				retained = append(retained, text+",retained")
			default:
				live = append(live, text)
			}
		}
	}
}
