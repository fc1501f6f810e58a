package tree

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

func decodeYAML(text []byte) (root any, err error) {
	root = ""
	for decoder := yaml.NewDecoder(bytes.NewReader(text)); ; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil && strings.Contains(err.Error(), "unknown anchor"): // which would quote a password
			return nil, errors.New("a value starts with *, and is no anchor's name: put it in quotes")
		case err != nil:
			return nil, fmt.Errorf("%w: %s", err, adviceOn(text))
		}
		content, err := (&walker{}).walk(document.Content[0], 0)
		if err != nil {
			return nil, err
		}
		if content != "" && root != "" {
			return nil, fmt.Errorf("line %d starts a second document: remove its ---", document.Line)
		}
		if content != "" {
			root = content
		}
	}
}

// unquoted finds the page keys whose usual values YAML takes for its own syntax: unit: %, a field with brackets within { }, or one that starts with them.
var unquoted = regexp.MustCompile(`(?m)^[^#\n]*?(?:\b(unit): +(%[^\s,}]*)|[{,] *(field): +(\w[^\s,}]*\[[^\s,}]+)|\b(field): +(\[.*?\][.\[][^\s,}]+))`)

func adviceOn(text []byte) string {
	at := unquoted.FindSubmatchIndex(text)
	if at == nil {
		return "check the quotes, and indent with spaces"
	}
	return fmt.Sprintf("line %d needs quotes, as in %s", lineAt(text, at[0]), unquoted.Expand(nil, []byte("$1$3$5: '$2$4$6'"), text, at))
}

// walker counts nodes, as aliases can make a small file endless.
type walker struct{ nodes int }

func (w *walker) walk(node *yaml.Node, depth int) (any, error) {
	if w.nodes++; w.nodes > maxNodes || depth > maxDepth {
		return nil, errTooBig
	}
	switch {
	case node.Kind == yaml.AliasNode:
		return w.walk(node.Alias, depth+1)
	case !strings.HasPrefix(node.ShortTag(), "!!") || node.Anchor != "" && node.ShortTag() == "!!null":
		return nil, fmt.Errorf("line %d: a value starts with ! or &: put it in quotes", node.Line)
	case node.Kind == yaml.MappingNode:
		return w.mapping(node, depth)
	case node.Kind == yaml.SequenceNode:
		list := make([]any, len(node.Content))
		for i, item := range node.Content {
			var err error
			if list[i], err = w.walk(item, depth+1); err != nil {
				return nil, err
			}
		}
		return list, nil
	case node.ShortTag() == "!!null":
		return "", nil
	}
	return node.Value, nil
}

func (w *walker) mapping(node *yaml.Node, depth int) (Map, error) {
	own, merged := Map{}, Map{}
	for i := 0; i < len(node.Content); i += 2 {
		key := node.Content[i]
		if key.Kind != yaml.ScalarNode {
			return nil, fmt.Errorf("line %d: a template that starts with {{ needs quotes around it", key.Line)
		}
		value, err := w.walk(node.Content[i+1], depth+1)
		if err != nil {
			return nil, err
		}
		if base, isMap := value.(Map); isMap && key.ShortTag() == "!!merge" {
			maps.Copy(merged, base)
		} else if err := put(own, key.Value, value); err != nil {
			return nil, fmt.Errorf("line %d: %w", key.Line, err)
		}
	}
	maps.Copy(merged, own)
	return merged, nil
}
