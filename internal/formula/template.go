// Package formula runs the templates of pages. They are parsed by text/template, but run
// here: that package knows no unknown value, and would print one or take it for false.
package formula

import (
	"fmt"
	"regexp"
	"strings"
	"text/template/parse"

	"github.com/oledbot/oledbot/internal/field"
)

// Template is a parsed and checked template. It is safe from any goroutine.
type Template struct {
	name        string
	trees       map[string]*parse.Tree
	plain       func(*run) Value // runs in place of the trees, if it was made from a [Plain]
	literals    string           // the texts in it that are printed as they stand
	converts    bool             // it multiplies or divides
	hasThousand bool             // 1000 or 0.001 is among its numbers
	// Defaults says that it names its own stand-in for a missing value.
	Defaults bool
	// Mistake is the first of those that do not stop it from running. A message that reaches one is refused.
	Mistake  error
	mistakes map[parse.Node]error
}

// Parse finds all the mistakes that do not depend on a message. An empty source gives nil, which runs to nothing.
func Parse(name, source string) (*Template, error) {
	if source == "" {
		return nil, nil
	}
	t := &Template{name: name, trees: map[string]*parse.Tree{}, mistakes: map[parse.Node]error{}}
	tree := parse.New(name)
	tree.Mode = parse.SkipFuncCheck
	if _, err := tree.Parse(source, "", "", t.trees); err != nil {
		return nil, advise(name, source, err)
	}
	for treeName, tree := range t.trees {
		if err := (&checker{Template: t, sawMessage: treeName != name}).check(tree.Root); err != nil {
			return nil, advise(name, source, fmt.Errorf("%s: %w", name, err))
		}
	}
	return t, nil
}

var (
	keyPath    = regexp.MustCompile(`[\s({|]((?:\.[\pL\d_][\pL\d_:@/-]*)+)`)
	plainPath  = regexp.MustCompile(`^(\.[\pL_][\pL\d_]*)+$`)
	jinjaValue = regexp.MustCompile(`[\s({|]value(?:_json((?:\.\w+|\[[^\]]+\])*))?[\s|})]`)
	quoted     = regexp.MustCompile(`(\[ *"[^"]*" *\])|"[^"]*"`) // a key in brackets, or any other string
	action     = regexp.MustCompile(`(?s)\{\{.*?\}\}`)
)

// advise explains the mistakes that Go's own errors leave a riddle.
func advise(name, source string, cause error) error {
	actions := strings.Join(action.FindAllString(source, -1), "")
	if strings.Contains(cause.Error(), "U+00A0") {
		return fmt.Errorf("%s: there is a no-break space between {{ and }}, as web pages give: type a plain one", name)
	}
	if match := jinjaValue.FindStringSubmatch(quoted.ReplaceAllString(actions, "$1")); match != nil {
		path, _ := field.Parse(match[1]) // the whole message will do for an example
		return fmt.Errorf("%s: this is Home Assistant's form of template, which a page does not take: write field: %s in its place, and decimals and unit if you need them", name, path)
	}
	if strings.Contains(cause.Error(), `unexpected "(" in operand`) {
		return fmt.Errorf("%w: a function's arguments follow it after spaces, as in {{ .t | round 1 }}, and not in brackets as in Home Assistant", cause)
	}
	for _, match := range keyPath.FindAllStringSubmatch(quoted.ReplaceAllString(actions, ""), -1) {
		if path := match[1]; !plainPath.MatchString(path) && !decimal.MatchString(path) {
			return fmt.Errorf(`%s: %s has a key that cannot follow a dot: write index . "%s"`, name, path, strings.ReplaceAll(path[1:], ".", `" "`))
		}
	}
	return cause
}
