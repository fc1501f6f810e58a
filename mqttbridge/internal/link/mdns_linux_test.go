package link

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/pion/mdns/v2"
	"golang.org/x/net/dns/dnsmessage"
	"golang.org/x/net/ipv4"
	"golang.org/x/sys/unix"

	"github.com/oledbot/oledbot/internal/check"
)

// inOwnNetwork runs the test again in a network namespace that has only loopback, so that its questions reach no other machine.
// It reports whether this is that run.
func inOwnNetwork(t *testing.T) bool {
	t.Helper()
	const marker = "OLEDBOT_TEST_NAMESPACE"
	if os.Getenv(marker) != "" {
		socket, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM, 0)
		loopback, errName := unix.NewIfreq("lo")
		check.Must(t, err, errName)
		loopback.SetUint16(unix.IFF_UP | unix.IFF_MULTICAST)
		check.Must(t, unix.IoctlIfreq(socket, unix.SIOCSIFFLAGS, loopback), unix.Close(socket))
		return true
	}
	again := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	again.Env = append(os.Environ(), marker+"=1", "GODEBUG=netdns=go")
	again.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  unix.CLONE_NEWUSER | unix.CLONE_NEWNET,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}, GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	output, err := again.CombinedOutput()
	if again.ProcessState == nil && os.Getenv("CI") != "true" {
		t.Skipf("this machine allows no network namespace: %v", err)
	}
	if err != nil {
		t.Errorf("%v\n%s", err, output)
	}
	return false
}

func TestALocalNameIsFoundByMDNS(t *testing.T) {
	t.Parallel()
	if !inOwnNetwork(t) {
		return
	}
	socket, err := net.ListenPacket("udp4", mdns.DefaultAddressIPv4)
	check.Must(t, err)
	responder, err := mdns.NewServer(ipv4.NewPacketConn(socket), nil,
		mdns.WithLocalNames("homeassistant.local"), mdns.WithLocalAddress(net.IPv4(127, 0, 0, 1)), mdns.WithIncludeLoopback(true))
	check.Must(t, err)
	defer responder.Close()

	port := serveLogins(t, nil)
	check.Must(t, tryDial(t, "homeassistant.local:"+port, nil), tryDial(t, "HomeAssistant.LOCAL.:"+port, nil))
	if err := tryDial(t, "absent.local:"+port, nil); !strings.Contains(fmt.Sprint(err), "by mDNS") {
		t.Errorf("a name that nothing has gave %v", err)
	}
}

func TestAnIPv6AnswerThatComesFirstIsPassedOver(t *testing.T) {
	t.Parallel()
	if !inOwnNetwork(t) {
		return
	}
	record := func(name string, body dnsmessage.ResourceBody) dnsmessage.Resource {
		return dnsmessage.Resource{Header: dnsmessage.ResourceHeader{Name: dnsmessage.MustNewName(name), Class: dnsmessage.ClassINET, TTL: 120}, Body: body}
	}
	six := &dnsmessage.AAAAResource{AAAA: [16]byte{0xFE, 0x80, 15: 1}}
	answer, err := (&dnsmessage.Message{Header: dnsmessage.Header{Response: true}, Answers: []dnsmessage.Resource{
		record("six.local.", six), record("both.local.", six), record("both.local.", &dnsmessage.AResource{A: [4]byte{127, 0, 0, 1}}),
	}}).Pack()
	loopback, errName := net.InterfaceByName("lo")
	check.Must(t, err, errName)
	responder, err := net.ListenMulticastUDP("udp4", loopback, mdnsGroup)
	check.Must(t, err)
	defer responder.Close()
	go func() {
		packet := make([]byte, largestMDNSPacket)
		for n, err := responder.Read(packet); err == nil; n, err = responder.Read(packet) {
			if n != len(answer) {
				_ = multicast(ipv4.NewPacketConn(responder), answer) // a failure shows as no answer
			}
		}
	}()

	port := serveLogins(t, nil)
	check.Must(t, tryDial(t, "both.local:"+port, nil))
	if err := tryDial(t, "six.local:"+port, nil); !strings.Contains(fmt.Sprint(err), "with an IPv4 address") {
		t.Errorf("a name with no IPv4 address gave %v", err)
	}
}
