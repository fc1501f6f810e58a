// Package scene decides what is on a display when, so that parts of a program
// can share it without knowing of each other.
//
// Highest first, the screen shows a notification; else the pages, in rotation;
// else the last text, picture, lines or log, which take a turn among any pages. A
// [Scene] also scrolls, plays animations, and guards the glass against burn-in.
//
// Its methods check and render their input and return at once, without waiting
// for the bus: when they outrun it, the display skips to the newest. A picture
// drawn on the driver directly counts as the last picture.
package scene

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"sync"
	"time"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/internal/frame"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/driver/scene/internal/console"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/wake"
)

// The bounds on what a scene holds.
const (
	MaxPages         = 32
	MaxNotifications = 16 // with the one on screen
)

// Scene is a Gobot device that draws on one display. List it before the display
// in a robot, so that it stops first. It is safe from any goroutine.
//
// Unlike the display, whose On wakes the panel, it is a true [gobot.Eventer], so
// Gobot's HTTP API can stream the display's events from it.
type Scene struct {
	gobot.Commander
	gobot.Eventer

	oled   *driver.OLED
	screen render.Screen
	nudge  wake.Signal

	lifecycle      chan struct{} // held through Start, Halt and Reconfigure
	stop, unfollow func()
	events         bindings
	pages          livePages
	time           timekeeper

	mu       sync.Mutex // never held across a bus write
	name     string
	settings settings
	invalid  error
	playlist playlist
	lines    []string
	log      rollingLog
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
		Commander: gobot.NewCommander(), Eventer: oled.Eventer,
		oled: oled, screen: oled.Screen(), settings: newSettings(options), name: oled.Name() + " scene",
		time: timekeeper{watch: clock.NewWatch(), pagesDue: wake.New()}, nudge: wake.New(), lifecycle: make(chan struct{}, 1),
	}
	s.log.Console = console.New(s.screen)
	s.drawn = image.NewGray(oled.Bounds())
	s.drawing, s.poster, s.playlist.pageTime = s.drawn, s.drawn, s.settings.pageTime
	var problems error
	s.playlist.turns, s.events, problems = buildLivePages(s.screen, s.settings.livePages)
	s.invalid, s.pages.items, s.pages.change = errors.Join(s.settings.check(), problems), slices.Clone(s.playlist.turns), s.change
	s.AddEvent(EventButton)
	s.AddEvent(EventWarning)
	s.addCommands()
	return s
}

// Reconfigure puts options in place of those that the scene was made with, but for its button. All that
// was sent stays, and each live page shows what it would had it been there from the start, as far as the
// last messages of its source can tell. After an error nothing has changed.
func (s *Scene) Reconfigure(options ...Option) error {
	s.lifecycle <- struct{}{}
	defer func() { <-s.lifecycle }()
	fresh := newSettings(options)
	fresh.button = s.settings.button
	pages, events, problems := buildLivePages(s.screen, fresh.livePages)
	if err := errors.Join(fresh.check(), problems); err != nil {
		return err
	}
	if s.stop != nil && len(events)+len(s.events) > 0 {
		unfollow, err := s.followEvents(fresh.button, events)
		if err != nil {
			unfollow()
			return err
		}
		s.unfollow()
		s.unfollow = unfollow
	}
	s.events = events
	s.pages.replace(pages, func() ([]*item, bool) {
		changed := fresh.timing != s.settings.timing
		s.settings, s.invalid, s.playlist.pageTime = fresh, nil, fresh.pageTime
		return s.playlist.replaceLive(pages), changed
	})
	return nil
}

// HasButton reports whether the scene was given [WithButton].
func (s *Scene) HasButton() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.settings.button != nil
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
func (s *Scene) Check() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.invalid
}

// Start begins drawing. The display may start before or after.
func (s *Scene) Start() error {
	s.lifecycle <- struct{}{}
	defer func() { <-s.lifecycle }()
	if s.invalid != nil || s.stop != nil {
		return s.invalid
	}
	var err error
	if s.unfollow, err = s.followEvents(s.settings.button, s.events); err != nil {
		s.unfollow()
		return fmt.Errorf("%s: %w", s.Name(), err)
	}
	s.mu.Lock()
	s.started, s.care.active = time.Now(), time.Now()
	s.mu.Unlock()
	ctx, cancel := context.WithCancel(context.Background())
	var player sync.WaitGroup
	player.Go(func() { s.play(ctx) })
	player.Go(func() { s.keepTime(ctx) })
	s.stop = func() {
		s.unfollow()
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
	Pages         int    // in the rotation
	Page          string // the name of the page on screen; empty if that is no page
	Notifications int
}

// Status never waits for the bus.
func (s *Scene) Status() Status {
	s.mu.Lock()
	defer s.mu.Unlock()
	status := Status{Status: s.oled.Status(), Notifications: len(s.playlist.notices)}
	status.Pages = s.playlist.count(func(it *item) bool { return isPage(it) && s.playlist.inRotation(it) })
	if s.playlist.shown != nil {
		status.Page = s.playlist.shown.id
	}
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
	s.nudge.Raise()
	return err
}
