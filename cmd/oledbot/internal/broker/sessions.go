package broker

import (
	"slices"
	"sync/atomic"

	mochi "github.com/mochi-mqtt/server/v2"
	"github.com/mochi-mqtt/server/v2/packets"
)

const mqtt5 = 5

// sessions makes takeovers and packet numbers work as they do in Mosquitto.
type sessions struct {
	mochi.HookBase
	server   *mochi.Server
	listener *listener
}

func (*sessions) Provides(event byte) bool {
	return slices.Contains([]byte{mochi.OnSessionEstablish, mochi.OnWill, mochi.OnPacketRead, mochi.OnClientExpired}, event)
}

// OnSessionEstablish sees an older connection out, will and all, before the new one can say anything.
func (s *sessions) OnSessionEstablish(client *mochi.Client, login packets.Packet) {
	old := s.listener.claimID(client)
	if old == nil {
		return
	}
	c := connectionOf(old)
	c.resumed.Store(!login.Connect.Clean)
	if old.Properties.ProtocolVersion == mqtt5 {
		farewell := packets.Packet{FixedHeader: packets.FixedHeader{Type: packets.Disconnect}, ReasonCode: packets.ErrSessionTakenOver.Code}
		_ = old.WritePacket(farewell) // it may have gone
	}
	_ = c.Close() // it never fails
	<-c.served
}

// OnWill drops the will of a client whose session goes on over a new connection.
func (*sessions) OnWill(client *mochi.Client, will mochi.Will) (mochi.Will, error) {
	kept := !client.Properties.Clean
	if client.Properties.ProtocolVersion == mqtt5 {
		kept = client.Properties.Props.SessionExpiryInterval > 0
	}
	if kept && connectionOf(client).resumed.Load() {
		return mochi.Will{}, nil
	}
	return will, nil
}

// OnPacketRead frees the number of a request. Each side numbers its own packets, but the library refuses
// a request that has the number of a message it sent. That message only loses a second try.
func (s *sessions) OnPacketRead(client *mochi.Client, packet packets.Packet) (packets.Packet, error) {
	if kind := packet.FixedHeader.Type; kind == packets.Subscribe || kind == packets.Unsubscribe {
		if client.State.Inflight.Delete(packet.PacketID) {
			atomic.AddInt64(&s.server.Info.Inflight, -1)
		}
	}
	return packet, nil
}

// OnClientExpired ends the subscriptions, which the next client of that name would otherwise inherit.
func (s *sessions) OnClientExpired(client *mochi.Client) { s.server.UnsubscribeClient(client) }
