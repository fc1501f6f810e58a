package formula

import (
	"cmp"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"text/template/parse"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/moment"
)

// Input is what a template runs on.
type Input struct {
	Message     Value // the zero value while there is none
	Now         time.Time
	StaleAfter  time.Duration // when a key counts as missing; 0 is never
	Placeholder string
}

// Result is what a template gave.
type Result struct {
	Text    string
	Unknown bool // the placeholder stands somewhere in Text
	// UsesMessage says that it looked at the message, or for one.
	UsesMessage bool
	Missing     []string // keys that it had to do without, and that no message has had
	HadUnit     bool     // a plain value came with a unit, so the keys' own unit decides what number it is
	Warnings    []error
	// Refusal says that the message is not of the shape that the template reads.
	Refusal error
	// These say when the result may change with no new message: by the clock, and by a key going stale. Zero is never.
	Ticks, Stales time.Time
}

type variable struct {
	name  string
	value Value
}

// run is one execution of a template.
type run struct {
	Input
	Result
	template     *Template
	out          strings.Builder
	variables    []variable
	steps, depth int
	tooDeep      bool
	jump         parse.NodeType // NodeBreak or NodeContinue while one is on its way to its range
}

// Run never fails: what it cannot work out is the placeholder, with a warning.
func (t *Template) Run(input Input) Result {
	if t == nil {
		return Result{}
	}
	r := &run{Input: input, template: t}
	if t.plain != nil {
		r.print(t.plain(r))
	} else {
		r.call(t.name, input.Message)
	}
	if r.Text = strings.TrimSpace(r.out.String()); r.overrun() {
		r.Text, r.Unknown, r.Ticks = r.Placeholder, true, time.Time{} // so it is not tried again each second
		r.Refusal = fmt.Errorf("%s: the result is above the limit of %d bytes, or takes too long to work out", t.name, render.MaxText)
	}
	return r.Result
}

func (r *run) warn(format string, args ...any) {
	if len(r.Warnings) == 0 { // one for each template is enough to act on
		r.Warnings = append(r.Warnings, fmt.Errorf("%s: %w", r.template.name, fmt.Errorf(format, args...)))
	}
}

// tick says that the result may change at each multiple of a period.
func (r *run) tick(every time.Duration) {
	date := clock.Calendar(r.Now)
	r.Ticks = moment.Earlier(r.Ticks, r.Now.Add(date.Truncate(every).Add(every).Sub(date)))
}

func (r *run) call(name string, dot Value) {
	if r.depth++; r.depth > mostDepth {
		r.tooDeep = true
	}
	outer := r.variables
	r.variables = []variable{{"$", dot}}
	if tree := r.template.trees[name]; tree != nil {
		r.walk(tree.Root, dot)
	}
	r.variables = outer
	r.depth--
}

func (r *run) walk(nodes *parse.ListNode, dot Value) {
	if nodes == nil {
		return
	}
	for _, node := range nodes.Nodes {
		if r.steps++; r.overrun() || r.jump != 0 {
			return
		}
		switch n := node.(type) {
		case *parse.TextNode:
			r.out.Write(n.Text)
		case *parse.ActionNode:
			if v := r.pipeline(n.Pipe, dot); len(n.Pipe.Decl) == 0 {
				r.print(v)
			}
		case *parse.IfNode:
			r.branch(&n.BranchNode, dot)
		case *parse.WithNode:
			r.branch(&n.BranchNode, dot)
		case *parse.RangeNode:
			r.loop(&n.BranchNode, dot)
		case *parse.TemplateNode:
			if !r.stumbles(n) {
				r.call(n.Name, r.pipeline(n.Pipe, dot))
			}
		case *parse.BreakNode, *parse.ContinueNode:
			r.jump = n.Type()
		}
	}
}

func (r *run) print(v Value) {
	if !v.known() {
		r.Unknown = true
		r.miss(v)
	}
	r.out.WriteString(r.shown(v))
}

func (r *run) shown(v Value) string {
	if r.spendOn(len(v.text)); v.known() {
		return v.String()
	}
	return cmp.Or(v.text, r.Placeholder)
}

func (r *run) miss(v Value) {
	if v.missing != "" && !v.expired && !slices.Contains(r.Missing, v.missing) {
		r.Missing = append(r.Missing, v.missing)
	}
}

// branch runs an if or a with.
func (r *run) branch(b *parse.BranchNode, dot Value) {
	defer r.dropVariables(len(r.variables))
	v := r.pipeline(b.Pipe, dot)
	holds, decided := v.truth()
	switch {
	case holds && b.NodeType == parse.NodeWith:
		r.walk(b.List, v)
	case !decided:
		r.undecided(b, v)
	case holds:
		r.walk(b.List, dot)
	default:
		r.walk(b.ElseList, dot)
	}
}

// undecided takes neither branch, as either could be false.
func (r *run) undecided(b *parse.BranchNode, v Value) {
	if b.ElseList != nil {
		r.print(v.asUnknown())
	}
}

func (r *run) loop(b *parse.BranchNode, dot Value) {
	defer r.dropVariables(len(r.variables))
	over := r.pipeline(b.Pipe, dot)
	if over.kind == unknown {
		r.undecided(b, over)
		return
	}
	if count, ok := over.number(); over.kind == number && (len(b.Pipe.Decl) > 1 || ok && count.Cmp(big.NewRat(mostRangeCount, 1)) > 0) {
		r.warn("cannot range over the number %.40s: range takes a list, an object, or a count of up to %d with one variable", over.text, mostRangeCount)
		r.print(Value{})
		return
	}
	declared, ran := len(r.variables), false
	for key, item := range r.elements(over) {
		for i, name := range slices.Backward(b.Pipe.Decl) {
			if i == len(b.Pipe.Decl)-1 {
				*r.variable(name.Ident[0]) = item
			} else {
				*r.variable(name.Ident[0]) = key
			}
		}
		r.walk(b.List, item)
		r.dropVariables(declared)
		jump := r.jump
		if r.steps, r.jump, ran = r.steps+1, 0, true; jump == parse.NodeBreak || r.overrun() {
			break
		}
	}
	if !ran {
		r.walk(b.ElseList, dot)
	}
}

func (r *run) elements(v Value) iter.Seq2[Value, Value] {
	return func(yield func(key, item Value) bool) {
		count, err := strconv.Atoi(v.text)
		switch {
		case v.kind == list:
			for i := 0; i < len(v.items) && yield(integerOf(i), v.items[i]); {
				i++
			}
		case v.kind == object:
			for _, key := range r.keys(v) {
				if !yield(textOf(key), v.members[key]) {
					return
				}
			}
		case v.kind == number && err == nil:
			for i := 0; i < count && yield(integerOf(i), integerOf(i)); {
				i++
			}
		case !v.noValue():
			r.warn("cannot range over %.40q", v.text)
		}
	}
}

func (r *run) dropVariables(keep int) { r.variables = r.variables[:keep] }

func (r *run) variable(name string) *Value {
	for i, v := range slices.Backward(r.variables) {
		if v.name == name {
			return &r.variables[i].value
		}
	}
	return &Value{} // assigned to, but never declared
}
