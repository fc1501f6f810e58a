package scene

import (
	"bytes"
	"context"
	"image"
	"slices"
	"time"

	"github.com/oledbot/oledbot/driver/internal/motion"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/moment"
)

// play keeps the driver's wanted state equal to the scene.
func (s *Scene) play(ctx context.Context) {
	var pace pace
	for {
		last := ctx.Err() != nil
		touched := s.oled.Changed()
		calls, until := s.step(&pace, last)
		for _, call := range calls {
			// The driver keeps the wanted state, retries, and reports through its status.
			_ = call()
		}
		s.stepped()
		if last {
			return
		}
		if !s.oled.Status().Asleep { // waking starts another step
			until = moment.Earlier(until, pace.nextStep())
		}
		var timeUp <-chan time.Time
		if !until.IsZero() {
			timeUp = time.After(time.Until(until))
		}
		select {
		case <-ctx.Done():
		case <-s.nudge:
		case <-touched:
		case <-timeUp:
		}
	}
}

// step returns the driver calls to make now, and when the next are due, apart from motion.
func (s *Scene) step(pace *pace, last bool) (calls []func() error, until time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := time.Now()
	s.adopt(now)
	s.playlist.expire(now)
	s.playlist.dark, s.playlist.switchedOff = s.sleep(now)
	wait, pagesDue := s.awaitPages(now)
	if wait && !last {
		return nil, time.Time{}
	}
	logDue := s.catchUpLog(now, last)
	it, until := s.playlist.current(now)
	until = moment.Earlier(until, logDue)
	until = moment.Earlier(until, pagesDue)
	shift, shifts := s.pixelShift(now)
	picture, isStep := s.frame(it, shift, now, pace)
	before, after, careDue := s.settingCalls(now)
	calls = before
	if !bytes.Equal(picture.Pix, s.drawn.Pix) {
		s.drawing = picture
		calls = append(calls, func() error { return s.show(picture, isStep, pace) })
	}
	if it != nil && !s.oled.Status().Asleep {
		until = moment.Earlier(until, shifts)
	}
	s.announce()
	return append(calls, after...), moment.Earlier(until, careDue)
}

func (s *Scene) show(picture *image.Gray, isStep bool, pace *pace) error {
	if !isStep {
		return s.oled.ShowImage(picture)
	}
	step := &motion.Step{Gray: picture}
	err := s.oled.ShowImage(step)
	pace.stepSent(step.Charge)
	return err
}

func (s *Scene) stepped() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.drawn, s.care.lowered, s.care.switchingOff = s.drawing, s.care.dimmed, false
}

func (s *Scene) announce() {
	if s.changed != nil {
		close(s.changed)
		s.changed = nil
	}
}

// pixelShift says where burn-in care has moved the picture, and when it next does.
func (s *Scene) pixelShift(now time.Time) (shift int, next time.Time) {
	every := s.settings.pixelShift
	if every <= 0 {
		return 0, time.Time{}
	}
	running := now.Sub(s.started)
	return int(running / every % 4), now.Add(every - running%every)
}

// frame draws an item, which may be nil. isStep means that only its clip's own motion has changed it.
func (s *Scene) frame(it *item, shift int, now time.Time, p *pace) (picture *image.Gray, isStep bool) {
	if it == nil {
		*p = pace{}
		s.poster, s.posted = image.NewGray(s.screen.Bounds()), nil
		return s.poster, false
	}
	if s.posted != it.clip {
		s.poster, s.posted = it.clip.Shifted(shift).Still(), it.clip
	}
	return p.frame(it.clip, shift, it.playing, now)
}

// adopt makes a picture that was drawn on the driver directly the last picture.
func (s *Scene) adopt(now time.Time) {
	picture := s.oled.Picture()
	if bytes.Equal(picture.Pix, s.drawn.Pix) || bytes.Equal(picture.Pix, s.drawing.Pix) {
		return
	}
	if s.drawing == s.drawn {
		s.drawing = picture
	}
	s.drawn, s.care.active = picture, now
	if clip, err := s.screen.Image(picture, render.PictureOptions{}); err == nil && slices.Max(picture.Pix) > 0 {
		s.playlist.put(&item{id: lastID, clip: clip}, now)
	} else {
		s.playlist.remove(lastID, now)
	}
}
