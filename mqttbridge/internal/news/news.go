// Package news tells what is news to a display from what a broker only repeats: replays of retained messages,
// and further copies of live ones. It also notices what was deleted during an outage. It knows no scene.
package news

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/oledbot/oledbot/internal/wake"
	"github.com/oledbot/oledbot/mqttbridge/internal/discovery"
	"github.com/oledbot/oledbot/mqttbridge/internal/inbox"
	"github.com/oledbot/oledbot/mqttbridge/internal/link"
	"github.com/oledbot/oledbot/mqttbridge/internal/retained"
	"github.com/oledbot/oledbot/mqttbridge/internal/session"
	"github.com/oledbot/oledbot/mqttbridge/internal/topic"
)

// The most to hold back while catching up. It leaves room for a picture of the largest default size, and all else.
const (
	maxHeld      = 4096
	maxHeldBytes = 16 << 20
)

// Tracker is what lasts from one connection to the next, until the bridge is halted.
type Tracker struct {
	Tree    topic.Tree
	Lines   int // how many the display has
	Pages   *Pages
	Ledger  *retained.Ledger
	Deliver func(inbox.Message) // takes the news, and never waits
	Learned func()              // the ledger knows more

	caughtUp      bool // some connection has
	holdsState    bool // the broker has been seen to take the display's state
	returnsMarker bool
	gaps          gaps
}

// Receiver takes one connection's messages, and delivers those that are news. Until the broker has
// replayed its store it holds them back, to act on them in the order in which they must have happened.
type Receiver struct {
	*Tracker
	conn       *session.Conn
	atStart    bool        // no earlier connection has caught up
	liveCame   wake.Signal // so there is something to ask the broker about
	markerCame wake.Signal

	mu        sync.Mutex
	progress  progress
	replayed  map[string]bool // by topic, and nil unless catching up
	markers   map[string]int  // how many copies have come back of each that was sent
	copies    copyFilter
	upToDate  []string // the pages' filters that it has caught up on
	holding   bool
	held      []inbox.Message
	heldBytes int
}

// Begin returns the receiver for a new connection.
func (t *Tracker) Begin(conn *session.Conn) *Receiver {
	if t.Ledger.Connected(); t.gaps == nil {
		t.gaps = gaps{}
	}
	return &Receiver{
		Tracker: t, conn: conn, atStart: !t.caughtUp, liveCame: wake.New(), markerCame: wake.New(),
		replayed: map[string]bool{}, markers: map[string]int{}, holding: true,
	}
}

// Receive takes each message from the broker.
func (r *Receiver) Receive(from link.Message) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.noteProgress(from)
	m := r.address(from)
	if !isWanted(m) {
		return
	}
	m.Digest = retained.DigestOf(m.Payload, m.Skipped)
	if lasting, passing := r.conn.Matches(m.Topic); !m.Retained && r.copies.isCopy(m, lasting, passing) {
		return
	}
	r.held, r.heldBytes = append(r.held, m), r.heldBytes+m.Size()
	if !r.holding || len(r.held) >= maxHeld || r.heldBytes > maxHeldBytes {
		r.release(r.judgeHeld())
	}
}

// End lets the live messages through when a connection ends before it has caught up. The rest will be replayed again.
func (r *Receiver) End() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.holdsState = r.holdsState || r.progress.stateEchoed
	r.held = slices.DeleteFunc(r.held, func(m inbox.Message) bool { return m.Retained })
	r.release(r.judgeHeld())
	r.gaps.begin(r.upToDate, r.Ledger.LastHeard())
}

// address says whom a message is for, which may be nobody.
func (t *Tracker) address(from link.Message) inbox.Message {
	m := inbox.Message{Message: from, IsReport: t.Tree.IsReport(from.Topic, from.Payload) || discovery.IsDescription(from.Topic, from.Payload)}
	name, isReport := m.Topic, m.IsReport // so that For holds no payload
	m.PageFilters, m.For = t.Pages.Matching(name, isReport), func(filter string) bool { return isFor(filter, name, isReport) }
	if rest, ours := t.Tree.Rest(m.Topic); ours && !m.IsReport {
		// A topic under the display's name that a page asks for is not a mistyped command.
		_, known := topic.ParseCommand(rest)
		m.Rest, m.IsCommand = rest, known && rest != topic.Log || !slices.ContainsFunc(m.PageFilters, t.Tree.NamesBelow)
	}
	return m
}

func isWanted(m inbox.Message) bool { return m.IsCommand || len(m.PageFilters) > 0 }

func kindOf(m inbox.Message) retained.Kind {
	switch c, known := topic.ParseCommand(m.Rest); {
	case c.Effect != topic.Event:
		return retained.Command
	case known && c.Name != topic.Log || len(m.PageFilters) == 0:
		return retained.Event
	}
	return retained.Value
}

// judgeHeld enters each message in the ledger, and keeps it from those who have had it already.
func (r *Receiver) judgeHeld() (news []inbox.Message) {
	for _, m := range r.held {
		if m.Retained {
			m = r.judgeReplay(m)
		} else {
			m.Age, m.Deletion = r.Ledger.Live(m.Topic, kindOf(m), m.Digest)
			r.liveCame.Raise()
		}
		m.MayBeWord = r.Ledger.MayTellAvailability(m.Topic, len(m.Payload))
		news = append(news, m)
	}
	return news
}

// recallOffline tells the pages when each availability topic last said offline, as the broker may have nothing to replay there.
// An empty repeat changes nothing else.
func (t *Tracker) recallOffline() {
	for _, name := range t.Ledger.OnceOffline() {
		m := t.address(link.Message{Topic: name})
		if m.IsCommand, m.IsRepeat = false, true; isWanted(m) {
			t.Deliver(m)
		}
	}
}

func (r *Receiver) judgeReplay(m inbox.Message) inbox.Message {
	kind, pagesNeedIt := kindOf(m), r.Pages.noteReplay(m.Topic)
	verdict, age := r.Ledger.Replay(m.Topic, kind, m.Digest, r.gaps.since(m.Topic))
	switch m.Age = age; {
	case verdict == retained.Changed && r.atStart:
		m.Cause = inbox.RetainedAtStart
	case verdict == retained.SameAsLive && kind == retained.Command:
		m.Cause, m.IsRepeat = inbox.PerhapsResent, true
	case verdict == retained.Doubtful: // either value may be false, so the page shows its placeholder
		m.Payload, m.Skipped, m.Deletion, m.Age = nil, 0, true, retained.Age{NotBefore: r.gaps.since(m.Topic)}
	case verdict != retained.Changed:
		m.IsCommand, m.IsRepeat = false, true
	}
	if m.IsRepeat && !pagesNeedIt {
		m.PageFilters = nil
	}
	return m
}

// deletions takes topics that the broker has not replayed, and returns an empty message for each that was retained.
func (r *Receiver) deletions(unheard []string) (deletions []inbox.Message) {
	for _, name := range unheard {
		if r.conn.Follows(name) && r.Ledger.Absent(name) {
			m := r.address(link.Message{Topic: name})
			m.Cause, m.Deletion, m.NotBefore = inbox.DeletedMeanwhile, true, r.gaps.since(name)
			deletions = append(deletions, m)
		}
	}
	return deletions
}

// release delivers what anyone wants, and stops holding messages back.
func (r *Receiver) release(news []inbox.Message) {
	slices.SortStableFunc(news, func(a, b inbox.Message) int { return cmp.Or(cmp.Compare(r.turn(a), r.turn(b)), byEarlierRun(a, b)) })
	for _, m := range news {
		if isWanted(m) {
			r.Deliver(m)
		}
	}
	r.holding, r.held, r.heldBytes = false, nil, 0
}

// byEarlierRun puts first, and in its order, what an earlier run heard. The rest has been sent since.
func byEarlierRun(a, b inbox.Message) int {
	switch knownA, knownB := a.Heard.IsDated() && !a.IsCommand, b.Heard.IsDated() && !b.IsCommand; {
	case knownA && knownB:
		return a.Heard.Compare(b.Heard)
	case knownA:
		return -1
	case knownB:
		return 1
	}
	return 0
}

// turn orders what was held back. The last to be acted on wins.
func (t *Tracker) turn(m inbox.Message) int {
	switch {
	case m.Cause == inbox.DeletedMeanwhile:
		return 0
	case m.Cause == inbox.PerhapsResent:
		return 1
	case m.Retained && strings.HasPrefix(m.Topic, t.Tree.Shared().Of("")):
		return 2
	case m.Retained:
		return 3
	}
	return 4
}
