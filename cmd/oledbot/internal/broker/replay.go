package broker

import (
	"slices"
	"strings"
	"sync/atomic"
	"time"

	mochi "github.com/mochi-mqtt/server/v2"
	"github.com/mochi-mqtt/server/v2/packets"
	"github.com/mochi-mqtt/server/v2/system"
)

// What a subscription of MQTT 5 may ask about retained messages, other than to get them always.
const replayIfNew, replayNever = 1, 2

// maxSecondTries spares a large replay the cost of keeping messages that [unacknowledged] would soon drop.
const maxSecondTries = 1000

// No answer is read during a replay. So once the client's [quota] holds back this many bytes, the rest go at QoS 0.
const maxHeldBack = maxUnsent / 8

// replay moves retained messages to the [retainedStore], and sends them to new subscriptions.
// It goes at the client's pace, where the library drops all that do not fit its queue.
type replay struct {
	mochi.HookBase
	server         *mochi.Server
	store          *retainedStore
	listener       *listener
	unacknowledged *unacknowledged
}

func (*replay) Provides(event byte) bool {
	return slices.Contains([]byte{mochi.OnRetainMessage, mochi.OnSysInfoTick, mochi.OnSubscribe, mochi.OnPacketProcessed}, event)
}

func (r *replay) OnRetainMessage(_ *mochi.Client, packet packets.Packet, _ int64) {
	r.store.keep(packet.TopicName, retainedFrom(packet))
	r.server.Topics.RetainMessage(packets.Packet{TopicName: packet.TopicName})
}

// OnSysInfoTick copies the broker's own figures, which the library retains without a hook.
func (r *replay) OnSysInfoTick(*system.Info) {
	for topic, packet := range r.server.Topics.Retained.GetAll() {
		if strings.HasPrefix(topic, mochi.SysPrefix) {
			r.store.keep(topic, retainedFrom(packet))
		}
	}
}

func (r *replay) OnSubscribe(client *mochi.Client, packet packets.Packet) packets.Packet {
	c := connectionOf(client)
	packet.Filters = slices.Clone(packet.Filters)
	for i, wish := range packet.Filters {
		_, existed := client.State.Subscriptions.Get(wish.Filter)
		unwanted := wish.RetainHandling == replayNever || wish.RetainHandling == replayIfNew && existed
		if !unwanted && !mochi.IsSharedFilter(wish.Filter) {
			c.toReplay = append(c.toReplay, wish.Filter)
		}
		packet.Filters[i].RetainHandling = replayNever
	}
	return packet
}

func (r *replay) OnPacketProcessed(client *mochi.Client, _ packets.Packet, _ error) {
	c := connectionOf(client)
	for _, filter := range c.toReplay {
		if granted, ok := client.State.Subscriptions.Get(filter); ok {
			for _, topic := range r.store.topics(filter) {
				r.listener.makeRoom()
				r.store.with(topic, func(m retainedMessage) { r.send(client, granted, topic, m) })
			}
		}
	}
	c.toReplay = nil
}

func (r *replay) send(client *mochi.Client, to packets.Subscription, topic string, m retainedMessage) {
	packet := packets.Packet{
		FixedHeader: packets.FixedHeader{Type: packets.Publish, Retain: true, Qos: min(m.qos, to.Qos)},
		TopicName:   topic, Payload: m.payload, Created: time.Now().Unix(), Expiry: m.expiry,
	}
	if m.properties != nil {
		packet.Properties = *m.properties
	}
	if to.Identifier > 0 {
		packet.Properties.SubscriptionIdentifier = []int{to.Identifier}
	}
	if packet.FixedHeader.Qos > 0 && !r.awaitAnswer(client, &packet) {
		packet.FixedHeader.Qos = 0
	}
	_ = client.WritePacket(packet) // it fails for a client that has gone
}

// awaitAnswer numbers a packet, unless the client can take no more that need an answer.
func (r *replay) awaitAnswer(client *mochi.Client, packet *packets.Packet) bool {
	inflight := client.State.Inflight
	if connectionOf(client).heldBack() > maxHeldBack {
		return false
	}
	id, err := client.NextPacketID()
	if err != nil {
		return false
	}
	packet.PacketID = uint16(id)
	if inflight.Len() >= maxSecondTries {
		return true
	}
	inflight.Set(*packet)
	atomic.AddInt64(&r.server.Info.Inflight, 1)
	r.unacknowledged.OnQosPublish(client, *packet, 0, 0)
	return true
}
