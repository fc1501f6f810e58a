package scene

import (
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene/internal/console"
)

// logInterval is the least time between two drawings of the log, so that a flood is not drawn line by line.
const logInterval = 40 * time.Millisecond

// logPiece is the most bytes that are read at once under the scene's lock, so that a large write holds up nothing else.
const logPiece = 16 << 10

// rollingLog is the console, and how far its picture lags behind it.
type rollingLog struct {
	*console.Console
	writing sync.Mutex // keeps the pieces of a write together; it is taken before the scene's lock
	undrawn bool
	drawnAt time.Time
}

// Write adds a program's output to a log that rolls up, in place of the last text or picture. So a scene
// can be given to log.SetOutput or to a slog handler. Long lines wrap, a carriage return starts its
// line again, and terminal escapes are dropped. It never fails, and keeps only what the screen can show.
func (s *Scene) Write(output []byte) (int, error) {
	s.addToLog(output, s.log.Continue)
	return len(output), nil
}

// Log adds a whole line, or several, to the log. A line that [Scene.Write] has left open stays below.
func (s *Scene) Log(line string) {
	s.addToLog([]byte(strings.TrimSuffix(line, "\n")+"\n"), s.log.Append)
}

func (s *Scene) addToLog(output []byte, add func(piece []byte)) {
	s.log.writing.Lock()
	defer s.log.writing.Unlock()
	for piece := range slices.Chunk(output, logPiece) {
		s.change(func(now time.Time) bool {
			add(piece)
			if s.log.undrawn = true; s.hasLog() {
				return true
			}
			return s.drawLog(now) // it takes its place at once, so that whatever comes next replaces it
		})
	}
}

func (s *Scene) hasLog() bool {
	last := s.playlist.find(lastID)
	return last != nil && last.isLog
}

// catchUpLog draws what has been added to the log, or says when it will.
func (s *Scene) catchUpLog(now time.Time, halting bool) (due time.Time) {
	if !s.log.undrawn || !s.hasLog() {
		return time.Time{}
	}
	if due = s.log.drawnAt.Add(logInterval); now.Before(due) && !halting {
		return due
	}
	s.drawLog(now)
	return time.Time{}
}

// drawLog reports whether the content has changed. A blank log replaces nothing else.
func (s *Scene) drawLog(now time.Time) bool {
	rows := s.log.Rows()
	s.log.undrawn, s.log.drawnAt = false, now
	if (render.Card{Text: strings.Join(rows, "")}).Empty() {
		return s.hasLog() && s.playlist.remove(lastID, now)
	}
	clip, err := s.screen.Lines(rows...) // fails only for a screen that nothing can be drawn on
	return err == nil && s.playlist.put(&item{id: lastID, clip: clip, isLog: true}, now)
}
