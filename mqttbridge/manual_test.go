package mqttbridge

import (
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/payload"
	"github.com/oledbot/oledbot/mqttbridge/internal/report"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

func TestTheManualListsExactlyTheTopicsKeysAndFields(t *testing.T) {
	manual, err := os.ReadFile("../docs/mqtt.md")
	if err != nil {
		t.Fatal(err)
	}
	// Each table is known by its first heading.
	listed, table := map[string][]string{}, ""
	for line := range strings.Lines(string(manual)) {
		cell, _, _ := strings.Cut(strings.TrimPrefix(line, "| "), " |")
		if strings.HasPrefix(line, "| `") {
			listed[table] = append(listed[table], strings.Split(strings.ReplaceAll(cell, "`", ""), ", ")...)
		} else if strings.HasPrefix(line, "| ") {
			table = cell
		}
	}

	// The refusal of an unknown key lists the known ones.
	_, _, asCard := payload.CardFor(render.Screen{Width: 128, Height: 64}, []byte(`{"no such key": 1}`))
	_, _, _, asPicture := payload.Bitmap([]byte(`{"no such key": 1}`))
	keysIn := func(refusal error) []string {
		_, keys, _ := strings.Cut(fmt.Sprint(refusal), "The keys are ")
		return strings.Split(keys, ", ")
	}
	actual := map[string][]string{"Topic": slices.Collect(maps.Keys(topic.Outgoing)), "Key": keysIn(asCard), "Option": keysIn(asPicture)}
	listed["Option"] = append(listed["Option"], "type", "data") // a Node-RED buffer's
	for _, r := range topic.Commands {
		actual["Topic"] = append(actual["Topic"], r.String())
	}
	for field := range reflect.TypeFor[report.State]().Fields() {
		actual["Field"] = append(actual["Field"], strings.TrimSuffix(field.Tag.Get("json"), ",omitempty"))
	}
	for table, want := range actual {
		if slices.Sort(want); !slices.Equal(slices.Sorted(slices.Values(listed[table])), want) {
			t.Errorf("the %s table lists %q, want %q", table, listed[table], want)
		}
	}
}
