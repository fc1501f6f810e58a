package mqttbridge

import (
	"fmt"
	"testing"
	"testing/synctest"

	"github.com/oledbot/oledbot/mqttbridge/internal/link"
)

func TestAFullInboxKeepsTheNewestOfEachAndEveryEvent(t *testing.T) {
	for size, count := range map[int]int{10: 3 * inboxMessages, inboxBytes: 10} {
		synctest.Test(t, func(t *testing.T) {
			// Nothing takes from it, so a put that waited would end the test as a deadlock.
			in, payload := newInbox(), make([]byte, size)
			if size < inboxBytes {
				in.put(t.Context(), link.Message{Topic: "notify"}, "")
				in.put(t.Context(), link.Message{Topic: "contrast"}, "contrast")
			}
			for i := range count {
				in.put(t.Context(), link.Message{Topic: fmt.Sprint(i), Payload: payload}, "text")
			}
			batch := in.take(t.Context())
			if newest := batch[len(batch)-1].Topic; newest != fmt.Sprint(count-1) || len(batch) > count/3 {
				t.Errorf("%d of %d are kept, ending on %s", len(batch), count, newest)
			}
			if size < inboxBytes && batch[0].Topic+batch[1].Topic != "notifycontrast" {
				t.Error("an event or a setting was lost")
			}
		})
	}
}
