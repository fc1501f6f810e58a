package scene

import (
	"errors"
	"time"

	"gobot.io/x/gobot/v2"
)

const (
	defaultPageTime   = 5 * time.Second
	defaultPixelShift = 5 * time.Minute
	shortestPeriod    = 100 * time.Millisecond
)

// Option changes how [New] sets a scene up.
type Option func(*settings)

type settings struct {
	timing
	livePages []pageSetting
	button    gobot.Eventer
}

// timing says when pages turn, and when the glass is spared.
type timing struct {
	pageTime, pixelShift time.Duration
	dimAfter, sleepAfter time.Duration
	dimContrast          byte
	night                night
}

// pageSetting holds the rows apart, as a LivePage must stay comparable.
type pageSetting struct {
	LivePage
	rows []LiveRow
}

// WithPageTime sets how long a page stays up unless its card says. The default is 5 s.
func WithPageTime(stay time.Duration) Option { return func(s *settings) { s.pageTime = stay } }

// WithPixelShift sets how often text and cards move by a pixel, against
// burn-in. The default is five minutes, and 0 is never.
func WithPixelShift(every time.Duration) Option { return func(s *settings) { s.pixelShift = every } }

// WithDimAfter lowers the contrast once nothing new has been shown for a time.
func WithDimAfter(idle time.Duration, contrast byte) Option {
	return func(s *settings) { s.dimAfter, s.dimContrast = idle, contrast }
}

// WithSleepAfter puts the panel to sleep once nothing new has been shown for a time.
func WithSleepAfter(idle time.Duration) Option { return func(s *settings) { s.sleepAfter = idle } }

// WithLivePage adds a page that fills itself in.
func WithLivePage(page LivePage) Option { return WithLiveRows(page) }

// WithLiveRows adds a page with rows that fill themselves in.
func WithLiveRows(page LivePage, rows ...LiveRow) Option {
	return func(s *settings) { s.livePages = append(s.livePages, pageSetting{page, rows}) }
}

// WithButton calls [Scene.Press] at each "push" event of a device such as Gobot's
// gpio.ButtonDriver. List that before the scene.
func WithButton(button gobot.Eventer) Option { return func(s *settings) { s.button = button } }

func newSettings(options []Option) settings {
	s := settings{timing: timing{pageTime: defaultPageTime, pixelShift: defaultPixelShift}}
	for _, option := range options {
		if option != nil {
			option(&s)
		}
	}
	return s
}

func (s *settings) check() error {
	switch {
	case s.pageTime < shortestPeriod:
		return errors.New("a page needs at least 100ms on screen")
	case s.pixelShift != 0 && s.pixelShift < shortestPeriod:
		return errors.New("pixel shifts need at least 100ms between them: use 0 for never")
	case s.dimAfter < 0 || s.sleepAfter < 0:
		return errors.New("an idle time cannot be negative: use 0 for never")
	}
	return s.night.check()
}
