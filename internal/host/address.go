package host

import (
	"cmp"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// link is one address of a network interface.
type link struct {
	name   string
	ip     net.IP
	tunnel bool
}

var rankedLinks = cached(slowPeriod, func(time.Time) ([]link, bool) { return ranked("/", runningLinks()), true })

// Address is that of an interface, or with no name the one by which others would reach this machine. It is empty if there is none.
func Address(name string, now time.Time) string {
	links, _ := rankedLinks(now)
	for _, l := range links {
		if name == "" || l.name == name {
			return l.ip.String()
		}
	}
	return ""
}

func runningLinks() (links []link) {
	interfaces, _ := net.Interfaces() // an error leaves the lists empty
	for _, candidate := range interfaces {
		addresses, _ := candidate.Addrs()
		for _, address := range addresses {
			if network, ok := address.(*net.IPNet); ok && candidate.Flags&net.FlagRunning != 0 && network.IP.IsGlobalUnicast() {
				links = append(links, link{candidate.Name, network.IP, candidate.Flags&net.FlagPointToPoint != 0})
			}
		}
	}
	return links
}

var virtualName = regexp.MustCompile(`^(docker|br-|bridge|veth|virbr|vmnet|vboxnet|vEthernet|lx[cd]br|podman|cni|flannel|hassio|u?tun|tap|wg|tailscale|zt|dummy)`)

// ranked puts the default route's IPv4 address first, and a real interface's before a bridge's or a tunnel's. Then IPv4 goes before IPv6.
func ranked(root string, links []link) []link {
	route4, route6 := defaultRoute(root, "route", ipv4Routes), defaultRoute(root, "ipv6_route", ipv6Routes)
	rank := func(l link) int {
		_, notBridge := os.Stat(filepath.Join(root, "sys/class/net", l.name, "bridge"))
		isReal, isV4 := !l.tunnel && notBridge != nil && !virtualName.MatchString(l.name), l.ip.To4() != nil
		return slices.Index([]bool{isV4 && l.name == route4, isV4 && (isReal || l.name == route6), l.name == route6, isReal, isV4, true}, true)
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(rank(a), rank(b)) })
	return links
}

// routeColumns says where one of the kernel's tables has each part of a route.
type routeColumns struct{ name, mask, metric, metricBase int }

var (
	ipv4Routes = routeColumns{name: 0, mask: 7, metric: 6, metricBase: 10}
	ipv6Routes = routeColumns{name: 9, mask: 1, metric: 5, metricBase: 16}
)

// defaultRoute names the interface of the best route to everywhere, if there is one.
func defaultRoute(root, table string, columns routeColumns) (name string) {
	content, _ := os.ReadFile(filepath.Join(root, "proc/net", table)) // only Linux has it
	var best uint64
	for line := range strings.Lines(string(content)) {
		route := strings.Fields(line)
		if len(route) <= max(columns.name, columns.mask) || strings.Trim(route[columns.mask], "0") != "" || route[columns.name] == "lo" {
			continue
		}
		if metric, err := strconv.ParseUint(route[columns.metric], columns.metricBase, 32); err == nil && (name == "" || metric < best) {
			name, best = route[columns.name], metric
		}
	}
	return name
}
