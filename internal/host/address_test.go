package host

import (
	"net"
	"slices"
	"testing"
)

func TestTheAddressIsOneThatOthersCanReach(t *testing.T) {
	at := func(name, ip string) link { return link{name: name, ip: net.ParseIP(ip), tunnel: name == "ppp0"} }
	links := []link{
		at("docker0", "172.17.0.1"), at("lab", "10.9.0.1"), at("ppp0", "10.8.0.2"),
		at("eth0", "2001:db8::5"), at("eth0", "192.168.2.5"), at("wlan0", "192.168.1.20"),
	}
	const heading = "Iface Destination Gateway Flags RefCnt Use Metric Mask MTU Window IRTT\n"
	for routes, want := range map[string]string{
		"eth0 00000000 0102A8C0 0003 0 0 700 00000000 0 0 0\nwlan0 00000000 0101A8C0 0003 0 0 600 00000000 0 0 0\n": "192.168.1.20",
		"lab 00000000 0100090A 0003 0 0 0 00000000 0 0 0\n":                                                         "10.9.0.1",
		"docker0 000011AC 00000000 0001 0 0 0 0000FFFF 0 0 0\n":                                                     "192.168.2.5",
	} {
		root := machine(t, t.TempDir(), map[string]string{"proc/net/route": heading + routes, "sys/class/net/lab/bridge/stp_state": "0"})
		if got := ranked(root, slices.Clone(links))[0].ip.String(); got != want {
			t.Errorf("got %s, want %s, with the routes\n%s", got, want, routes)
		}
	}
	if got := ranked(t.TempDir(), []link{links[0], links[3]})[0]; got.name != "eth0" {
		t.Errorf("Docker's address went before a real one of IPv6: %v", got)
	}
}
