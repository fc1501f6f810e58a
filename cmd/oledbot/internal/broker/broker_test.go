package broker

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"log/slog"
	"net"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/internal/check"
)

// The first bytes of MQTT's packets, and their flags.
const (
	connect, publish, puback, subscribe, suback, disconnect = 0x10, 0x30, 0x40, 0x82, 0x90, 0xE0
	pubrec, pingreq, pingresp                               = 0x50, 0xC0, 0xD0

	retain, qos1               = 0x01, 0x02
	cleanSession, retainedWill = 0x02, 0x24
)

// client speaks MQTT by hand, so that it can misbehave.
type client struct {
	t *testing.T
	net.Conn
	in *bufio.Reader
}

func start(t *testing.T, used func(sender, topic string)) *Broker {
	t.Helper()
	b, err := Start(config.MQTT{Listen: "127.0.0.1:0", MaxMessage: 8 << 20}, slog.New(slog.DiscardHandler), used)
	check.Must(t, err)
	t.Cleanup(b.Close)
	return b
}

func field(text string) []byte {
	return append(binary.BigEndian.AppendUint16(nil, uint16(len(text))), text...)
}

func dial(t *testing.T, b *Broker, version, flags byte, rest ...[]byte) *client {
	t.Helper()
	socket, err := net.Dial("tcp", b.bound.String())
	check.Must(t, err)
	check.Must(t, socket.SetDeadline(time.Now().Add(2*check.Patience)))
	t.Cleanup(func() { _ = socket.Close() })
	c := &client{t, socket, bufio.NewReader(socket)}
	c.send(connect, field("MQTT"), []byte{version, flags, 0, 0}, slices.Concat(rest...))
	c.receive()
	return c
}

func (c *client) send(kind byte, parts ...[]byte) {
	body := slices.Concat(parts...)
	if _, err := c.Write(append(binary.AppendUvarint([]byte{kind}, uint64(len(body))), body...)); err != nil {
		c.t.Errorf("sending: %v", err)
	}
}

// receive gives kind 0 once the connection has ended.
func (c *client) receive() (kind byte, body []byte) {
	kind, _ = c.in.ReadByte()
	length, _ := binary.ReadUvarint(c.in)
	body = make([]byte, length)
	if _, err := io.ReadFull(c.in, body); err != nil {
		return 0, nil
	}
	return kind, body
}

func (c *client) subscribe(filter string, qos byte) *client {
	c.send(subscribe, []byte{0xFF, 0xFF}, field(filter), []byte{qos})
	for kind, _ := c.receive(); kind != suback; kind, _ = c.receive() {
		if kind == 0 {
			c.t.Error("the subscription got no answer")
			break
		}
	}
	return c
}

const floodMessages, floodSize = 120, 256 << 10 // 30 MiB, for each subscriber

// flood sends messages of QoS 1 that end in their number.
func (c *client) flood() { c.floodPart(0, floodMessages) }

func (c *client) floodPart(first, end int) {
	for i := first; i < end; i++ {
		c.send(publish|qos1, field("big"), []byte{0, 1}, binary.BigEndian.AppendUint16(make([]byte, floodSize), uint16(i)))
		if kind, _ := c.receive(); kind != puback {
			c.t.Errorf("message %d was not acknowledged", i)
			return
		}
	}
}

func numberOf(message []byte) int {
	if len(message) < floodSize {
		return -1
	}
	return int(binary.BigEndian.Uint16(message[len(message)-2:]))
}

func heapMiB() uint64 {
	runtime.GC()
	runtime.GC() // pooled buffers outlive one collection
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return memory.HeapAlloc >> 20
}

func TestSleepersCostLittleAndTheWakefulLoseNothing(t *testing.T) {
	b := start(t, nil)
	for i := range 4 {
		dial(t, b, 4, byte(i/2*cleanSession), field(fmt.Sprint("sleeper", i))).subscribe("#", byte(i%2))
	}
	reader, sender := dial(t, b, 4, cleanSession, field("reader")).subscribe("#", 0), dial(t, b, 4, cleanSession, field("sender"))
	var sending sync.WaitGroup
	defer sending.Wait()
	// The sender rests while the heap is measured, as all that is allocated during a collection counts as held.
	const part = 40
	for first := 0; first < floodMessages; first += part {
		sending.Go(func() { sender.floodPart(first, first+part) })
		for i := first; i < first+part; i++ {
			if _, message := reader.receive(); numberOf(message) != i {
				t.Fatalf("message %d came in place of %d", numberOf(message), i)
			}
		}
		sending.Wait()
		if held := heapMiB(); held > 40 {
			t.Fatalf("%d MiB are held after %d messages", held, first+part)
		}
	}
}

func TestAbsentClientsKeepOnlyTheirNewestMessages(t *testing.T) {
	b := start(t, nil)
	for i := range 3 {
		c := dial(t, b, 4, 0, field(fmt.Sprint("absent", i))).subscribe("big", 1)
		c.send(disconnect)
		c.receive()
	}
	dial(t, b, 4, cleanSession, field("sender")).flood()
	check.Eventually(t, "little is held, once other tests' brokers are gone", func() bool { return heapMiB() < 16 })
	back := dial(t, b, 4, 0, field("absent0"))
	for number := 0; number != floodMessages-1; {
		_, message := back.receive()
		if number = numberOf(message); number < floodMessages-20 {
			t.Fatalf("message %d was kept", number)
		}
	}
}

func TestAnAcknowledgementInMQTT5SaysSuccessAndNoMore(t *testing.T) {
	c := dial(t, start(t, nil), 5, cleanSession, []byte{0}, field("five"))
	userProperty := slices.Concat([]byte{0x26}, field("from"), field("hall"))
	c.send(publish|qos1, field("a"), []byte{0, 7, byte(len(userProperty))}, userProperty, []byte("Hi"))
	if kind, body := c.receive(); kind != puback || !bytes.Equal(body, []byte{0, 7}) {
		t.Errorf("the answer is %02X % X", kind, body)
	}
}

// The race detector is the judge of this one.
func TestSubscriptionsMayRaceRetainedMessagesAndWills(t *testing.T) {
	b := start(t, nil)
	sender, subscriber := dial(t, b, 4, cleanSession, field("sender")), dial(t, b, 4, cleanSession, field("subscriber"))
	dial(t, b, 4, cleanSession, field("anchor")).subscribe("home/door", 0)
	sender.send(publish|retain, field("home/hall"), []byte("21"))
	var racers sync.WaitGroup
	racers.Go(func() {
		for i := range 4000 {
			sender.send(publish|retain, field("home/door"), []byte("open")[:i%2*4])
		}
	})
	racers.Go(func() {
		for range 500 {
			subscriber.subscribe("+/door", 0).subscribe("home/#", 0)
		}
	})
	for i := range 50 {
		check.Must(t, dial(t, b, 4, cleanSession|retainedWill, field(fmt.Sprint("mortal", i)), field("home/door"), field("gone")).Close())
	}
	racers.Wait()
	if _, message := dial(t, b, 4, cleanSession, field("late")).subscribe("+/hall", 0).receive(); !bytes.HasSuffix(message, []byte("21")) {
		t.Errorf("the retained message is %q", message)
	}
}

func TestAPanicCostsOneClientItsConnection(t *testing.T) {
	b := start(t, func(_, topic string) {
		if topic == "fatal" {
			panic("a fault in the library")
		}
	})
	bystander, unlucky := dial(t, b, 4, cleanSession, field("bystander")).subscribe("a", 0), dial(t, b, 4, cleanSession, field("unlucky"))
	unlucky.send(publish, field("fatal"))
	if kind, _ := unlucky.receive(); kind != 0 {
		t.Errorf("the connection lives on with %02X", kind)
	}
	bystander.send(publish|retain, field("a"), []byte("alive"))
	if _, message := bystander.receive(); !bytes.HasSuffix(message, []byte("alive")) {
		t.Errorf("the bystander got %q", message)
	}
}
