// Package scene decides what is on a display when, so that parts of a program
// can share it without knowing of each other.
//
// Highest first, the screen shows a notification; else the pages, in rotation;
// else the last text, picture or lines, which take a turn among any pages. A
// [Scene] also scrolls, plays animations, and guards the glass against burn-in.
//
// Its methods check and render their input and return at once, without waiting
// for the bus: when they outrun it, the display skips to the newest. A picture
// drawn on the driver directly counts as the last picture.
package scene

import (
	"context"
	"errors"
	"image"
	"sync"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/internal/frame"
	"github.com/oledbot/oledbot/driver/render"
)

// The bounds on what a scene holds.
const (
	MaxPages         = 32
	MaxNotifications = 16 // with the one on screen
)

// Scene is a Gobot device that draws on one display. List it before the display
// in a robot, so that it stops first. It is safe from any goroutine.
type Scene struct {
	oled     *driver.OLED
	screen   render.Screen
	settings settings
	invalid  error
	nudge    chan struct{}

	lifecycle chan struct{} // held through Start and Halt
	stop      func()

	mu       sync.Mutex // never held across a bus write
	name     string
	playlist playlist
	lines    []string
	care     care
	requests requests
	started  time.Time
	// The driver holds one of these two unless someone else has drawn on it.
	drawn, drawing *image.Gray
	poster         *image.Gray
	posted         *render.Clip
	changed        chan struct{}
}

// New returns an empty scene. As in Gobot, it cannot fail: Start reports.
func New(oled *driver.OLED, options ...Option) *Scene {
	s := &Scene{
		oled: oled, screen: oled.Screen(), settings: newSettings(options), name: oled.Name() + " scene",
		nudge: make(chan struct{}, 1), lifecycle: make(chan struct{}, 1),
	}
	s.drawn = image.NewGray(oled.Bounds())
	s.drawing, s.poster, s.playlist.pageTime = s.drawn, s.drawn, s.settings.pageTime
	s.invalid = errors.Join(s.settings.check(), s.addLivePages())
	return s
}

// Name returns the scene's name.
func (s *Scene) Name() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.name
}

// SetName renames the scene.
func (s *Scene) SetName(name string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.name = name
}

// Connection returns the display's adaptor.
func (s *Scene) Connection() gobot.Connection { return s.oled.Connection() }

// Check reports a wrong option or template, without starting anything.
func (s *Scene) Check() error { return s.invalid }

// Start begins drawing. The display may start before or after.
func (s *Scene) Start() error {
	s.lifecycle <- struct{}{}
	defer func() { <-s.lifecycle }()
	if s.invalid != nil || s.stop != nil {
		return s.invalid
	}
	s.mu.Lock()
	s.started, s.care.active = time.Now(), time.Now()
	s.mu.Unlock()
	ctx, cancel := context.WithCancel(context.Background())
	var player sync.WaitGroup
	player.Go(func() { s.play(ctx) })
	s.stop = func() {
		cancel()
		player.Wait()
	}
	return nil
}

// Halt draws what is waiting, and stops. The content is kept for the next Start.
func (s *Scene) Halt() error {
	s.lifecycle <- struct{}{}
	defer func() { <-s.lifecycle }()
	if s.stop != nil {
		s.stop()
		s.stop = nil
	}
	return nil
}

// Status is the display's status, with the contrast that it has when not dimmed.
type Status struct {
	driver.Status
	Text          string // of the last Show, unless something has replaced it
	Pages         int
	Notifications int
}

// Status never waits for the bus.
func (s *Scene) Status() Status {
	s.mu.Lock()
	defer s.mu.Unlock()
	status := Status{Status: s.oled.Status(), Pages: s.playlist.pageCount(), Notifications: len(s.playlist.notices)}
	status.Contrast = s.care.undimmed(status.Contrast)
	if last := s.playlist.find(lastID); last != nil {
		status.Text = last.text
	}
	return status
}

// Poster returns the first frame of the content on screen, which stays the same while that scrolls or plays.
func (s *Scene) Poster() *image.Gray {
	s.mu.Lock()
	defer s.mu.Unlock()
	return frame.Clone(s.poster)
}

// Changed returns a channel that closes when the status or the poster may have
// changed. Call it before reading them, so that no change is missed.
func (s *Scene) Changed() <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.changed == nil {
		s.changed = make(chan struct{})
	}
	return s.changed
}

// edit changes the scene and wakes the player. change reports whether it counts as activity.
func (s *Scene) edit(change func(now time.Time) (active bool, err error)) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := time.Now()
	s.adopt(now)
	s.playlist.expire(now)
	active, err := change(now)
	if active {
		s.care.active = now
	}
	select {
	case s.nudge <- struct{}{}:
	default:
	}
	return err
}
