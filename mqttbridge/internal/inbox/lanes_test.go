package inbox

import (
	"context"
	"fmt"
	"testing"
	"testing/synctest"
)

func TestPagesThatAreStuckHoldUpNoNotification(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		var skipped bool
		var fed string
		lanes, unstuck, notified := NewLanes(func() { skipped = true }), make(chan struct{}), make(chan Message, 1)
		go lanes.Run(ctx, func(m Message) bool { notified <- m; return true }, func(m Message) { <-unstuck; fed = string(m.Payload) })
		reading := Message{PageFilters: []string{"#"}}
		for i := range 3 * maxPageMessages {
			reading.Payload = fmt.Append(nil, i)
			lanes.Add(reading)
			reading.Topic = "plug"
			lanes.AwaitRoom(ctx) // a wait would end the test as a deadlock
		}
		lanes.Add(command("notify", "Ding"))
		<-notified
		close(unstuck)
		if synctest.Wait(); !skipped || fed != string(reading.Payload) {
			t.Errorf("the pages ended on %s, and told of skipping: %t", fed, skipped)
		}
	})
}

func TestAFloodLosesNoOffline(t *testing.T) {
	const offline, online = 1, 2
	lanes := NewLanes(func() {})
	word := Message{PageFilters: []string{"lwt"}, MayBeWord: true, Digest: offline}
	for range 2 * maxPageMessages {
		lanes.Add(word)
		word.Digest = online
	}
	if waiting := lanes.pages.take(t.Context()); waiting[0].Digest != offline || len(waiting) > maxPageMessages {
		t.Errorf("%d messages wait, and the first is %d", len(waiting), waiting[0].Digest)
	}
}
