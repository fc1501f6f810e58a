package formula

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/template/parse"

	"github.com/oledbot/oledbot/internal/suggest"
)

// checker walks a template in the order in which it runs.
type checker struct {
	*Template
	sawMessage bool
}

// firstFunctions are those that the first release had.
var firstFunctions = strings.Fields("round lt le gt ge eq ne and or not index len slice printf print println html js urlquery time date hostname ip")

// tolerate keeps a mistake for later if the first release would not have seen it, as a file that
// started then must start now. That release tried each template only as far as its first use of the message.
func (c *checker) tolerate(node parse.Node, function string, mistake error) error {
	if mistake == nil || !c.sawMessage || function != "" && !slices.Contains(firstFunctions, function) {
		return mistake
	}
	c.mistakes[node] = fmt.Errorf("%s: %w", c.name, mistake)
	c.Mistake = cmp.Or(c.Mistake, c.mistakes[node])
	return nil
}

func (c *checker) check(node parse.Node) error {
	switch n := node.(type) {
	case *parse.PipeNode:
		for i, command := range n.Cmds {
			if err := c.checkCommand(command, n.Cmds[:i]); err != nil {
				return err
			}
		}
		return nil
	case *parse.IdentifierNode:
		return c.tolerate(n, n.Ident, c.checkCall(n.Ident, 0))
	case *parse.FieldNode, *parse.DotNode, *parse.VariableNode:
		c.sawMessage = c.sawMessage || usesMessage(n)
	case *parse.NumberNode:
		c.hasThousand = c.hasThousand || n.Float64 == 1000 || n.Float64 == 0.001
	case *parse.TextNode:
		c.literals += " " + string(n.Text)
	case *parse.StringNode:
		c.literals += " " + verb.ReplaceAllString(n.Text, " ")
	case *parse.TemplateNode:
		if c.trees[n.Name] == nil {
			return c.tolerate(n, "", fmt.Errorf("template %q is not defined", n.Name))
		}
	}
	return c.checkAll(children(node))
}

func (c *checker) checkAll(nodes []parse.Node) error {
	for _, node := range nodes {
		if err := c.check(node); err != nil {
			return err
		}
	}
	return nil
}

// checkCommand checks one stage of a pipeline, which gets the result of those before it as its last argument.
func (c *checker) checkCommand(command *parse.CommandNode, before []*parse.CommandNode) error {
	args := command.Args[1:]
	if len(before) > 0 {
		args = append(slices.Clip(args), before[len(before)-1])
	}
	function, isCall := command.Args[0].(*parse.IdentifierNode)
	switch {
	case !isCall && len(args) > 0:
		c.sawMessage = c.sawMessage || usesMessage(command.Args[0])
		return c.tolerate(command, "", fmt.Errorf("%s is not a function, so it takes no arguments: a function comes first, or after a |", command.Args[0]))
	case !isCall:
		return c.check(command.Args[0])
	case (function.Ident == "time" || function.Ident == "date") && slices.ContainsFunc(args, usesMessage):
		c.sawMessage = true
		return c.tolerate(command, "", fmt.Errorf("%s gives the present, and takes only a layout: for a moment in a message, write clock %s", function.Ident, args[len(args)-1]))
	}
	return cmp.Or(c.tolerate(command, function.Ident, c.checkCall(function.Ident, len(args))), c.checkAll(command.Args[1:]))
}

func (c *checker) checkCall(name string, args int) error {
	c.Defaults = c.Defaults || name == "default"
	c.converts = c.converts || name == "mul" || name == "div"
	f, defined := functions[name]
	if !defined {
		names := slices.Sorted(maps.Keys(functions))
		if nearest, likely := suggest.Nearest(name, names); likely {
			return fmt.Errorf("function %q is not defined: did you mean %s?", name, nearest)
		}
		return fmt.Errorf("function %q is not defined: the functions are %s", name, strings.Join(names, ", "))
	}
	if args < f.least || args > f.most || name == "pick" && args%2 == 0 {
		return fmt.Errorf("wrong number of args for %s: it got %d, counting any that is piped in, and is written %s", name, args, strings.TrimSpace(name+" "+f.usage))
	}
	return nil
}

func usesMessage(node parse.Node) bool {
	switch n := node.(type) {
	case *parse.FieldNode, *parse.DotNode:
		return true
	case *parse.VariableNode:
		return n.Ident[0] == "$"
	}
	return slices.ContainsFunc(children(node), usesMessage)
}

func children(node parse.Node) (nodes []parse.Node) {
	branches := func(b *parse.BranchNode) []parse.Node {
		if b.ElseList == nil {
			return []parse.Node{b.Pipe, b.List}
		}
		return []parse.Node{b.Pipe, b.List, b.ElseList}
	}
	switch n := node.(type) {
	case *parse.ListNode:
		return n.Nodes
	case *parse.CommandNode:
		return n.Args
	case *parse.ActionNode:
		return []parse.Node{n.Pipe}
	case *parse.ChainNode:
		return []parse.Node{n.Node}
	case *parse.IfNode:
		return branches(&n.BranchNode)
	case *parse.WithNode:
		return branches(&n.BranchNode)
	case *parse.RangeNode:
		return branches(&n.BranchNode)
	case *parse.TemplateNode:
		if n.Pipe != nil {
			return []parse.Node{n.Pipe}
		}
	case *parse.PipeNode:
		for _, command := range n.Cmds {
			nodes = append(nodes, command)
		}
	}
	return nodes
}
