package broker

import (
	"bytes"
	"io"
	"sync"
	"testing"

	"github.com/mochi-mqtt/server/v2/packets"

	"github.com/oledbot/oledbot/internal/check"
)

func TestOfConnectionsThatComeAtOnceUnderOneIDOneStaysAndNoWillFollowsIt(t *testing.T) {
	for range check.Repeats(8) {
		b := start(t, nil)
		// The old connection lingers with its backlog, so that all the new ones wait for it together.
		old := dial(t, b, 4, cleanSession, field("plug")).subscribe("big", 0)
		sender := dial(t, b, 4, cleanSession, field("sender"))
		sender.floodPart(0, 28)
		rivals := make([]*client, 4)
		var returning sync.WaitGroup
		for i := range rivals {
			returning.Go(func() {
				rivals[i] = dial(t, b, 4, cleanSession|retainedWill, field("plug"), field("status"), field("offline"))
				_, _ = rivals[i].Write(append(append([]byte{publish | retain, 14}, field("status")...), "online"...)) // it may have lost already
			})
		}
		_, _ = io.Copy(io.Discard, old) // to its end
		returning.Wait()
		staying := 0
		for _, rival := range rivals {
			_, _ = rival.Write([]byte{pingreq, 0}) // likewise
			if kind, _ := rival.receive(); kind == pingresp {
				staying++
			}
		}
		if _, message := sender.subscribe("status", 0).receive(); staying != 1 || !bytes.HasSuffix(message, []byte("online")) {
			t.Fatalf("%d connections stay, and the status is %q", staying, message)
		}
	}
}

func TestAKeptMessageThatIsTooLargeForAClientDoesNotLockItOut(t *testing.T) {
	const sessionExpiry, receiveMaximum, maximumPacketSize = 0x11, 0x21, 0x27
	b := start(t, nil)
	arrive := func() *client {
		return dial(t, b, 5, 0, []byte{13, sessionExpiry, 0, 0, 0, 60, receiveMaximum, 0, 1, maximumPacketSize, 0, 0, 0, 100}, field("small"))
	}
	small, sender := arrive(), dial(t, b, 4, cleanSession, field("sender"))
	small.send(subscribe, []byte{0xFF, 0xFF, 0}, field("a"), []byte{1})
	small.receive()
	small.send(disconnect)
	small.receive()
	for _, payload := range [][]byte{make([]byte, 200), []byte("fits")} {
		sender.send(publish|qos1, field("a"), []byte{0, 1}, payload)
		sender.receive()
	}
	if kind, body := arrive().receive(); !bytes.HasSuffix(body, []byte("fits")) {
		t.Errorf("it got %02X %q", kind, body)
	}
}

func TestAClientThatStallsOrFailsLeavesTheOthersFreeToPublishAndResume(t *testing.T) {
	for name, misbehave := range map[string]func(*client){
		"reads nothing":          func(*client) {},
		"stops within a message": func(c *client) { _, _ = c.Write([]byte{publish, 100, 0}) }, // a failure would only be another way to stop
		"publishes to a filter":  func(c *client) { c.send(publish, field("a/#")) },
		"logs in twice":          func(c *client) { c.send(connect, field("MQTT"), []byte{4, 0, 0, 0}, field("plug")) },
		"vanishes":               func(c *client) { check.Must(t, c.Close()) },
	} {
		t.Run(name, func(t *testing.T) {
			b := start(t, nil)
			leave := func(id, filter string) {
				c := dial(t, b, 4, 0, field(id)).subscribe(filter, 1)
				c.send(disconnect)
				c.receive()
			}
			leave("plug", "big")
			leave("bystander", "a")
			sender := dial(t, b, 4, cleanSession, field("sender"))
			sender.floodPart(0, 28)
			misbehave(dial(t, b, 4, retainedWill, field("plug"), field("status"), field("offline")))
			sender.send(publish|qos1, field("a"), []byte{0, 1}, []byte("through"))
			sender.receive()
			if _, message := dial(t, b, 4, 0, field("bystander")).receive(); !bytes.HasSuffix(message, []byte("through")) {
				t.Errorf("the bystander got %q", message)
			}
		})
	}
}

func TestWhatIsKeptForAClientNeverFillsTheBrokerWhenItReturnsAndStalls(t *testing.T) {
	b := start(t, nil)
	five := dialFive(t, b)
	five.send(subscribe, []byte{0xFF, 0xFF, 0}, field("big"), []byte{1})
	five.receive()
	five.send(disconnect)
	five.receive()
	dial(t, b, 4, cleanSession, field("sender")).floodPart(0, 39) // three more than were there at the last count
	five = dialFive(t, b)
	five.send(pingreq)
	for kind, _ := five.receive(); kind != pingresp; kind, _ = five.receive() {
		if kind == 0 {
			t.Fatal("the connection ended")
		}
	}
	found, _ := b.server.Clients.Get("five")
	if held := connectionOf(found).heldBack(); held > maxUnsent {
		t.Errorf("%d bytes wait for it, so every sender would too", held)
	}
}

func TestMessagesThatAreSentAgainAreNotCountedAgain(t *testing.T) {
	var u unacknowledged
	u.OnQosPublish(nil, packets.Packet{FixedHeader: packets.FixedHeader{Type: packets.Publish, Dup: true}}, 0, 0)
	if u.added != 0 {
		t.Errorf("%d bytes count as new, and each recount during a handover holds every sender up", u.added)
	}
}
