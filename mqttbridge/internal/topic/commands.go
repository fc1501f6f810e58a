package topic

import (
	"fmt"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/internal/suggest"
)

// Effect is what a command's messages do.
type Effect int

const (
	// Event happens once, so it is never skipped, and never acted on when the broker replays it.
	Event Effect = iota
	// Setting holds until a newer one replaces it.
	Setting
	// Content does too, and an empty message also removes it.
	Content
)

// Command is a topic that a display takes, such as page/weather.
type Command struct {
	Name     string
	Argument string // the further level, if it takes one
	Effect   Effect
}

// Log is the one command that a page can take for itself, by naming its topic.
const Log = "log"

// Commands lists them all, with a placeholder for each argument.
var Commands = []Command{
	{"text", "", Content}, {"bitmap", "", Content}, {"line", "<n>", Content}, {"page", "<id>", Content},
	{"contrast", "", Setting}, {"sleep", "", Setting}, {"invert", "", Setting},
	{Log, "", Event}, {"notify", "", Event}, {"dismiss", "", Event}, {"next", "", Event}, {"clear", "", Event}, {"reset", "", Event},
}

func (c Command) String() string { return strings.TrimSuffix(c.Name+"/"+c.Argument, "/") }

// ParseCommand takes the part of a topic after the display's name.
func ParseCommand(rest string) (c Command, known bool) {
	name, argument, deeper := strings.Cut(rest, "/")
	i := slices.IndexFunc(Commands, func(c Command) bool { return c.Name == name })
	if i < 0 || deeper != (Commands[i].Argument != "") || deeper && !IsLevel(argument) {
		return c, false
	}
	return Command{name, argument, Commands[i].Effect}, true
}

// UnknownCommand returns an error that suggests the nearest command.
func UnknownCommand(rest string) error {
	var names, forms []string
	for _, c := range Commands {
		names, forms = append(names, c.Name), append(forms, c.String())
	}
	name, _, _ := strings.Cut(rest, "/")
	nearest, _ := suggest.Nearest(name, names)
	return fmt.Errorf("unknown topic %.40q: did you mean %s? The topics are %s", rest, forms[slices.Index(names, nearest)], strings.Join(forms, ", "))
}

// MainSlot is the one place that text and pictures share.
const MainSlot = "text"

// Slot names what a command replaces, and is empty for an event.
func (c Command) Slot() string {
	switch {
	case c.Effect == Event:
		return ""
	case c.Name == "bitmap":
		return MainSlot
	}
	return c.String()
}
