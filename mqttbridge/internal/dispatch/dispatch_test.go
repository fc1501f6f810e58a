package dispatch

import (
	"testing"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/charset"
	"github.com/oledbot/oledbot/mqttbridge/internal/inbox"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
)

func TestADeletionRemovesOnlyWhatItsTopicPutThere(t *testing.T) {
	oled, ledger := driver.NewN069(nil), &retained.Ledger{}
	s := scene.New(oled)
	var unicode charset.Charset
	d := New(s, oled.Screen(), unicode, 8, ledger, retained.NewLifetimes(ledger))
	for _, step := range []struct {
		topic, payload string
		cause          inbox.Cause
		refused        bool
		want           string
	}{
		{"desk", "Mine", inbox.Published, false, "Mine"},
		{"all", "Shared", inbox.Published, false, "Shared"},
		{"desk", "Far too long", inbox.Published, true, "Shared"},
		{"desk", "", inbox.DeletedMeanwhile, false, "Shared"},
		{"all", "", inbox.DeletedMeanwhile, false, ""},
	} {
		m := link.Message{Topic: step.topic, Payload: []byte(step.payload)}
		_, err := d.Deliver(inbox.Message{Message: m, Cause: step.cause, Deletion: step.payload == "", IsCommand: true, Rest: "text"})
		if text := s.Status().Text; text != step.want || (err != nil) != step.refused {
			t.Errorf("%+v gave %q and %v", step, text, err)
		}
	}
}
