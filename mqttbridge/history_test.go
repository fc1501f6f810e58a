package mqttbridge

import (
	"fmt"
	"testing"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

func TestABusyTopicForgetsNothingAndHidesNoOthersNews(t *testing.T) {
	var h history
	note := func(topic string, n int) bool { return h.note(link.Message{Topic: topic, Payload: fmt.Append(nil, n)}) }
	const flood = 500_000
	for n := range flood {
		note("busy", n)
	}
	for n := range exactPerTopic {
		if !note("busy", n*flood/exactPerTopic) || note("quiet", n) || !note("quiet", n) {
			t.Fatalf("message %d is misjudged", n)
		}
	}
}
