package broker

import (
	"slices"

	mochi "github.com/mochi-mqtt/server/v2"
	"github.com/mochi-mqtt/server/v2/packets"
)

// quota keeps to the Receive Maximum of a client of MQTT 5: how many messages of QoS 1 and 2 it takes before it has answered them.
// It keeps to its Maximum Packet Size too. The zero value has no limit.
type quota struct {
	most, unanswered int
	largest          uint32
	waiting          [][]byte // whole packets, oldest first
	waitingBytes     int64
}

func (q *quota) isTooLarge(packet []byte) bool {
	return q.largest > 0 && int64(len(packet)) > int64(q.largest)
}

// holdBack reports whether a packet has to wait for an answer, and then keeps it.
func (q *quota) holdBack(packet []byte) bool {
	const qosBits = 0b110
	if q.most == 0 || packet[0]>>4 != packets.Publish || packet[0]&qosBits == 0 {
		return false
	}
	if q.unanswered < q.most {
		q.unanswered++
		return false
	}
	q.waiting, q.waitingBytes = append(q.waiting, slices.Clone(packet)), q.waitingBytes+cost(packet)
	return true
}

// answered returns the packet that may go now, or nil.
func (q *quota) answered() (packet []byte) {
	if len(q.waiting) == 0 {
		q.unanswered = max(0, q.unanswered-1)
		return nil
	}
	packet = takeFirst(&q.waiting)
	q.waitingBytes -= cost(packet)
	return packet
}

// quotas gives each connection its [quota], in place of the library's, which reorders messages and soon stalls for good.
type quotas struct{ mochi.HookBase }

func (*quotas) Provides(event byte) bool {
	return event == mochi.OnConnect || event == mochi.OnPacketEncode || event == mochi.OnPacketRead
}

func (*quotas) OnConnect(client *mochi.Client, _ packets.Packet) error {
	wishes := &client.Properties.Props
	connectionOf(client).setQuota(quota{most: int(wishes.ReceiveMaximum), largest: wishes.MaximumPacketSize})
	client.State.Inflight.ResetSendQuota(0)
	// An alias would mean nothing in a message that overtakes a waiting one, or is sent again on another connection.
	wishes.ReceiveMaximum, wishes.TopicAliasMaximum = 0, 0
	return nil
}

// OnPacketEncode leaves a message that is too large to the [quota]. The library would hang up each time that it resends one.
func (*quotas) OnPacketEncode(_ *mochi.Client, packet packets.Packet) packets.Packet {
	if packet.FixedHeader.Type == packets.Publish {
		packet.Mods.MaxSize = 0
	}
	return packet
}

func (*quotas) OnPacketRead(client *mochi.Client, packet packets.Packet) (packets.Packet, error) {
	kind, refused := packet.FixedHeader.Type, packet.ReasonCode >= packets.ErrUnspecifiedError.Code
	if kind == packets.Puback || kind == packets.Pubcomp || kind == packets.Pubrec && refused {
		connectionOf(client).answered()
	}
	return packet, nil
}
