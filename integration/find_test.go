//go:build unix

package integration

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"os/exec"
	"strings"
	"testing"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/eclipse/paho.mqtt.golang/packets"

	"github.com/oledbot/oledbot/internal/check"
)

// announcement has the form, and about the length, of one from Zigbee2MQTT.
func announcement(device, class string) (topic, payload string) {
	id := strings.ReplaceAll(device, " ", "_")
	return fmt.Sprintf("homeassistant/sensor/%s/%s/config", id, class), fmt.Sprintf(`{
		"availability": [{"topic": "zigbee2mqtt/bridge/state", "value_template": "{{ value_json.state }}"},
			{"topic": "zigbee2mqtt/%[1]s/availability", "value_template": "{{ value_json.state }}"}],
		"availability_mode": "all", "default_entity_id": "sensor.%[2]s_%[3]s", "object_id": "%[2]s_%[3]s",
		"device": {"hw_version": 1, "identifiers": ["zigbee2mqtt_0x00158d00_%[2]s"], "manufacturer": "An example maker", "name": %[1]q,
			"model": "Temperature, humidity and pressure sensor", "model_id": "EXAMPLE-01", "sw_version": "1.0", "via_device": "zigbee2mqtt_bridge_0x00124b0000000001"},
		"origin": {"name": "Zigbee2MQTT", "sw": "2.14.1", "url": "https://www.zigbee2mqtt.io"},
		"device_class": %[3]q, "enabled_by_default": true, "state_class": "measurement", "state_topic": "zigbee2mqtt/%[1]s",
		"unique_id": "0x00158d00_%[2]s_%[3]s_zigbee2mqtt", "unit_of_measurement": "%%", "value_template": "{{ value_json[\"%[3]s\"] }}"}`, device, id, class)
}

var sensorClasses = []string{"temperature", "humidity", "pressure", "illuminance", "moisture", "power"}

// announce retains six announcements and a report for each device.
func announce(t testing.TB, client paho.Client, devices int) {
	t.Helper()
	for i := range devices {
		name := fmt.Sprintf("Room %d", i)
		for _, class := range sensorClasses {
			topic, payload := announcement(name, class)
			client.Publish(topic, 0, true, payload)
		}
		client.Publish("zigbee2mqtt/"+name, 0, true, `{"temperature": 7, "humidity": 7, "pressure": 7, "illuminance": 7, "moisture": 7, "power": 7}`)
	}
	await(t, client.Publish("done", 1, false, ""))
}

func runFind(t testing.TB, broker string, args ...string) (list, remarks string, cmd *exec.Cmd) {
	t.Helper()
	var out, errOut bytes.Buffer
	cmd = command(t, "oledbot", append([]string{"find", "--broker", broker}, args...)...)
	cmd.Stdout, cmd.Stderr = &out, &errOut
	if err := cmd.Run(); err != nil {
		t.Fatalf("%v\n%s", err, &errOut)
	}
	return out.String(), errOut.String(), cmd
}

func valuesIn(list string) int { return strings.Count(list, " 7%") + strings.Count(list, " 7.0%") }

func TestFindMissesNoneOf30000Announcements(t *testing.T) {
	t.Parallel()
	broker := newMosquitto(t, "").start()
	announce(t, broker.client(), 5000)
	list, remarks, _ := runFind(t, broker.url(), "--wait", "0s")
	if found := valuesIn(list); found != 30000 {
		t.Errorf("found %d, and said %q", found, remarks)
	}
}

// withQueue passes on only so many retained messages after each subscription, as a newer Mosquitto does for a slow reader.
func withQueue(t *testing.T, broker *mosquitto, length int) (address string) {
	t.Helper()
	listener := listen(t, "127.0.0.1:0")
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		client, err := listener.Accept()
		if err != nil {
			return
		}
		defer client.Close()
		server, err := net.Dial("tcp", "127.0.0.1:"+broker.port)
		if err != nil {
			return
		}
		go func() {
			defer server.Close()
			_, _ = io.Copy(server, client)
		}()
		for queued := 0; err == nil; {
			var packet packets.ControlPacket
			packet, err = packets.ReadPacket(server)
			switch packet.(type) {
			case nil:
				return
			case *packets.SubackPacket:
				queued = 0
			case *packets.PublishPacket:
				if queued++; queued > length {
					continue
				}
			}
			err = packet.Write(client)
		}
	}()
	return listener.Addr().String()
}

func TestFindAsksAgainOrSaysSoWhenTheBrokerDrops(t *testing.T) {
	t.Parallel()
	broker := newMosquitto(t, "").start()
	announce(t, broker.client(), 20) // 120 announcements and 20 reports
	for length, warning := range map[int]string{150: "", 130: "topics that no device announces may be missing", 100: "devices may be missing"} {
		list, remarks, _ := runFind(t, withQueue(t, broker, length), "--wait", "0s")
		if !strings.Contains(remarks, warning) || warning == "" && strings.Contains(remarks, "warning") || valuesIn(list) != 120 {
			t.Errorf("with a queue of %d, found %d and said %q", length, valuesIn(list), remarks)
		}
	}
}

func TestFindForAUserWhoMayReadOnlySome(t *testing.T) {
	t.Parallel()
	port, rules := freePort(t), writeFile(t, "acl", "topic read homeassistant/#\ntopic read zigbee2mqtt/#\n")
	broker := newMosquitto(t, fmt.Sprintf("listener %s 127.0.0.1\nallow_anonymous true\nacl_file %s\n", port, rules)).start()
	announce(t, broker.client(), 20)
	broker.send("private", "1", "-r")
	if list, remarks, _ := runFind(t, "127.0.0.1:"+port, "--wait", "0s"); valuesIn(list) != 120 || strings.Contains(list, "private") || strings.Contains(remarks, "warning") {
		t.Error(list, remarks)
	}
}

func TestFindOnTheEmbeddedBroker(t *testing.T) {
	t.Parallel()
	broker := &mosquitto{t: t, port: freePort(t)}
	runDaemon(t, "{board: {platform: sim}, mqtt: {broker: embedded, listen: %s}, displays: [{panel: zjy004}]}", broker.port).says("msg=connected")
	expect(t, command(t, "oledbot", "find", "--broker", broker.url(), "--wait", "0s"), 1, "Check that")

	client := broker.client()
	announce(t, client, 200)
	await(t, client.Publish("camera/snapshot", 1, true, make([]byte, 5<<20)))
	await(t, client.Publish("garage/note", 1, true, "Back\x1b[2J\u202e\r\nsoon"))
	list, remarks, _ := runFind(t, broker.url(), "--wait", "0s")
	if valuesIn(list) != 1200 || !strings.Contains(list, "garage/note") || strings.ContainsAny(list, "\x1b\r\u202e") || strings.Contains(list, "oledbot/") {
		t.Error(list)
	}
	if strings.Count(remarks, "warning") != 1 || !strings.Contains(remarks, "above 1 MiB, on camera/snapshot") {
		t.Error(remarks)
	}
	expect(t, command(t, "oledbot", "find", "--broker", broker.url(), "--wait", "0s", "cellar"), 1, `nothing matches "cellar"`)

	find := launch(t, command(t, "oledbot", "find", "--broker", broker.url(), "BELL"))
	check.Eventually(t, "find hears a topic that is not retained", func() bool {
		await(t, client.Publish("door/bell", 1, false, "ding"))
		time.Sleep(50 * time.Millisecond)
		return strings.Contains(find.String(), "door/bell    ding\n")
	})
}
