// Package pagefile adds a page to a configuration file, and leaves every other byte of it as it was.
package pagefile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// Add appends a page, which is one YAML mapping, to the pages of a display, counted from 0.
// It replaces the file in one step, once check has accepted a copy. After an error nothing has changed.
func Add(path string, display int, page string, check func(path string) error) error {
	f, err := read(path, display)
	if err != nil {
		return err
	}
	text, err := f.withPage(page)
	if err != nil {
		return err
	}
	edited, err := f.encoding.NewEncoder().String(f.mark + text)
	if err != nil {
		return err
	}
	return replace(path, f.raw, []byte(edited), check)
}

// Pages lists a display's pages as they are written.
func Pages(path string, display int) (pages []*yaml.Node, err error) {
	f, err := read(path, display)
	if err != nil {
		return nil, err
	}
	if _, list := entry(resolved(f.display), "pages"); list != nil {
		for _, page := range resolved(list).Content {
			pages = append(pages, resolved(page))
		}
	}
	return pages, nil
}

// file is a configuration's text, and the place of one display in it.
type file struct {
	raw        []byte
	encoding   encoding.Encoding
	mark, text string // the byte order mark, if there is one, and the rest

	displaysKey, displays, display *yaml.Node
	index                          int // of the display
}

func read(path string, display int) (*file, error) {
	if extension := strings.ToLower(filepath.Ext(path)); extension == ".toml" || extension == ".json" {
		return nil, fmt.Errorf("%s is not YAML", path)
	}
	raw, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	f := &file{raw: raw, encoding: encodingOf(raw), index: display}
	if f.text, err = f.encoding.NewDecoder().String(string(raw)); err != nil {
		return nil, err
	}
	if text, marked := strings.CutPrefix(f.text, "\uFEFF"); marked {
		f.mark, f.text = "\uFEFF", text
	}
	if json.Valid([]byte(f.text)) { // it is YAML too, but with a page it would no longer be JSON
		return nil, fmt.Errorf("%s holds JSON, not YAML", path)
	}
	root, err := parse(f.text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if f.displaysKey, f.displays = entry(root, "displays"); f.displays == nil || display < 0 || display >= len(f.displays.Content) {
		return nil, fmt.Errorf("%s does not list that display", path)
	}
	f.display = f.displays.Content[display]
	return f, nil
}

func encodingOf(raw []byte) encoding.Encoding {
	switch zero := bytes.IndexByte(raw[:min(len(raw), 2)], 0); {
	case bytes.HasPrefix(raw, []byte{0xFF, 0xFE}) || zero == 1:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(raw, []byte{0xFE, 0xFF}) || zero == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return encoding.Nop
}

// parse returns the one document that holds keys, having read all.
func parse(text string) (root *yaml.Node, err error) {
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && root != nil:
			return root, nil
		case errors.Is(err, io.EOF):
			return nil, errors.New("it holds no keys")
		case err != nil:
			return nil, err
		case root == nil && document.Content[0].Kind == yaml.MappingNode:
			root = document.Content[0]
		}
	}
}

// entry finds a key of a mapping in any case, as the configuration does.
func entry(mapping *yaml.Node, name string) (key, value *yaml.Node) {
	for i := 0; mapping.Kind == yaml.MappingNode && i+1 < len(mapping.Content); i += 2 {
		if strings.EqualFold(mapping.Content[i].Value, name) {
			return mapping.Content[i], mapping.Content[i+1]
		}
	}
	return nil, nil
}

func resolved(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}
