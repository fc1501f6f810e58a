package broker

import (
	"bytes"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"testing"

	"github.com/oledbot/oledbot/internal/check"
)

// until reads messages of QoS 0 up to one that the client sends itself.
func (c *client) until(mark string) (heard []string) {
	c.subscribe("$mark", 0).send(publish, field("$mark"), []byte(mark))
	return c.upTo(mark)
}

func (c *client) upTo(mark string) (heard []string) {
	for kind, body := c.receive(); !bytes.HasSuffix(body, []byte(mark)); kind, body = c.receive() {
		if kind == 0 {
			c.t.Fatalf("the connection ended after %d messages", len(heard))
		}
		heard = append(heard, string(body[2:]))
	}
	return heard
}

// awaitForwarded pings, as the broker acknowledges a message before it passes it on: a subscription in between would get it live too.
func (c *client) awaitForwarded() {
	c.send(pingreq)
	c.receive()
}

func TestWildcardsMatchAlikeLiveAndRetained(t *testing.T) {
	for _, c := range []struct {
		filter, topic string
		want          int
	}{
		{"a/+/#", "a/b", 2}, {"a/b/#", "a/b", 2}, {"+/#", "a", 2}, {"a/+/#", "a/", 2}, {"+/+", "/", 2},
		{"a/+/#", "a", 0}, {"a/+", "a/b/c", 0}, {"#", "$x/a", 0}, {"+/#", "$x", 0}, {"$x/#", "$x", 2},
	} {
		client := dial(t, start(t, nil), 4, cleanSession, field("c")).subscribe("$mark", 0)
		client.send(publish|retain, field(c.topic), []byte("retained"))
		client.subscribe(c.filter, 0).send(publish, field(c.topic), []byte("live"))
		client.send(publish, field("$mark"), []byte("end"))
		if heard := client.upTo("end"); len(heard) != c.want {
			t.Errorf("%s on %s heard %q", c.filter, c.topic, heard)
		}
	}
}

func TestAnOldWillNeverFollowsTheNewConnection(t *testing.T) {
	for _, session := range []byte{cleanSession, 0} {
		b := start(t, nil)
		old := dial(t, b, 4, session|retainedWill, field("plug"), field("status"), field("offline")).subscribe("big", 0)
		sender := dial(t, b, 4, cleanSession, field("sender"))
		sender.floodPart(0, 28)
		back := dial(t, b, 4, session, field("plug"))
		back.send(publish|retain, field("status"), []byte("online"))
		back.until("stored")
		for kind, _ := old.receive(); kind != 0; kind, _ = old.receive() {
			continue
		}
		if _, message := sender.subscribe("status", 0).receive(); !bytes.HasSuffix(message, []byte("online")) {
			t.Errorf("the status is %q", message)
		}
	}
}

func TestThirtyThousandRetainedMessagesAllArrive(t *testing.T) {
	const count = 30_000
	c := dial(t, start(t, nil), 4, cleanSession, field("c")).subscribe("$mark", 0)
	for i := range count {
		c.send(publish|retain, field(fmt.Sprint("homeassistant/sensor/", i, "/config")), make([]byte, 1000))
	}
	c.subscribe("homeassistant/#", 1).send(publish, field("$mark"), []byte("end"))
	if heard := len(c.upTo("end")); heard != count {
		t.Errorf("%d arrived", heard)
	}
}

func TestARequestMayHaveTheNumberOfAnUnansweredMessage(t *testing.T) {
	c := dial(t, start(t, nil), 4, cleanSession, field("c")).subscribe("a", 1)
	c.send(publish|qos1, field("a"), []byte{0, 9})
	c.receive()
	c.receive()
	c.send(subscribe, []byte{0, 1}, field("b"), []byte{1})
	if _, answer := c.receive(); !bytes.Equal(answer, []byte{0, 1, 1}) {
		t.Errorf("the answer is % X", answer)
	}
}

func TestAFullStoreStillReplacesAndDeletes(t *testing.T) {
	for size, fit := range map[int]int{1: maxRetained, 1 << 20: maxRetainedBytes >> 20} {
		var log bytes.Buffer
		s := &retainedStore{log: slog.New(slog.NewTextHandler(&log, nil)), messages: map[string]retainedMessage{}}
		put := func(topic, text string, size int) (kept string) {
			s.keep(topic, retainedMessage{payload: []byte(text), size: size})
			s.with(topic, func(m retainedMessage) { kept = string(m.payload) })
			return kept
		}
		for i := range fit + 50 {
			put(fmt.Sprint(i), "old", size)
		}
		got := fmt.Sprintf("%d %q", len(s.messages), []string{
			put("new", "refused", size), put("0", "longer", 2*size), put("1", "", 0), put("2", "", 0),
			put("new", "taken", size), put("3", "giant", maxRetainedBytes+roomToGrow),
		})
		if want := fmt.Sprint(fit, ` ["" "longer" "" "" "taken" ""]`); got != want || strings.Count(log.String(), "\n") != 1 {
			t.Errorf("got %s, want %s; the log is %s", got, want, &log)
		}
	}
}

// dialFive connects a client of MQTT 5 with a kept session, which takes two unanswered messages and some topic aliases.
func dialFive(t *testing.T, b *Broker) *client {
	t.Helper()
	const sessionExpiry, receiveMaximum, aliasMaximum = 0x11, 0x21, 0x22
	return dial(t, b, 5, 0, []byte{11, sessionExpiry, 0, 0, 0, 60, receiveMaximum, 0, 2, aliasMaximum, 0, 5}, field("five"))
}

func TestAClientOfMQTT5GetsAllInOrderAndNoMoreThanItCanTake(t *testing.T) {
	const count = 40
	for _, how := range []string{"live", "retained", "kept while it was away"} {
		t.Run(how, func(t *testing.T) {
			b := start(t, nil)
			five, sender := dialFive(t, b), dial(t, b, 4, cleanSession, field("sender"))
			topic := func(int) string { return "a/00" }
			follow := func() {
				five.send(subscribe, []byte{0xFF, 0xFF, 0}, field("a/+"), []byte{1})
				five.receive()
			}
			if how == "retained" {
				topic = func(i int) string { return fmt.Sprintf("a/%02d", i) }
			} else if follow(); how != "live" {
				five.send(disconnect)
				five.receive()
			} else { // the answer to a ping shows that the replay is over, which would otherwise repeat a live message
				five.send(pingreq)
				five.receive()
			}
			for i := range count {
				sender.send(publish|qos1|retain, field(topic(i)), []byte{0, 1, byte(i)})
				sender.receive()
			}
			if how == "retained" {
				sender.awaitForwarded()
				follow()
			} else if how != "live" {
				five = dialFive(t, b)
			}

			for i := 0; i < count; i += 2 {
				var numbers [][]byte
				for j := i; j < i+2; j++ {
					kind, body := five.receive()
					rest, named := bytes.CutPrefix(body, field(topic(j)))
					// After the packet's number, it has no properties.
					if kind&qos1 == 0 || !named || !bytes.Equal(rest[2:], []byte{0, byte(j)}) {
						t.Fatalf("message %d is %02X % X", j, kind, body)
					}
					numbers = append(numbers, rest[:2])
				}
				five.send(pingreq)
				if kind, body := five.receive(); kind != pingresp {
					t.Fatalf("a third message came before any answer: %02X % X", kind, body)
				}
				five.send(puback, numbers[0])
				five.send(puback, numbers[1])
			}
		})
	}
}

func TestAReplayTooLargeToHoldBackStillArrivesWhole(t *testing.T) {
	const count = 200
	b := start(t, nil)
	sender, five := dial(t, b, 4, cleanSession, field("sender")), dialFive(t, b)
	for i := range count {
		sender.send(publish|qos1|retain, field(fmt.Sprintf("a/%03d", i)), []byte{0, 1}, make([]byte, 64<<10))
		sender.receive()
	}
	sender.awaitForwarded()
	five.send(subscribe, []byte{0xFF, 0xFF, 0}, field("a/+"), []byte{1})
	five.receive()
	atQoS1 := 0
	for i := range count {
		if kind, body := five.receive(); kind == 0 {
			t.Fatalf("the connection ended after %d messages", i)
		} else if kind&qos1 != 0 {
			atQoS1++
			five.send(puback, body[len(field("a/000")):][:2])
		}
	}
	if want := 2 + 16; atQoS1 != want {
		t.Errorf("%d came at QoS 1, want the two that it takes and 1 MiB more", atQoS1)
	}
}

func TestAPingDoesNotKeepTheAnswersBehindItFromMakingRoom(t *testing.T) {
	const count = maxUnsent/floodSize + 8
	b := start(t, nil)
	five, sender := dialFive(t, b), dial(t, b, 4, cleanSession, field("sender"))
	five.send(subscribe, []byte{0xFF, 0xFF, 0}, field("big"), []byte{1})
	five.receive()
	var sending sync.WaitGroup
	defer sending.Wait()
	sending.Go(func() { sender.floodPart(0, count) })
	found, _ := b.server.Clients.Get("five")
	check.Eventually(t, "the broker is full", func() bool { return connectionOf(found).heldBack() > maxUnsent })

	five.send(pingreq)
	for next := 0; next < count; {
		kind, body := five.receive()
		if kind == pingresp {
			continue
		}
		if numberOf(body) != next {
			t.Fatalf("got %d in place of message %d", numberOf(body), next)
		}
		five.send(puback, body[len(field("big")):][:2])
		next++
	}
}

func TestRepliesDoNotPileUpForAClientThatOnlySendsAnswers(t *testing.T) {
	b := start(t, nil)
	sleeper := dial(t, b, 4, cleanSession, field("sleeper")).subscribe("big", 0)
	found, _ := b.server.Clients.Get("sleeper")
	sender, c := dial(t, b, 4, cleanSession, field("sender")), connectionOf(found)
	for queued := int64(0); queued < maxUnsent-4*floodSize; queued, _ = c.backlog() {
		sender.floodPart(0, 1)
	}
	for {
		// The broker replies to each of these.
		_, err := sleeper.Write(bytes.Repeat([]byte{pubrec, 2, 0, 1}, 1000))
		if queued, _ := c.backlog(); queued > maxUnsent+maxUnsent/4 {
			t.Fatalf("%d bytes wait", queued)
		} else if err != nil {
			return
		}
	}
}

func TestARetainedWillKeepsItsUserProperties(t *testing.T) {
	const userProperty = 0x26
	b := start(t, nil)
	property := append(append([]byte{userProperty}, field("room")...), field("hall")...)
	follow := func() *client {
		five := dial(t, b, 5, cleanSession, []byte{0}, field(""))
		five.send(subscribe, []byte{0xFF, 0xFF, 0}, field("lwt"), []byte{0})
		five.receive()
		return five
	}
	hearsWill := func(c *client, how string) {
		if _, body := c.receive(); !bytes.Contains(body, property) {
			t.Errorf("the %s will is %q", how, body)
		}
	}
	early := follow()
	check.Must(t, dial(t, b, 5, cleanSession|retainedWill, []byte{0}, field("plug"), []byte{byte(len(property))}, property, field("lwt"), field("offline")).Close())
	hearsWill(early, "live")
	hearsWill(follow(), "retained")
}

func TestAMessageSentAsAClientReturnsIsNeitherLostNorEarly(t *testing.T) {
	const kept = 20
	b := start(t, nil)
	plug, sender := dial(t, b, 4, 0, field("plug")).subscribe("a", 1), dial(t, b, 4, cleanSession, field("sender"))
	send := func(first, end int) {
		for i := first; i < end; i++ {
			sender.send(publish|qos1, field("a"), []byte{0, 1, byte(i)})
			sender.receive()
		}
	}
	for range check.Repeats(200) {
		plug.send(disconnect)
		plug.receive()
		send(0, kept)
		var sending sync.WaitGroup
		sending.Go(func() { send(kept, 2*kept) })
		plug = dial(t, b, 4, 0, field("plug"))
		sending.Wait()
		for i := range 2 * kept {
			_, body := plug.receive()
			if !bytes.HasSuffix(body, []byte{byte(i)}) {
				t.Fatalf("message %d is % X", i, body)
			}
			plug.send(puback, body[len(field("a")):][:2])
		}
	}
}
