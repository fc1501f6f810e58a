// Package config turns oledbot's configuration file, OLEDBOT_ environment
// variables and flags into checked values. docs/configuration.md lists the keys.
//
// Nothing is guessed: an unknown key, a duration with no unit or a value out of
// range is an error that names the key and says what to write.
package config

import (
	_ "embed" // for Example
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/viper"

	"github.com/oledbot/oledbot/adaptor"
	"github.com/oledbot/oledbot/config/internal/tree"
)

//go:embed example.yaml
var example string

// Example is a commented configuration in YAML, which runs on the simulator as it stands.
func Example() string { return example }

// Config is a checked configuration.
type Config struct {
	MQTT     MQTT
	Board    Board
	HTTP     HTTP
	Displays []Display
	LogLevel slog.Level
	// Warnings name what is ignored or left out, and so does not stop oledbot.
	Warnings []string
	// Mistakes are in pages' templates and topics. They cost at most those pages, so oledbot starts, but a check or a reload fails.
	Mistakes []error

	fixed map[string]string // the keys that a reload cannot change, with their values
}

// NeedsRestart lists the keys that differ from those of a running configuration, and that a reload does not change.
// A key that names a file also differs when what is in the file does.
func (c *Config) NeedsRestart(running *Config) (keys []string) {
	all := slices.AppendSeq(slices.Collect(maps.Keys(c.fixed)), maps.Keys(running.fixed))
	slices.Sort(all)
	for _, key := range slices.Compact(all) {
		if c.fixed[key] != running.fixed[key] {
			keys = append(keys, key)
		}
	}
	return keys
}

// Board is what to give to [adaptor.New].
type Board struct{ Platform, Port string }

// Load reads a YAML, TOML or JSON file. The environment overrides the file, and
// flags, keyed like "mqtt.broker", override both.
func Load(path string, flags map[string]string) (*Config, error) {
	file, err := readSmall(path)
	if err != nil {
		return nil, err
	}
	c, err := read(file, path, flags)
	if err != nil {
		return nil, fmt.Errorf("%s: %s", path, strings.ReplaceAll(err.Error(), "\n", "\n"+path+": "))
	}
	return c, nil
}

// Parse is [Load] for YAML that is in memory.
func Parse(yaml []byte, flags map[string]string) (*Config, error) {
	return read(yaml, "", flags)
}

func readSmall(path string) ([]byte, error) {
	const largest = 32 << 20 // a font can be this big
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, largest+1))
	if len(content) > largest {
		return nil, fmt.Errorf("%s is larger than %d MiB", path, largest>>20)
	}
	return content, err
}

func read(file []byte, path string, flags map[string]string) (*Config, error) {
	root, err := tree.Decode(file, filepath.Ext(path))
	if err != nil {
		return nil, err
	}
	r := &reading{layers: viper.New(), folder: filepath.Dir(path), fixed: map[string]string{}}
	r.layers.SetEnvPrefix("oledbot")
	r.layers.SetEnvKeyReplacer(strings.NewReplacer(".", "_"))
	for key, value := range flags {
		r.layers.Set(key, value)
	}
	if err := r.layers.MergeConfigMap(root); err != nil {
		return nil, err
	}
	c, top := &Config{}, &section{reading: r, file: root, layered: true}
	c.read(top)
	top.reportUnknown()
	// Unknown keys come first, as a typing slip explains what is missing.
	if err := errors.Join(slices.Concat(r.unknown, r.invalid)...); err != nil {
		return nil, errors.Join(tree.MisplacedSpace(file), err)
	}
	c.Warnings, c.Mistakes, c.fixed = r.warnings, r.mistakes, r.fixed
	return c, nil
}

func (c *Config) read(top *section) {
	level := getOr(top, "log_level", oneOf("debug", "info", "warn", "error"), "info")
	delete(top.fixed, "log_level")
	top.fail("log_level", c.LogLevel.UnmarshalText([]byte(level)))
	if warning := zoneWarning(os.Getenv("TZ")); warning != "" {
		top.warnings = append(top.warnings, warning)
	}
	top.within("mqtt", c.MQTT.read)
	top.within("homeassistant", c.MQTT.readDiscovery)
	top.within("http", c.HTTP.read)
	shared := &wiringPlan{mqtt: &c.MQTT, keepLit: getOr(top, "keep_lit", yesOrNo, false), taken: map[string]string{}, pinJobs: map[string]string{}}
	shared.icons = readIcons(top)
	top.within("board", func(s *section) { c.Board.read(s, shared) })
	top.each("displays", func(s *section) { c.Displays = append(c.Displays, readDisplay(s, shared)) })
	if len(c.Displays) == 0 {
		top.failf("displays", "list at least one, with a name and a panel")
	}
}

func (b *Board) read(s *section, plan *wiringPlan) {
	b.Platform, b.Port = getOr(s, "platform", oneOf(adaptor.Platforms()...), ""), s.text("port", "")
	if s.text("platform", "") == "" {
		s.failf("platform", "write one of %v", adaptor.Platforms())
	}
	if plan.platform = b.Platform; b.Platform != "" {
		var err error
		plan.board, err = adaptor.New(b.Platform, b.Port)
		s.fail("port", err)
	}
}
