// Package terminal draws displays live in a terminal.
package terminal

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"
	"sync/atomic"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
)

const (
	enter      = "\x1b[?1049h\x1b[?25l" // the alternate screen, with no cursor
	leave      = "\x1b[?25h\x1b[?1049l"
	frameTime  = 80 * time.Millisecond
	screenTime = 4 * time.Second // for each screenful, when the displays need several
)

// Printable keeps text from acting on a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
}

// View is a terminal that shows the displays, and under them the last line that was logged.
type View struct {
	out    *os.File
	logged atomic.Pointer[string]
}

// New returns nil unless out is a terminal that can be drawn on.
func New(out *os.File) *View {
	if !term.IsTerminal(int(out.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	v := &View{out: out}
	v.logged.Store(new(""))
	return v
}

var logLead = regexp.MustCompile(`^time=\S+ level=\S+ msg=(?:"([^"]*)"|(\S*))`)

// Write takes one line of a log.
func (v *View) Write(line []byte) (int, error) {
	v.logged.Store(new(logLead.ReplaceAllString(string(line), "$1$2")))
	return len(line), nil
}

// Draw keeps the terminal up to date until ctx ends, and then gives it back as it was.
func (v *View) Draw(ctx context.Context, displays []*daemon.Display, hints []string) {
	fmt.Fprint(v.out, enter)
	defer fmt.Fprint(v.out, leave)
	var shown string
	for began, ticks := time.Now(), time.Tick(frameTime); ctx.Err() == nil; <-ticks {
		width, height, err := term.GetSize(int(v.out.Fd()))
		if err != nil || width == 0 {
			width, height = 80, 24
		}
		status := *v.logged.Load()
		hintLines, hintRows := wrapped(hints, width)
		screens := arrange(displays, width-1, height-1-hintRows)
		if len(screens) > 1 {
			status += " (a larger window shows all five at once)"
		}
		lines := screens[int(time.Since(began)/screenTime)%len(screens)].lines()
		lines = append(lines, fmt.Sprintf("%.*s", width-1, Printable(status)))
		lines = append(lines, hintLines...)
		if frame := "\x1b[H" + strings.Join(lines, "\x1b[K\r\n") + "\x1b[J"; frame != shown {
			shown = frame
			fmt.Fprint(v.out, frame)
		}
	}
}

// wrapped counts the rows that hints take. The terminal itself breaks them, so that a command is copied as one line.
func wrapped(hints []string, width int) (lines []string, rows int) {
	for _, hint := range hints {
		length := utf8.RuneCountInString(hint)
		if length%width == 0 { // or clearing the rest of the row would take its last character
			hint += " "
		}
		lines, rows = append(lines, Printable(hint)), rows+length/width+1
	}
	return lines, rows
}
