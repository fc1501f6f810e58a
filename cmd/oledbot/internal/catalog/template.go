package catalog

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/internal/field"
	"github.com/oledbot/oledbot/internal/lenient"
)

// form is what a value_template does, in the terms of a page. The template itself is never run.
type form struct {
	path    field.Path
	scale   float64           // 0 is none
	places  *int              // it rounds to these
	outputs map[string]string // by the value that is sent, if it turns values into words
}

// words joins the template's own words to those for what it gives.
func (f form) words(meanings map[string]string) map[string]string {
	if f.outputs == nil && meanings == nil {
		return nil
	}
	words, sends := map[string]string{}, f.outputs
	if sends == nil {
		for sent, word := range meanings {
			words[strings.Clone(sent)] = word
		}
	}
	for sent, output := range sends {
		words[sent] = output
		for _, meant := range slices.Sorted(maps.Keys(meanings)) {
			if meant == output || meanings[output] == "" && lenient.SameWord(meant, output) {
				words[sent] = meanings[meant]
			}
		}
	}
	return words
}

// givesNumbers reports whether the template turns values into numbers. One that it does not list would show as sent, and pass for such a number.
func (f form) givesNumbers() bool {
	for _, output := range f.outputs {
		if _, err := lenient.Number(output); err != nil {
			return false
		}
	}
	return len(f.outputs) > 0
}

// input gives a value for which the template has that output, true and false before any other.
func (f form) input(output string) string {
	for _, sent := range append([]string{"true", "false"}, slices.Sorted(maps.Keys(f.outputs))...) {
		if given, listed := f.outputs[sent]; listed && strings.EqualFold(given, output) {
			return sent
		}
	}
	return ""
}

const (
	quotedText = `'[^'\\]*'|"[^"\\]*"`
	numeral    = `-?\d+(?:\.\d+)?`
	literal    = `(?:` + quotedText + `|` + numeral + `|[Tt]rue|[Ff]alse|[Nn]one)`
	table      = `\{((?:\s*` + literal + `\s*:\s*` + literal + `\s*,?)+)\s*\}`
)

// pattern matches a whole text. A space in it stands for any white space, or none.
func pattern(source string) *regexp.Regexp {
	return regexp.MustCompile(`(?s)^\s*` + strings.ReplaceAll(source, " ", `\s*`) + `\s*$`)
}

var (
	trimMarks   = strings.NewReplacer("{{-", "{{", "-}}", "}}", "{%-", "{%", "-%}", "%}")
	printed     = pattern(`\{\{(.*)\}\}`)
	ifBlock     = pattern(`\{% if\b(.+?)%\}(.*?)(?:\{% else %\}(.*?))?\{% endif %\}`)
	inlineIf    = pattern(`(.+?) \bif\b(.+?)(?:\belse\b(.+))?`)
	namedTable  = pattern(`\{% set (\w+) = ` + table + ` %\} \{\{ (\w+)\[(.+)\] \}\}`)
	lookup      = pattern(table + ` \[(.+)\](?: \| default\( (?:` + literal + `|value[\w.]*) \))?`)
	entry       = regexp.MustCompile(`(` + literal + `)\s*:\s*(` + literal + `)`)
	onlyLiteral = pattern(`(` + literal + `)`)
	comparison  = pattern(`(.+?)(==|!=) (` + literal + `)`)
	negation    = pattern(`not\b(.+)`)
	existence   = pattern(`(.+?)\bis (?:defined|number|not [Nn]one)`)
	opposites   = map[string]string{"true": "false", "false": "true", "on": "off", "off": "on", "1": "0", "0": "1", "online": "offline", "offline": "online"}
)

// recognise gives nil for a template that a page's plain keys cannot stand in for.
func recognise(template string) *form {
	const longest = 2000
	if template = trimMarks.Replace(strings.TrimSpace(template)); template == "" {
		return &form{}
	}
	if len(template) > longest {
		return nil
	}
	if m := namedTable.FindStringSubmatch(template); m != nil && m[1] == m[3] {
		return lookedUp(m[2], m[4])
	}
	if m := ifBlock.FindStringSubmatch(template); m != nil {
		return choice(m[1], asExpression(m[2]), asExpression(m[3]))
	}
	m := printed.FindStringSubmatch(template)
	if m == nil {
		return nil
	}
	expression := m[1]
	if f := arithmetic(expression); f != nil {
		return f
	}
	if m := lookup.FindStringSubmatch(expression); m != nil {
		return lookedUp(m[1], m[2])
	}
	if m := inlineIf.FindStringSubmatch(expression); m != nil {
		return choice(m[2], m[1], m[3])
	}
	if negation.MatchString(expression) || comparison.MatchString(expression) {
		return choice(expression, "true", "false")
	}
	return nil
}

// asExpression rewrites a branch of an if block as it would stand between {{ and }}.
func asExpression(branch string) string {
	if m := printed.FindStringSubmatch(branch); m != nil {
		return m[1]
	}
	if strings.Contains(branch, "{") {
		return branch
	}
	return `"` + strings.TrimSpace(branch) + `"`
}

func constant(expression string) (text string, ok bool) {
	m := onlyLiteral.FindStringSubmatch(expression)
	switch {
	case m == nil:
		return "", false
	case m[1][0] == '"' || m[1][0] == '\'':
		return m[1][1 : len(m[1])-1], true
	}
	return strings.ToLower(m[1]), true
}

// picked is for an expression that takes a value as it is.
func picked(expression string) *form {
	if f := arithmetic(expression); f != nil && f.scale == 0 && f.places == nil {
		return f
	}
	return nil
}

func lookedUp(entries, key string) *form {
	f := picked(key)
	if f == nil {
		return nil
	}
	f.outputs = map[string]string{}
	for _, m := range entry.FindAllStringSubmatch(entries, -1) {
		sent, _ := constant(m[1])
		if output, _ := constant(m[2]); output != "" && !strings.EqualFold(m[2], "none") {
			f.outputs[sent] = output
		}
	}
	return f
}

// choice reads an if that guards a value, or one that picks between two words. Values that are not listed show as they are sent.
func choice(condition, then, otherwise string) *form {
	no, isWord := constant(otherwise)
	if m := existence.FindStringSubmatch(condition); m != nil {
		guard, f := picked(m[1]), arithmetic(then)
		if guard == nil || f == nil || !isWord && otherwise != "" || !slices.Equal(guard.path, f.path[:min(len(guard.path), len(f.path))]) {
			return nil
		}
		return f
	}
	yes, _ := constant(then)
	if yes == "" || no == "" {
		return nil
	}
	if m := negation.FindStringSubmatch(condition); m != nil {
		condition, yes, no = m[1], no, yes
	}
	outputs := map[string]string{"true": yes, "false": no, "1": yes, "0": no}
	if m := comparison.FindStringSubmatch(condition); m != nil {
		if condition = m[1]; m[2] == "!=" {
			yes, no = no, yes
		}
		sent, _ := constant(m[3])
		if outputs = (map[string]string{sent: yes}); sent == "" || strings.EqualFold(m[3], "none") {
			return nil
		}
		if opposite := opposites[strings.ToLower(sent)]; opposite != "" {
			outputs[opposite] = no
		}
	}
	f := picked(condition)
	if f != nil {
		f.outputs = outputs
	}
	return f
}
