package bus

import (
	"reflect"
	"sync"
	"sync/atomic"

	"gobot.io/x/gobot/v2"
)

// link is the way to one board, which all displays on that board share.
type link struct {
	// queues is set once a bus turns out to return before its bytes have left,
	// as over a serial port. From then on a write waits for turn, and holds it
	// until its bytes have had time to leave. Otherwise a wait between two
	// writes would pass while both stood in the queue behind another display's.
	queues atomic.Bool
	turn   chan struct{}

	// Guarded by the lock of links.
	users int
	lines map[string]*line
	wires map[string]*wire
}

// links lets displays that know nothing of each other find what they have in common.
var links = struct {
	sync.Mutex
	byBoard map[gobot.Adaptor]*link
}{byBoard: map[gobot.Adaptor]*link{}}

// CanShare reports whether there is a board, and it can be told from another.
func CanShare(board gobot.Adaptor) bool { return board != nil && reflect.ValueOf(board).Comparable() }

// joinLink needs the lock of links, as does leave.
func joinLink(board gobot.Adaptor) *link {
	l := &link{turn: make(chan struct{}, 1), lines: map[string]*line{}, wires: map[string]*wire{}}
	if CanShare(board) {
		if links.byBoard[board] == nil {
			links.byBoard[board] = l
		}
		l = links.byBoard[board]
	}
	l.users++
	return l
}

func (l *link) leave(board gobot.Adaptor) {
	if l.users--; l.users == 0 && CanShare(board) {
		delete(links.byBoard, board)
	}
}

// wire returns the board's bus of that name.
func (l *link) wire(name string) *wire {
	links.Lock()
	defer links.Unlock()
	if l.wires[name] == nil {
		l.wires[name] = newWire()
	}
	return l.wires[name]
}
