package mqttbridge_test

import (
	"errors"
	"maps"
	"net"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/eclipse/paho.mqtt.golang/packets"

	"github.com/oledbot/oledbot/internal/wildcard"
)

// habits are the ways in which real brokers differ.
type habits struct {
	copyEach         bool          // one copy for each matching subscription, as EMQX sends
	noWildcardReplay bool          // as RabbitMQ and AWS IoT
	replayDelay      time.Duration // replays go out beside other traffic
	refuses          string        // a filter that gets a refusal
	ignores          string        // a topic whose messages are acknowledged and dropped
	hangsUpOn        []string      // topics and filters
	losesAckOf       string        // a topic, once
}

// broker is an MQTT broker in memory, which notes all that it carries.
type broker struct {
	mu       sync.Mutex
	habits   habits
	down     error // why it cannot be reached
	clients  map[*client]bool
	store    map[string]string
	heard    map[string][]string
	late     []func() // replays that are waiting
	accepted int
	asked    int // subscribe and unsubscribe packets
}

type client struct {
	conn    net.Conn
	out     chan packets.ControlPacket
	filters map[string]bool
	will    *packets.ConnectPacket
}

func newBroker(h habits) *broker {
	return &broker{habits: h, clients: map[*client]bool{}, store: map[string]string{}, heard: map[string][]string{}}
}

func (b *broker) locked(do func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	do()
}

func (b *broker) open() (net.Conn, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.down != nil {
		return nil, b.down
	}
	near, far := net.Pipe()
	c := &client{conn: far, out: make(chan packets.ControlPacket, 1<<15), filters: map[string]bool{}}
	b.clients[c] = true
	b.accepted++
	go func() {
		for packet := range c.out {
			_ = packet.Write(far) // the reader notices a closed pipe
		}
	}()
	go func() {
		for packet, err := packets.ReadPacket(far); err == nil; packet, err = packets.ReadPacket(far) {
			b.locked(func() { b.serve(c, packet) })
		}
		b.locked(func() { b.drop(c) })
	}()
	return near, nil
}

func (b *broker) drop(c *client) {
	if !b.clients[c] {
		return
	}
	delete(b.clients, c)
	close(c.out)
	_ = c.conn.Close()
	if c.will != nil && c.will.WillFlag {
		b.route(c.will.WillTopic, string(c.will.WillMessage), c.will.WillRetain)
	}
}

func (b *broker) serve(c *client, packet packets.ControlPacket) {
	if !b.clients[c] {
		return
	}
	switch p := packet.(type) {
	case *packets.ConnectPacket:
		c.will = p
		c.out <- packets.NewControlPacket(packets.Connack)
	case *packets.PingreqPacket:
		c.out <- packets.NewControlPacket(packets.Pingresp)
	case *packets.DisconnectPacket:
		c.will = nil
		b.drop(c)
	case *packets.PublishPacket:
		b.take(c, p)
	case *packets.SubscribePacket:
		b.asked++
		b.subscribe(c, p)
	case *packets.UnsubscribePacket:
		b.asked++
		for _, filter := range p.Topics {
			delete(c.filters, filter)
		}
		c.out <- &packets.UnsubackPacket{FixedHeader: packets.FixedHeader{MessageType: packets.Unsuback}, MessageID: p.MessageID}
	}
}

func (b *broker) take(c *client, p *packets.PublishPacket) {
	if slices.Contains(b.habits.hangsUpOn, p.TopicName) {
		b.drop(c)
		return
	}
	if p.TopicName != b.habits.ignores {
		b.route(p.TopicName, string(p.Payload), p.Retain)
	}
	if p.TopicName == b.habits.losesAckOf {
		b.habits.losesAckOf = ""
	} else if p.Qos > 0 {
		c.out <- &packets.PubackPacket{FixedHeader: packets.FixedHeader{MessageType: packets.Puback}, MessageID: p.MessageID}
	}
}

func (b *broker) subscribe(c *client, p *packets.SubscribePacket) {
	ack := &packets.SubackPacket{FixedHeader: packets.FixedHeader{MessageType: packets.Suback}, MessageID: p.MessageID, ReturnCodes: make([]byte, len(p.Topics))}
	for i, filter := range p.Topics {
		switch {
		case slices.Contains(b.habits.hangsUpOn, filter):
			b.drop(c)
			return
		case filter == b.habits.refuses:
			ack.ReturnCodes[i] = 0x80
		default:
			c.filters[filter] = true
		}
	}
	c.out <- ack
	replay := func() {
		for _, filter := range p.Topics {
			for _, name := range slices.Sorted(maps.Keys(b.store)) {
				if b.clients[c] && filter != b.habits.refuses && wildcard.Matches(filter, name) && (!b.habits.noWildcardReplay || filter == name) {
					c.send(name, b.store[name], true)
				}
			}
		}
	}
	if b.habits.replayDelay == 0 {
		replay()
	} else {
		b.late = append(b.late, replay)
		time.AfterFunc(b.habits.replayDelay, func() { b.locked(b.replayOldest) })
	}
}

// replayOldest keeps late replays in order, which timers that end together would not.
func (b *broker) replayOldest() {
	b.late[0]()
	b.late = b.late[1:]
}

func (c *client) send(name, payload string, retained bool) {
	c.out <- &packets.PublishPacket{FixedHeader: packets.FixedHeader{MessageType: packets.Publish, Retain: retained}, TopicName: name, Payload: []byte(payload)}
}

func (b *broker) route(name, payload string, retain bool) {
	b.heard[name] = append(b.heard[name], payload)
	if retain && payload == "" {
		delete(b.store, name)
	} else if retain {
		b.store[name] = payload
	}
	for c := range b.clients {
		for filter := range c.filters {
			if wildcard.Matches(filter, name) {
				if c.send(name, payload, false); !b.habits.copyEach {
					break
				}
			}
		}
	}
}

func (b *broker) send(name, payload string)   { b.locked(func() { b.route(name, payload, false) }) }
func (b *broker) retain(name, payload string) { b.locked(func() { b.route(name, payload, true) }) }
func (b *broker) loseStore()                  { b.locked(func() { clear(b.store) }) }

// setDown cuts every connection. Unless the cause is nil, it refuses new ones too.
func (b *broker) setDown(cause error) {
	b.locked(func() {
		b.down = cause
		for c := range b.clients {
			b.drop(c)
		}
	})
}

var errUnreachable = errors.New("the network is down")

func (b *broker) all(name string) (payloads []string) {
	b.locked(func() { payloads = slices.Clone(b.heard[name]) })
	return payloads
}

func (b *broker) last(name string) string {
	all := append([]string{""}, b.all(name)...)
	return all[len(all)-1]
}

// carried counts the messages on all topics.
func (b *broker) carried() (count int) {
	b.locked(func() {
		for _, payloads := range b.heard {
			count += len(payloads)
		}
	})
	return count
}

func (b *broker) retained() (topics string) {
	b.locked(func() { topics = strings.Join(slices.Sorted(maps.Keys(b.store)), " ") })
	return topics
}

func (b *broker) connections() (count int) {
	b.locked(func() { count = b.accepted })
	return count
}
