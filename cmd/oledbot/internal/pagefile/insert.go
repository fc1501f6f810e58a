package pagefile

import (
	"cmp"
	"errors"
	"iter"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// YAML's parser says where a node starts, but not where it ends. So each place
// where the page could go is tried, until the file means what it did and one page more.

var (
	errNoPlace = errors.New("the display's pages are written in a way that cannot be added to, such as an anchor that is shared")
	line       = regexp.MustCompile(`[^\r\n]*(?:\r\n|\n|\r)|[^\r\n]+`)
	emptyValue = regexp.MustCompile(`^([^:#]*:)[ \t]+(?:\[ *\]|~|(?i:null))`)
	lineEnd    = regexp.MustCompile(`\r\n|\n|\r`)
)

func (f *file) withPage(page string) (string, error) {
	node, err := parse(page)
	if err != nil {
		return "", err
	}
	want, err := f.meaningWith(node)
	if err != nil {
		return "", err
	}
	for text := range f.attempts(page, node) {
		if got, err := meaning(text); err == nil && reflect.DeepEqual(got, want) {
			return text, nil
		}
	}
	return "", errNoPlace
}

func meaning(text string) (root map[string]any, err error) {
	if !strings.HasSuffix(text, "\n") { // the last line may have to be ended, which a block of text would take for a change
		text += "\n"
	}
	node, err := parse(text)
	if err == nil {
		err = node.Decode(&root)
	}
	return root, err
}

// meaningWith is what the file should mean afterwards.
func (f *file) meaningWith(page *yaml.Node) (map[string]any, error) {
	var added any
	root, err := meaning(f.text)
	if err = cmp.Or(err, page.Decode(&added)); err != nil {
		return nil, err
	}
	displays, _ := root[f.displaysKey.Value].([]any)
	if f.index >= len(displays) {
		return nil, errNoPlace
	}
	display, ok := displays[f.index].(map[string]any)
	if !ok {
		return nil, errNoPlace
	}
	name := "pages"
	if key, _ := entry(f.display, name); key != nil {
		name = key.Value
	}
	pages, _ := display[name].([]any)
	display[name] = append(pages, added)
	return root, nil
}

func (f *file) attempts(page string, node *yaml.Node) iter.Seq[string] {
	key, list := entry(f.display, "pages")
	isFlow := func(n *yaml.Node) bool { return n != nil && n.Style&yaml.FlowStyle != 0 }
	switch {
	case isFlow(list) && (len(list.Content) > 0 || isFlow(f.display) || list.Line != key.Line):
		return f.beforeBracket(list, ']', oneLine(node))
	case isFlow(f.display):
		return f.beforeBracket(f.display, '}', "pages: ["+oneLine(node)+"]")
	}
	// A new list is indented as that of the displays is.
	keyIndent := f.display.Content[0].Column - 1
	dashIndent := keyIndent + f.dashIndent(f.displays) - (f.displaysKey.Column - 1)
	switch {
	case key == nil:
		return f.afterLines(f.display, keyIndent-1, strings.Repeat(" ", keyIndent)+"pages:\n"+Item(page, dashIndent))
	case len(list.Content) > 0:
		return f.afterLines(list, f.dashIndent(list), Item(page, f.dashIndent(list)))
	}
	return f.withoutEmptyValue(key).afterLines(key, keyIndent, Item(page, dashIndent))
}

// withoutEmptyValue takes the [], ~ or null off a key's line, so that a list can follow it.
func (f *file) withoutEmptyValue(key *yaml.Node) *file {
	edited, lines := *f, line.FindAllString(f.text, -1)
	if key.Line <= len(lines) {
		lines[key.Line-1] = emptyValue.ReplaceAllString(lines[key.Line-1], "$1")
	}
	edited.text = strings.Join(lines, "")
	return &edited
}

func (f *file) ending() string { return cmp.Or(lineEnd.FindString(f.text), "\n") }

// dashIndent is how far the dashes of a list are indented. It must have an item.
func (f *file) dashIndent(list *yaml.Node) int {
	lines := line.FindAllString(f.text, -1)
	for _, text := range slices.Backward(lines[:min(list.Content[0].Line, len(lines))]) {
		if rest := strings.TrimLeft(text, " "); strings.HasPrefix(rest, "-") {
			return len(text) - len(rest)
		}
	}
	return 0
}

// Item makes a block mapping an item of a list, whose dash is indented by so many spaces.
func Item(mapping string, indent int) string {
	margin := strings.Repeat(" ", indent)
	return margin + "- " + strings.ReplaceAll(strings.TrimSuffix(mapping, "\n"), "\n", "\n  "+margin) + "\n"
}

// afterLines puts whole lines after each line from a node's last. Comments that are indented further than indent stay with what they follow.
func (f *file) afterLines(node *yaml.Node, indent int, added string) iter.Seq[string] {
	for len(node.Content) > 0 {
		node = node.Content[len(node.Content)-1]
	}
	lines, ending := line.FindAllString(f.text, -1), f.ending()
	added = strings.ReplaceAll(added, "\n", ending)
	return func(yield func(string) bool) {
		for i := min(node.Line, len(lines)); i <= len(lines); i++ {
			if i < len(lines) && strings.HasPrefix(lines[i], strings.Repeat(" ", indent+1)) && strings.TrimSpace(lines[i]) != "" {
				continue
			}
			before := strings.Join(lines[:i], "")
			if !lineEnd.MatchString(lines[i-1]) {
				before += ending
			}
			if !yield(before + added + strings.Join(lines[i:], "")) {
				return
			}
		}
	}
}

// beforeBracket puts an item before each closing bracket from a node's line on. Where the bracket starts a line, the item gets a line too.
func (f *file) beforeBracket(node *yaml.Node, bracket byte, item string) iter.Seq[string] {
	lines := line.FindAllString(f.text, -1)
	start := len(strings.Join(lines[:min(node.Line-1, len(lines))], ""))
	return func(yield func(string) bool) {
		for i := start; i < len(f.text); i++ {
			if f.text[i] != bracket {
				continue
			}
			before := strings.TrimRight(f.text[:i], " \t")
			forms := []string{", " + item, " " + item}
			if strings.HasSuffix(before, "[") {
				forms = []string{item}
			} else if margin := f.text[len(before):i] + "  "; strings.HasSuffix(before, f.ending()) {
				forms = []string{margin + item + "," + f.ending(), margin + ", " + item + f.ending()}
			}
			for _, form := range forms {
				if !yield(before + form + f.text[len(before):]) {
					return
				}
			}
		}
	}
}

// oneLine writes a node in YAML's flow style, without its comments.
func oneLine(node *yaml.Node) string {
	var flatten func(*yaml.Node)
	flatten = func(n *yaml.Node) {
		n.HeadComment, n.LineComment, n.FootComment = "", "", ""
		if n.Kind != yaml.ScalarNode {
			n.Style = yaml.FlowStyle
		} else if strings.ContainsAny(n.Value, "\r\n") {
			n.Style = yaml.DoubleQuotedStyle
		}
		for _, child := range n.Content {
			flatten(child)
		}
	}
	flatten(node)
	text, _ := yaml.Marshal(node) // it was parsed, and what goes wrong here fails the comparison
	return strings.TrimSpace(string(text))
}
