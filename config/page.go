package config

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/oledbot/oledbot/config/internal/tree"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/address"
	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/mqttbridge"
)

func readPage(s *section, number int) scene.LivePage {
	v := readValue(s)
	return scene.LivePage{
		ID: s.text("id", fmt.Sprint("configured-", number)), Source: v.Source, When: v.When, Availability: v.Availability, TimeField: v.TimeField,
		Title: s.text("title", ""), Icon: v.Icon, Text: s.text("text", ""), QR: s.text("qr", ""),
		Face: s.text("face", ""), Look: s.text("look", ""), Mono: getOr(s, "mono", yesOrNo, false),
		Field: v.Field, Unit: v.Unit, Decimals: v.Decimals, Scale: v.Scale, Words: v.Words,
		Progress: v.Progress, ShowProgress: v.ShowProgress, Min: v.Min, Max: v.Max,
		Chart: v.Chart, ShowChart: v.ShowChart, ChartStyle: v.ChartStyle, ChartSpan: getOr(s, "chart_span", duration, 0),
		Placeholder: s.text("placeholder", ""), StaleAfter: getOr(s, "stale_after", duration, 0),
		Duration: getOr(s, "duration", duration, 0), Idle: getOr(s, "idle", yesOrNo, false),
	}
}

// readRows takes each entry as a text, or as a row's keys.
func readRows(s *section) (rows []scene.LiveRow) {
	s.items("rows", func(name string, item any) {
		if text, isText := item.(string); isText {
			item = tree.Map{"label": text}
		}
		s.enter(name, item, false, func(s *section) {
			row := readValue(s)
			row.Label, row.Value, row.StaleAfter = s.text("label", ""), s.text("value", ""), getOr(s, "stale_after", rowStaleness, 0)
			rows = append(rows, row)
		})
	})
	return rows
}

// readValue reads the keys that a page and a row have alike.
func readValue(s *section) scene.LiveRow {
	const mostDecimals = 15
	v := scene.LiveRow{
		Source: s.filter("topic"), When: s.text("when", ""), Availability: readAvailability(s), TimeField: s.field("time_field"),
		Icon: s.text("icon", ""), Field: s.field("field"), Unit: s.text("unit", ""), Words: readWords(s),
		Decimals: optional(s, "decimals", between(0, mostDecimals)), Scale: getOr(s, "scale", factor, 0),
		Min: optional(s, "min", anyNumber), Max: optional(s, "max", anyNumber),
		ChartStyle: getOr(s, "chart_style", oneOf(render.ChartLine, render.ChartBars), ""),
	}
	v.Progress, v.ShowProgress = s.templateOrSwitch("progress")
	v.Chart, v.ShowChart = s.templateOrSwitch("chart")
	return v
}

func optional[T int | float64](s *section, key string, parse func(string) (T, error)) *T {
	if value, ok := get(s, key, parse); ok {
		return &value
	}
	return nil
}

// templateOrSwitch reads a template, or true or false. 0 and 1 are templates, as a bar can stand at those.
func (s *section) templateOrSwitch(key string) (template string, on bool) {
	text := s.text(key, "")
	if on, err := yesOrNo(text); err == nil && len(text) > 1 {
		return "", on
	}
	return text, false
}

// field reads a path. YAML takes one that starts with a bracket, such as ["a.b"] or [0], for a list of that one key.
func (s *section) field(key string) string {
	if list, isList := s.file[key].([]any); isList && len(list) == 1 {
		if name, isText := list[0].(string); isText {
			s.raw(key)
			return "[" + strconv.Quote(name) + "]"
		}
	}
	return s.text(key, "")
}

func readWords(s *section) *scene.Words {
	words := scene.Words{}
	s.enter("words", s.raw("words"), false, func(s *section) {
		for value := range s.file {
			words[value] = s.text(value, "")
		}
	})
	if len(words) == 0 {
		return nil
	}
	return &words
}

// readAvailability takes one item or a list, and each item as a topic or as its keys.
func readAvailability(s *section) *scene.Availability {
	const key = "availability"
	availability := scene.Availability{}
	read := func(name string, item any) {
		if topic, isText := item.(string); isText {
			if _, err := yesOrNo(topic); err == nil {
				s.failf(name, "write the topic that says whether the sender is there, such as tele/plug/LWT, or [] for none")
			}
			item = tree.Map{"topic": topic}
		}
		s.enter(name, item, false, func(s *section) {
			availability = append(availability, scene.Presence{
				Source: s.filter("topic"), Field: s.field("field"), Online: s.text("online", ""), Offline: s.text("offline", ""),
			})
		})
	}
	switch item := s.raw(key); item.(type) {
	case []any:
		s.items(key, read)
	default:
		if !s.has(key) {
			return nil
		}
		read(key, item)
	}
	return &availability
}

func anyNumber(text string) (float64, error) {
	amount, err := lenient.Reading(text)
	if err == nil && (amount.Unit != "" || math.IsInf(amount.Float(), 0)) {
		err = fmt.Errorf("%.40q is not a plain number: write one like 2000 or -0.5, with no unit", text)
	}
	return amount.Float(), err
}

func factor(text string) (float64, error) {
	n, err := anyNumber(text)
	if err == nil && n == 0 {
		err = fmt.Errorf("%.40q would make every value 0: write one like 0.001", text)
	}
	return n, err
}

// rowStaleness tells "never" from a key that is not given, which takes the page's value.
func rowStaleness(text string) (time.Duration, error) {
	const never = -1
	after, err := duration(text)
	return cmp.Or(after, never), err
}

// filter reads a topic filter. The bridge refuses a shared one, but files that have one must still start.
func (s *section) filter(key string) string {
	written := s.text(key, "")
	plain, shared := address.Unshared(written)
	if !shared {
		return written
	}
	plain = cmp.Or(plain, strings.TrimPrefix(written, "$")) // a page with a value needs some topic
	refusal := checkOption(mqttbridge.WithScene(scene.WithLiveRows(scene.LivePage{ID: "probe", Source: written, Text: "{{ . }}"})))
	s.mistakes = append(s.mistakes, fmt.Errorf("%s%s: %w (a start follows %.80q in its place)", s.path, key, refusal, plain))
	return plain
}
