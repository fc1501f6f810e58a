package formula

import (
	"cmp"
	"fmt"
	"strconv"
	"text/template/parse"

	"github.com/oledbot/oledbot/internal/moment"
)

func (r *run) pipeline(pipe *parse.PipeNode, dot Value) (v Value) {
	if pipe == nil {
		return Value{kind: null}
	}
	var piped []Value
	for _, command := range pipe.Cmds {
		v = r.command(command, dot, piped)
		piped = []Value{v}
	}
	for _, declared := range pipe.Decl {
		if pipe.IsAssign {
			*r.variable(declared.Ident[0]) = v
		} else {
			r.variables = append(r.variables, variable{declared.Ident[0], v})
		}
	}
	return v
}

func (r *run) command(command *parse.CommandNode, dot Value, piped []Value) Value {
	if r.stumbles(command) {
		return Value{}
	}
	function, isCall := command.Args[0].(*parse.IdentifierNode)
	if !isCall {
		return r.handle(r.operand(command.Args[0], dot))
	}
	var args []Value
	for _, node := range command.Args[1:] {
		arg := r.handle(r.operand(node, dot))
		if args = append(args, arg); settles(function.Ident, arg) {
			return arg
		}
	}
	if r.overrun() {
		return Value{}
	}
	return r.handle(functions[function.Ident].call(r, append(args, piped...)))
}

// stumbles refuses the message if a node is one of the template's mistakes.
func (r *run) stumbles(node parse.Node) bool {
	mistake := r.template.mistakes[node]
	r.Refusal = cmp.Or(mistake, r.Refusal)
	return mistake != nil
}

func (r *run) operand(node parse.Node, dot Value) Value {
	switch n := node.(type) {
	case *parse.DotNode:
		return r.fields(dot, nil)
	case *parse.FieldNode:
		return r.fields(dot, n.Ident)
	case *parse.VariableNode:
		return r.fields(*r.variable(n.Ident[0]), n.Ident[1:])
	case *parse.ChainNode:
		return r.fields(r.operand(n.Node, dot), n.Field)
	case *parse.PipeNode:
		return r.pipeline(n, dot)
	case *parse.IdentifierNode:
		if r.stumbles(n) {
			return Value{}
		}
		return functions[n.Ident].call(r, nil)
	case *parse.StringNode:
		return textOf(n.Text)
	case *parse.BoolNode:
		return booleanOf(n.True)
	case *parse.NumberNode:
		if n.IsInt {
			return Value{kind: number, text: strconv.FormatInt(n.Int64, 10)}
		}
		return withoutExponent(readWord(n.Text))
	}
	return Value{kind: null}
}

// NoMessage stands for the message until one comes, and once it is stale.
func NoMessage() Value { return Value{missing: ".", expired: true} }

func (r *run) fields(v Value, keys []string) Value {
	r.UsesMessage = r.UsesMessage || v.missing == "." || !v.sent.IsZero()
	for _, key := range keys {
		v = r.member(v, textOf(key))
	}
	return v
}

// member looks a key or an index up. Whatever is not there is unknown.
func (r *run) member(v, key Value) Value {
	switch {
	case v.noValue():
		return v.asUnknown()
	case !key.known():
		return key.asUnknown()
	case v.kind == list:
		if i, err := strconv.Atoi(key.text); err == nil && i >= 0 && i < len(v.items) {
			return v.items[i]
		}
	case v.kind == object:
		if member, found := v.members[key.text]; found {
			return r.unlessStale(member, key.text)
		}
	case v.kind == text && key.kind == number && v.fault == nil:
		if i, err := strconv.Atoi(key.text); err == nil && i >= 0 && i < len(v.text) {
			return integerOf(int(v.text[i]))
		}
	case r.Message.kind != object && r.Message.kind != list && !v.sent.IsZero():
		r.Refusal = cmp.Or(v.fault, fmt.Errorf("%.40q is not a JSON object, so it has no key %q", v.text, key.text))
		return Value{}
	default:
		r.warn("%.40q has no keys, so no %q", v.text, key.text)
		return Value{}
	}
	return Value{missing: strconv.Quote(key.text)}
}

func (r *run) unlessStale(v Value, key string) Value {
	stale := v.Stales(r.StaleAfter, r.Now)
	if moment.Due(stale, r.Now) {
		return Value{missing: strconv.Quote(key), expired: true}
	}
	r.Stales = moment.Earlier(r.Stales, stale)
	return v
}
