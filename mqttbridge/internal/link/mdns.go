package link

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"
	"time"

	"golang.org/x/net/dns/dnsmessage"
	"golang.org/x/net/ipv4"

	"github.com/oledbot/oledbot/internal/wake"
)

const (
	// The system's resolver goes first, as the name may be in /etc/hosts or in an office's DNS.
	resolverHeadStart = 200 * time.Millisecond
	mdnsTimeout       = 3 * time.Second
	mdnsAskEvery      = time.Second
	largestMDNSPacket = 9000
)

var mdnsGroup = &net.UDPAddr{IP: net.IPv4(224, 0, 0, 251), Port: 5353}

var errNoMDNSAnswer = errors.New("nothing on this network answers to that name by mDNS with an IPv4 address")

// dialTCP also finds a .local name by mDNS, which Go's resolver cannot do in a static program.
func dialTCP(ctx context.Context, address string) (net.Conn, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	hosts := []string{host}
	if strings.HasSuffix(mdnsName(host), ".local") {
		if hosts, err = lookUpLocal(ctx, host); err != nil {
			return nil, err
		}
	}
	var conn net.Conn
	for _, host := range hosts {
		if conn, err = (&net.Dialer{}).DialContext(ctx, "tcp", net.JoinHostPort(host, port)); err == nil {
			break
		}
	}
	return conn, err
}

func mdnsName(host string) string { return strings.ToLower(strings.TrimSuffix(host, ".")) }

// lookUpLocal takes the first answer from the system's resolver or from mDNS.
func lookUpLocal(ctx context.Context, host string) ([]string, error) {
	var lookups sync.WaitGroup
	defer lookups.Wait()
	ctx, cancel := context.WithTimeout(ctx, mdnsTimeout)
	defer cancel()

	resolved := make(chan []string, 1)
	lookups.Go(func() {
		if hosts, err := net.DefaultResolver.LookupHost(ctx, host); err == nil {
			resolved <- hosts
			cancel()
		}
	})
	var found string
	err := wake.Sleep(ctx, resolverHeadStart)
	if err == nil {
		found, err = askByMDNS(ctx, mdnsName(host))
	}
	if err == nil {
		return []string{found}, nil
	}
	lookups.Wait() // mDNS may have failed at once, as on a machine with no multicast
	select {
	case hosts := <-resolved:
		return hosts, nil
	default:
		return nil, err
	}
}

// askByMDNS takes only IPv4, as the IPv6 answer is often a link-local address that the broker does not listen on.
// The mDNS libraries give whichever comes first.
func askByMDNS(ctx context.Context, name string) (string, error) {
	asked, err := dnsmessage.NewName(name + ".")
	if err != nil {
		return "", fmt.Errorf("cannot ask by mDNS: %w", err)
	}
	question, err := (&dnsmessage.Message{Questions: []dnsmessage.Question{{Name: asked, Type: dnsmessage.TypeA, Class: dnsmessage.ClassINET}}}).Pack()
	if err != nil {
		return "", fmt.Errorf("cannot ask by mDNS: %w", err)
	}
	socket, err := net.ListenUDP("udp4", mdnsGroup)
	if err != nil {
		return "", fmt.Errorf("cannot ask by mDNS: %w", err)
	}
	defer socket.Close()
	defer context.AfterFunc(ctx, func() { _ = socket.Close() })() // which ends a read
	packet := make([]byte, largestMDNSPacket)
	for ctx.Err() == nil && socket.SetReadDeadline(time.Now().Add(mdnsAskEvery)) == nil {
		if err := multicast(ipv4.NewPacketConn(socket), question); err != nil && ctx.Err() == nil {
			return "", fmt.Errorf("cannot ask by mDNS: %w", err)
		}
		for n, err := socket.Read(packet); err == nil; n, err = socket.Read(packet) {
			if found := ipv4Answer(packet[:n], asked); found != "" {
				return found, nil
			}
		}
	}
	return "", errNoMDNSAnswer
}

// multicast sends a question on each network, and listens there. It fails only if none takes it.
func multicast(socket *ipv4.PacketConn, question []byte) error {
	networks, err := net.Interfaces()
	if err != nil {
		return err
	}
	const mdnsHops = 255
	_ = socket.SetMulticastTTL(mdnsHops) // only old responders insist on it
	err = errors.New("no network takes multicast")
	for _, network := range networks {
		if network.Flags&net.FlagUp == 0 || socket.SetMulticastInterface(&network) != nil {
			continue
		}
		_ = socket.JoinGroup(&network, mdnsGroup) // it fails once joined
		if _, errWrite := socket.WriteTo(question, nil, mdnsGroup); errWrite == nil {
			err = nil
		}
	}
	return err
}

// ipv4Answer is empty if a packet does not give the name's IPv4 address.
func ipv4Answer(packet []byte, name dnsmessage.Name) string {
	var message dnsmessage.Message
	_ = message.Unpack(packet) // the sections before a damaged one still count
	for _, record := range append(message.Answers, message.Additionals...) {
		a, isIPv4 := record.Body.(*dnsmessage.AResource)
		withdrawn := record.Header.TTL == 0
		if message.Response && isIPv4 && !withdrawn && strings.EqualFold(record.Header.Name.String(), name.String()) {
			return net.IP(a.A[:]).String()
		}
	}
	return ""
}
