package scene

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"time"

	"github.com/oledbot/oledbot/driver/render"
)

// Show sets the last text or card. An empty one clears it, and the lines and the log too.
func (s *Scene) Show(card render.Card) error {
	it, err := newCardItem(s.screen, lastID, card)
	if err != nil {
		return err
	}
	return s.edit(func(now time.Time) (bool, error) {
		if card.Empty() {
			s.lines = nil
			s.log.Clear()
			return s.playlist.remove(lastID, now), nil
		}
		return s.playlist.put(it, now), nil
	})
}

// ShowImage sets the last picture.
func (s *Scene) ShowImage(img image.Image, options render.PictureOptions) error {
	clip, err := s.screen.Image(img, options)
	if err != nil {
		return err
	}
	return s.put(&item{id: lastID, clip: clip})
}

// ShowFile sets the last picture from any file that [render.Screen.Decode] reads, and plays it if it moves.
func (s *Scene) ShowFile(file []byte, options render.PictureOptions) error {
	clip, err := s.screen.Decode(file, options)
	if err != nil {
		return err
	}
	return s.put(&item{id: lastID, clip: clip, moving: fmt.Sprint(sha256.Sum256(file))})
}

func (s *Scene) put(it *item) error {
	return s.edit(func(now time.Time) (bool, error) { return s.playlist.put(it, now), nil })
}

// SetLine sets one line, counted from 1, and shows all the lines in place of the last text or picture.
func (s *Scene) SetLine(number int, text string) error {
	if number < 1 || number > s.screen.LineCount() {
		return fmt.Errorf("no line %d: this display has lines 1 to %d", number, s.screen.LineCount())
	}
	return s.edit(func(now time.Time) (bool, error) {
		lines := make([]string, s.screen.LineCount())
		copy(lines, s.lines)
		empty := render.Card{Text: text}.Empty()
		lines[number-1] = text
		clip, err := s.screen.Lines(lines...)
		if err != nil {
			return false, err
		}
		s.lines = lines
		last := s.playlist.find(lastID)
		switch showing := last != nil && last.isLines; {
		case empty && !showing:
			return false, nil
		case (render.Card{Text: strings.Join(lines, "")}).Empty():
			return s.playlist.remove(lastID, now), nil
		}
		return s.playlist.put(&item{id: lastID, clip: clip, isLines: true, moving: s.scrolling(lines, clip)}, now), nil
	})
}

// scrolling names the lines that scroll, so that a change to any other does not restart them.
func (s *Scene) scrolling(lines []string, together *render.Clip) string {
	if together.Length() == 0 {
		return ""
	}
	return strings.Join(slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		alone, err := s.screen.Lines(line)
		return err != nil || alone.Length() == 0
	}), "\n")
}

// SetPage adds or updates a page. An empty card removes it.
func (s *Scene) SetPage(id string, card render.Card) error {
	if id == lastID {
		return errors.New("a page needs a name")
	}
	it, err := newCardItem(s.screen, id, card)
	if err != nil {
		return err
	}
	return s.edit(func(now time.Time) (bool, error) {
		switch old := s.playlist.find(id); {
		case old != nil && old.live != nil:
			return false, fmt.Errorf("page %q is a configured page: choose another name", id)
		case card.Empty():
			return s.playlist.remove(id, now), nil
		case old == nil && s.playlist.count(isPage) >= MaxPages:
			return false, fmt.Errorf("there are already %d pages: remove one first", MaxPages)
		}
		return s.playlist.put(it, now), nil
	})
}

// Notify interrupts with a card, after those that wait already, and wakes a
// panel that idleness put to sleep. An empty or expired card does nothing.
func (s *Scene) Notify(card render.Card) error {
	it, err := newCardItem(s.screen, "", card)
	if err != nil || card.Empty() {
		return err
	}
	return s.edit(func(now time.Time) (bool, error) {
		if it.updated = now; it.isOver(now) {
			s.playlist.lapsedNotices.keep(it, now)
			return false, nil
		}
		// An alarm that is raised again and again needs dismissing only once.
		if held := s.playlist.notices.sameHeld(it); held != nil {
			held.updated, held.lifetime, held.expires, held.wake = now, it.lifetime, it.expires, it.wake
			return true, nil
		}
		if len(s.playlist.notices) >= MaxNotifications {
			return false, fmt.Errorf("%d notifications are already waiting: try again later, or dismiss some", MaxNotifications)
		}
		s.playlist.notices = append(s.playlist.notices, it)
		return true, nil
	})
}

// Dismiss ends the notification on screen, if there is one.
func (s *Scene) Dismiss() {
	s.change(func(time.Time) bool {
		s.dismiss()
		return false
	})
}

func (s *Scene) dismiss() {
	s.playlist.notices.drop(s.playlist.notices.first(s.switchedOff() || s.playlist.switchedOff))
}

// Next turns to the next page. A notification stays on top.
func (s *Scene) Next() {
	s.change(func(now time.Time) bool {
		s.playlist.next(now)
		return true
	})
}

// Press does what a display's one button should: it wakes the panel, else ends
// the notification on screen, else turns the page. It publishes [EventButton].
func (s *Scene) Press() {
	var did string
	s.change(func(now time.Time) bool {
		s.care.woken = now
		switch {
		case s.care.dozing || s.switchedOff() && !slices.ContainsFunc(s.playlist.notices, wakes):
			did, s.requests.asleep = "wake", new(false)
		case len(s.playlist.notices) > 0:
			did = "dismiss"
			s.dismiss()
		default:
			did = "next"
			s.playlist.next(now)
		}
		return true
	})
	s.Publish(EventButton, did)
}

// Clear removes everything but the live pages.
func (s *Scene) Clear() {
	s.change(func(now time.Time) bool {
		s.log.Clear()
		s.lines, s.playlist.notices, s.playlist.lapsedTurns, s.playlist.lapsedNotices = nil, nil, nil, nil
		return s.playlist.removeIf(now, func(it *item) bool { return it.live == nil })
	})
}

// change is an edit that cannot fail.
func (s *Scene) change(apply func(now time.Time) (active bool)) {
	_ = s.edit(func(now time.Time) (bool, error) { return apply(now), nil })
}
