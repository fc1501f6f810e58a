package live

import (
	"testing"
	"time"

	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/inbound"
)

func TestATemplateRunsOnceForAMessage(t *testing.T) {
	page, err := New(Spec{Follow: Follow{Source: "s"}, Title: `{{ time "15:04:05" }}`, Value: Value{Text: "{{ .t }}"}})
	check.Must(t, err)
	now := time.Now()
	_, _, err = page.Offer(Read(inbound.Message{Payload: []byte(`{"t": 21}`), For: func(string) bool { return true }}, now), now)
	check.Must(t, err)
	first := page.text.last
	for seconds := range 3 {
		at := now.Add(time.Duration(seconds) * time.Second)
		if card := page.Fill(at).Card; card.Text != "21" || card.Title != at.Format("15:04:05") {
			t.Errorf("after %d s the card is %+v", seconds, card)
		}
	}
	if page.text.last != first {
		t.Error("the text's template ran again, for the title's clock")
	}
}
