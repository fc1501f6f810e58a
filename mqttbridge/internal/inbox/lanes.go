package inbox

import (
	"context"
	"fmt"
	"sync"
)

// A page may need any one of its messages, so many more of those can wait.
const maxPageMessages = 8 * maxMessages

// Lanes is an inbox for commands and one for pages, so that no command waits behind the pages' work.
type Lanes struct{ commands, pages *Inbox }

// NewLanes takes what to call, without waiting, when the pages lose messages in a flood.
func NewLanes(pagesSkipped func()) Lanes {
	pages := New()
	pages.most, pages.skipped = maxPageMessages, pagesSkipped
	pages.replaces = func(m *Message) string {
		if m.IsRepeat { // it must not push out the later messages of its topic
			return ""
		}
		if m.MayBeWord {
			return fmt.Sprint(m.Topic, "#", m.Digest)
		}
		return m.Topic
	}
	return Lanes{New(), pages}
}

// Add never waits. A message may go into both lanes.
func (l Lanes) Add(m Message) {
	if len(m.PageFilters) > 0 {
		l.pages.Add(m)
	}
	if m.IsCommand {
		m.PageFilters = nil
		l.commands.Add(m)
	}
}

// AwaitRoom returns once there is room for another message of either kind.
func (l Lanes) AwaitRoom(ctx context.Context) {
	l.commands.AwaitRoom(ctx)
	l.pages.AwaitRoom(ctx)
}

// Run works through both lanes side by side, until ctx ends. Command reports whether a message was taken.
func (l Lanes) Run(ctx context.Context, command func(Message) (taken bool), feed func(Message)) {
	var pages sync.WaitGroup
	pages.Go(func() {
		l.pages.Run(ctx, func(m Message) bool {
			feed(m)
			return true
		})
	})
	l.commands.Run(ctx, command)
	pages.Wait()
}
