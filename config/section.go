package config

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/viper"

	"github.com/oledbot/oledbot/config/internal/tree"
	"github.com/oledbot/oledbot/internal/suggest"
)

// reading is one pass over a configuration. It gathers every problem, so that one run shows them all.
type reading struct {
	layers           *viper.Viper // flags over the environment over the file
	folder           string       // that relative paths start from
	unknown, invalid []error
	warnings         []string
	mistakes         []error
	fixed            map[string]string // the keys that a reload cannot change, with their values
	reloadable       bool              // a reload can change the keys that are being read
}

// section is a map of the configuration. The keys that are asked of it are the ones that it knows.
type section struct {
	*reading
	path    string // empty, or ending in a dot
	file    tree.Map
	layered bool // flags and variables can override its keys, which is not so inside a list
	asked   []string
}

func (s *section) raw(key string) any {
	s.asked = append(s.asked, key)
	value := s.file[key]
	if s.layered {
		// With viper's AutomaticEnv, a variable named for a section would hide every key in it.
		s.fail(key, s.layers.BindEnv(s.path+key))
		value = s.layers.Get(s.path + key)
	}
	if value != nil && !s.reloadable {
		s.fixed[s.path+key] = fmt.Sprint(value)
	}
	return value
}

func (s *section) warnf(key, format string, args ...any) {
	s.warnings = append(s.warnings, strings.TrimSuffix(s.path+key, ".")+": "+fmt.Sprintf(format, args...))
}

// ignoreVariable warns of a variable that is named for a whole section or list.
func (s *section) ignoreVariable(key string) {
	if name := "OLEDBOT_" + strings.ToUpper(key); s.path == "" && os.Getenv(name) != "" {
		s.warnf(key, "the variable %s is ignored: a variable sets one key, as OLEDBOT_MQTT_BROKER does", name)
	}
}

// fail names the key on each line of an error, as one may hold several.
func (s *section) fail(key string, err error) {
	if name := strings.TrimSuffix(s.path+key, ".") + ": "; err != nil {
		s.invalid = append(s.invalid, errors.New(name+strings.ReplaceAll(err.Error(), "\n", "\n"+name)))
	}
}

func (s *section) failf(key, format string, args ...any) { s.fail(key, fmt.Errorf(format, args...)) }

func (s *section) has(key string) bool { return s.file[key] != nil && s.file[key] != "" }

// get reads a scalar, and reports whether it was given and is good.
func get[T any](s *section, key string, parse func(string) (T, error)) (result T, ok bool) {
	var text string
	switch v := s.raw(key).(type) {
	case nil:
	case string, tree.Number:
		text = fmt.Sprint(v)
	default:
		s.failf(key, "write one value, not a list or a section")
	}
	if text = strings.TrimSpace(text); text == "" {
		return result, false
	}
	if strings.IndexAny(text, "“”„‘’") == 0 {
		s.failf(key, `the value starts with a curly quote: use a straight one, "`)
		return result, false
	}
	result, err := parse(text)
	s.fail(key, err)
	return result, err == nil
}

func getOr[T any](s *section, key string, parse func(string) (T, error), otherwise T) T {
	if value, ok := get(s, key, parse); ok {
		return value
	}
	return otherwise
}

func (s *section) text(key, otherwise string) string { return getOr(s, key, verbatim, otherwise) }

// exact reads text in which every character counts, and never quotes it.
func (s *section) exact(key string) string {
	value := s.raw(key)
	text, ok := value.(string)
	if !ok && value != nil {
		s.failf(key, "put the value in quotes")
	}
	return text
}

// filePath reads a path, which is relative to the configuration file.
func (s *section) filePath(key string) string {
	path := s.text(key, "")
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(s.folder, path)
}

// readFile reads the file that a key names.
func (s *section) readFile(key, path string) ([]byte, error) {
	content, err := readSmall(path)
	s.noteContent(key, content)
	return content, err
}

// noteContent lets a reload tell that a key's file has changed, though its name has not.
func (s *section) noteContent(key string, content []byte) {
	s.fixed[s.path+key] += fmt.Sprintf(" %x", sha256.Sum256(content))
}

// within reads a map, which may be absent.
func (s *section) within(key string, read func(*section)) {
	s.asked = append(s.asked, key)
	s.ignoreVariable(key)
	s.enter(key, s.file[key], s.layered, read)
}

// each reads a list of maps.
func (s *section) each(key string, read func(*section)) {
	s.items(key, func(name string, item any) { s.enter(name, item, false, read) })
}

// items goes through a list, and names each entry as errors do.
func (s *section) items(key string, visit func(name string, item any)) {
	s.raw(key)
	s.ignoreVariable(key)
	delete(s.fixed, s.path+key) // the keys of its entries count instead
	items, isList := s.file[key].([]any)
	if !isList && s.has(key) {
		s.failf(key, "write a list: in YAML, each entry starts with a dash")
	}
	for i, item := range items {
		visit(fmt.Sprintf("%s[%d]", key, i), item)
	}
}

func (s *section) enter(key string, value any, layered bool, read func(*section)) {
	inner, isMap := value.(tree.Map)
	if !isMap && value != nil && value != "" {
		s.failf(key, "write keys and values under it, as docs/configuration.md shows")
		return
	}
	child := &section{reading: s.reading, path: s.path + key + ".", file: inner, layered: layered}
	read(child)
	child.reportUnknown()
}

func (s *section) reportUnknown() {
	for _, key := range slices.Sorted(maps.Keys(s.file)) {
		if slices.Contains(s.asked, key) {
			continue
		}
		nearest, likely := suggest.Nearest(key, s.asked)
		advice := fmt.Sprintf("did you mean %q?", nearest)
		if !likely {
			advice = "the keys here are " + strings.Join(slices.Compact(slices.Sorted(slices.Values(s.asked))), ", ")
		}
		// YAML takes "password:secret", with no space, for one key. The error must not quote the secret.
		if before, _, glued := strings.Cut(strings.Replace(key, "=", ":", 1), ":"); glued {
			key, advice = before, "write a colon and a space after it"
		}
		s.unknown = append(s.unknown, fmt.Errorf("unknown key %q: %s", s.path+key, advice))
	}
}
