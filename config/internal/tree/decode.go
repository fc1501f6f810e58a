// Package tree reads YAML, TOML and JSON into maps, lists and strings. Every
// scalar stays as it was written, so 011 is not octal and 1.10 is not 1.1.
package tree

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Map holds values that are each a string, a [Number], a Map or a []any.
type Map = map[string]any

// Number is a TOML number, whose spelling that decoder does not keep.
type Number string

const (
	maxDepth = 16
	maxNodes = 100_000
)

var errTooBig = errors.New("the file is too deep or too large to be a configuration")

// Decode reads a file in the format that an extension names. Any other is taken for YAML.
func Decode(file []byte, extension string) (Map, error) {
	text, err := Text(file)
	if err != nil {
		return nil, err
	}
	text = []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text)))
	var root any
	switch strings.ToLower(extension) {
	case ".toml":
		root, err = decodeTOML(text)
	case ".json":
		root, err = decodeJSON(text)
	default:
		root, err = decodeYAML(text)
	}
	if at := bytes.IndexRune(text, '\u00A0'); at >= 0 && err != nil {
		return nil, fmt.Errorf("%w (%w)", noBreakSpace(text, at), err)
	}
	if top, ok := root.(Map); ok || err != nil {
		return top, err
	}
	if root == "" {
		return Map{}, nil
	}
	return nil, errors.New("the file must hold keys and values: `oledbot config init` writes an example")
}

// structuralNoBreak finds a no-break space in an indent, or after a list's dash or a line's first key.
var structuralNoBreak = regexp.MustCompile(`(?m)^[ -]*(\w+:)?\x{A0}`)

// MisplacedSpace names a no-break space that stands where YAML needs a plain one, or is nil.
// YAML takes it for a letter, so the file may decode and yet not mean what it seems to.
func MisplacedSpace(file []byte) error {
	text, _ := Text(file) // Decode reports that
	if at := structuralNoBreak.FindIndex(text); at != nil {
		return noBreakSpace(text, at[0])
	}
	return nil
}

func noBreakSpace(text []byte, at int) error {
	return fmt.Errorf("line %d has a no-break space, as web pages give: type a plain one", lineAt(text, at))
}

// Text gives UTF-8 with no byte order mark. It does not guess at a code page.
func Text(file []byte) ([]byte, error) {
	unmarked := transform.Transformer(transform.Nop)
	if at := bytes.IndexByte(file[:min(len(file), 2)], 0); at >= 0 {
		unmarked = unicode.UTF16(unicode.Endianness(at == 1), unicode.IgnoreBOM).NewDecoder()
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(unmarked), file)
	if err != nil {
		return nil, err
	}
	if at := bytes.IndexRune(text, utf8.RuneError); at >= 0 {
		return nil, fmt.Errorf("line %d is not UTF-8: save the file as UTF-8", lineAt(text, at))
	}
	return bytes.TrimRight(text, "\x00\x1a"), nil
}

func lineAt(text []byte, offset int) int {
	return 1 + bytes.Count(text[:min(offset, len(text))], []byte("\n"))
}

// put ignores the case of keys, as viper does, but does not let two collide in silence.
func put(m Map, key string, value any) error {
	key = strings.ToLower(strings.TrimSpace(key))
	if _, taken := m[key]; taken {
		return fmt.Errorf("key %q is given twice: keep one", key)
	}
	m[key] = value
	return nil
}
