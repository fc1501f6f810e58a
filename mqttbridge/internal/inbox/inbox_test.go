package inbox

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

func command(rest, payload string) Message {
	return Message{Message: link.Message{Topic: rest, Payload: []byte(payload)}, IsCommand: true, Rest: rest}
}

func TestAFullInboxKeepsTheNewestOfEachAndEveryEvent(t *testing.T) {
	for size, count := range map[int]int{10: 3 * maxMessages, maxBytes: 10} {
		synctest.Test(t, func(t *testing.T) {
			in, text := New(), command("text", strings.Repeat("x", size))
			if size < maxBytes {
				in.Add(command("notify", "Ding"))
				in.Add(command("contrast", "7"))
			}
			for i := range count {
				text.Topic = fmt.Sprint(i)
				in.Add(text)
				in.AwaitRoom(t.Context()) // nothing takes from it, so a wait would end the test as a deadlock
			}
			batch := in.take(t.Context())
			if newest := batch[len(batch)-1].Topic; newest != fmt.Sprint(count-1) || len(batch) > count/3 {
				t.Errorf("%d of %d are kept, ending on %s", len(batch), count, newest)
			}
			if size < maxBytes && batch[0].Topic+batch[1].Topic != "notifycontrast" {
				t.Error("an event or a setting was lost")
			}
		})
	}
}

func TestASlowWorkerSkipsOnlyWhatAGoodMessageReplaces(t *testing.T) {
	followed := command("text", "followed")
	followed.PageFilters = []string{"#"}
	for want, batch := range map[string][]Message{
		"slow 3":           {command("bitmap", "1"), command("text", "2"), command("bitmap", "3")},
		"slow bad 2":       {command("text", "1"), command("text", "2"), command("text", "bad")},
		"slow 1 PRESS bad": {command("text", "1"), command("clear", "PRESS"), command("text", "bad")},
		"slow line  2":     {command("line/1", "line"), command("text", ""), command("text", "2")},
		"slow followed 2":  {followed, command("text", "2")},
	} {
		synctest.Test(t, func(t *testing.T) {
			var tried []string
			in := New()
			act := func(a Message) bool {
				time.Sleep(time.Second)
				tried = append(tried, string(a.Payload))
				return string(a.Payload) != "bad"
			}
			for _, a := range append([]Message{command("notify", "slow")}, batch...) {
				in.Add(a)
			}
			if workThrough(in.take(t.Context()), act); strings.Join(tried, " ") != want {
				t.Errorf("tried %q, want %q", tried, want)
			}
		})
	}
}
