package catalog

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

type recorded struct{ Topic, Payload string }

func realAnnouncements(t testing.TB) (all []recorded) {
	folder := os.Getenv("OLEDBOT_DISCOVERY")
	if folder == "" {
		t.Skip("set OLEDBOT_DISCOVERY to a folder with zigbee2mqtt.jsonl.gz")
	}
	file, err := os.Open(filepath.Join(folder, "zigbee2mqtt.jsonl.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	lines, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	for decoder := json.NewDecoder(lines); decoder.More(); {
		var r recorded
		if err := decoder.Decode(&r); err != nil {
			t.Fatal(err)
		}
		all = append(all, r)
	}
	return all
}

func TestRealAnnouncements(t *testing.T) {
	c := New("homeassistant", "oledbot")
	for _, r := range realAnnouncements(t) {
		c.Hear(r.Topic, []byte(r.Payload), true)
	}
	devices, entities, doors := c.Devices(), 0, 0
	for _, d := range devices {
		if len(d.Notes) > 0 {
			t.Errorf("%s: %q", d.Name, d.Notes)
		}
		named := map[string]bool{}
		for _, e := range d.Entities {
			if named[e.Name] {
				t.Errorf("%s has two values named %q", d.Name, e.Name)
			}
			named[e.Name] = true
			entities++
			if _, _, err := e.Templates("value"); err != nil || e.Field == "" || len(e.Availability) == 0 {
				t.Errorf("%s: %+v: %v", d.Name, e, err)
			}
			if e.Field == "contact" {
				if doors++; e.Words["false"] != "Open" || e.Words["true"] != "Closed" {
					t.Errorf("%s: a contact's words are %v", d.Name, e.Words)
				}
			}
		}
	}
	if t.Logf("%d devices, %d values, %d doors", len(devices), entities, doors); doors == 0 {
		t.Error("no door was found")
	}
}

func BenchmarkThirtyThousand(b *testing.B) {
	set := realAnnouncements(b)
	var c *Catalog
	var devices []Device
	for b.Loop() {
		c = New("homeassistant", "oledbot")
		for i := range 30_000 {
			r, house := set[i%len(set)], fmt.Sprint(i/len(set))
			payload := strings.ReplaceAll(strings.ReplaceAll(r.Payload, "0x00", "0x"+house), "Device ", "Device "+house)
			c.Hear(strings.Replace(r.Topic, "0x00", "0x"+house, 1), []byte(payload), true)
		}
		devices = c.Devices()
	}
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.HeapAlloc)/(1<<20), "MiB-held")
	b.ReportMetric(float64(len(devices)), "devices")
	runtime.KeepAlive(c)
	runtime.KeepAlive(devices)
}
