package news

import (
	"strings"
	"testing"

	"github.com/oledbot/oledbot/mqttbridge/internal/inbox"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
	"github.com/oledbot/oledbot/mqttbridge/internal/session"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

func TestOnlyNewsForTheDisplayOrItsPagesIsDelivered(t *testing.T) {
	var got []string
	tracker := &Tracker{
		Tree: topic.Tree{Prefix: "o", Display: "desk"}, Pages: NewPages([]string{"home/+"}), Ledger: &retained.Ledger{},
		Deliver: func(m inbox.Message) { got = append(got, string(m.Payload)) },
	}
	r := tracker.Begin(&session.Conn{})
	receive := func(name, payload string, replay bool) {
		r.Receive(link.Message{Topic: name, Payload: []byte(payload), Retained: replay})
	}
	receive("o/desk/text", "live", false)
	receive("o/desk/page/a", "unfinished", true)
	if len(got) > 0 {
		t.Fatalf("%q were not held back", got)
	}
	r.End()
	receive("home/t", "21", true)
	receive("home/t", "21", true)
	receive("o/desk/text", "overridden", true)
	receive("o/desk/state", "report", false)
	receive("garden/t", "unfollowed", false)
	tracker.Pages.Replace([]string{"home/+", "home/t"}) // the new page has not had it
	receive("home/t", "21", true)
	if strings.Join(got, " ") != "live 21 21" {
		t.Errorf("delivered %q", got)
	}
}
