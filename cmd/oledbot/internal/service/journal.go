package service

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"log/slog"
	"os"

	"github.com/coreos/go-systemd/v22/journal"
)

// NewLogHandler writes lines of text. To the journal, each has its priority, and no time of its own.
func NewLogHandler(to io.Writer, level slog.Leveler) slog.Handler {
	if !isJournal(to) {
		return slog.NewTextHandler(to, &slog.HandlerOptions{Level: level})
	}
	return slog.NewTextHandler(prioritised{to}, &slog.HandlerOptions{Level: level, ReplaceAttr: dropTime})
}

// ErrorPrefix marks a line on standard error as an error, if that leads to the journal.
func ErrorPrefix() string {
	if !isJournal(os.Stderr) {
		return ""
	}
	return prefix(journal.PriErr)
}

func isJournal(to io.Writer) bool {
	connected, err := journal.StderrIsJournalStream()
	return to == os.Stderr && connected && err == nil
}

func prefix(priority journal.Priority) string { return fmt.Sprintf("<%d>", priority) }

func dropTime(groups []string, attribute slog.Attr) slog.Attr {
	if attribute.Key == slog.TimeKey && len(groups) == 0 {
		return slog.Attr{}
	}
	return attribute
}

// prioritised takes whole lines from slog, which start with their level once the time is gone.
type prioritised struct{ to io.Writer }

var priorities = map[string]journal.Priority{
	"level=DEBUG": journal.PriDebug, "level=INFO": journal.PriInfo, "level=WARN": journal.PriWarning, "level=ERROR": journal.PriErr,
}

func (p prioritised) Write(line []byte) (int, error) {
	level, _, _ := bytes.Cut(line, []byte(" "))
	priority := cmp.Or(priorities[string(level)], journal.PriInfo)
	if _, err := p.to.Write(append([]byte(prefix(priority)), line...)); err != nil {
		return 0, err
	}
	return len(line), nil
}
