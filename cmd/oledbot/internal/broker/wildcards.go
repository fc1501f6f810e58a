package broker

import (
	"slices"
	"strings"

	mochi "github.com/mochi-mqtt/server/v2"
	"github.com/mochi-mqtt/server/v2/packets"
)

// everyTopic is subscribed to for nobody, because the library calls OnSelectSubscribers only where a shared filter matches.
// No client can name this group.
const everyTopic = "$share/+/#"

// parentLevels delivers a/b to a/+/#, which the library does not. Its index holds such a filter as a/+.
type parentLevels struct {
	mochi.HookBase
	index *mochi.TopicsIndex
}

func newParentLevels(server *mochi.Server) *parentLevels {
	server.Topics.Subscribe("", packets.Subscription{Filter: everyTopic})
	return &parentLevels{index: mochi.NewTopicsIndex()}
}

func (*parentLevels) Provides(event byte) bool {
	return slices.Contains([]byte{mochi.OnSubscribed, mochi.OnUnsubscribed, mochi.OnSelectSubscribers}, event)
}

func parentOf(filter string) (parent string, missed bool) {
	return strings.TrimSuffix(filter, "/#"), strings.HasSuffix(filter, "+/#")
}

func (p *parentLevels) OnSubscribed(client *mochi.Client, packet packets.Packet, answers []byte) {
	for i, wish := range packet.Filters {
		if parent, missed := parentOf(wish.Filter); missed && answers[i] <= packets.CodeGrantedQos2.Code {
			wish.Filter = parent
			p.index.Subscribe(client.ID, wish)
		}
	}
}

func (p *parentLevels) OnUnsubscribed(client *mochi.Client, packet packets.Packet) {
	for _, wish := range packet.Filters {
		if parent, missed := parentOf(wish.Filter); missed {
			p.index.Unsubscribe(parent, client.ID)
		}
	}
}

func (p *parentLevels) OnSelectSubscribers(found *mochi.Subscribers, packet packets.Packet) *mochi.Subscribers {
	delete(found.Shared, everyTopic)
	missed := p.index.Subscribers(packet.TopicName)
	for id, subscription := range missed.Subscriptions {
		if other, ok := found.Subscriptions[id]; ok {
			subscription = other.Merge(subscription)
		}
		found.Subscriptions[id] = subscription
	}
	for parent, group := range missed.Shared {
		found.Shared[parent+"/#"] = group
	}
	return found
}
