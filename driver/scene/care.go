package scene

import (
	"slices"
	"time"

	"github.com/oledbot/oledbot/internal/moment"
)

// requests are settings that wait for the player. A later one replaces an earlier.
type requests struct {
	contrast         *byte
	asleep, inverted *bool
	reset            bool
}

// care is what idleness and the night have done to the panel.
type care struct {
	active  time.Time // when something new was last shown
	dozing  bool      // asleep, though sleep was not asked for
	atNight bool
	woken   time.Time // when somebody last pressed the button, or woke the panel through the driver
	// roused says that the panel is switched off, and lit only for a notification that wakes it.
	roused bool
	// switchingOff covers the moment between the player taking a request for sleep and the driver having it.
	switchingOff bool
	dimmed       bool
	// lowered follows dimmed once the driver has, so that the dim contrast is never reported.
	lowered     bool
	bright, dim byte
}

func (c *care) undimmed(contrast byte) byte {
	if (c.dimmed || c.lowered) && contrast == c.dim {
		return c.bright
	}
	return contrast
}

// SetContrast sets the contrast that the panel has when it is not dimmed.
func (s *Scene) SetContrast(level byte) {
	s.change(func(time.Time) bool {
		s.requests.contrast = &level
		return level != s.care.undimmed(s.oled.Status().Contrast)
	})
}

// SetAsleep puts the panel to sleep, where only a notification with Wake lights it, or wakes it.
// Waking does not end a [Night].
func (s *Scene) SetAsleep(asleep bool) {
	s.change(func(time.Time) bool {
		s.requests.asleep = &asleep
		return !asleep
	})
}

// SetInverted swaps lit and dark pixels.
func (s *Scene) SetInverted(inverted bool) {
	s.change(func(time.Time) bool {
		s.requests.inverted = &inverted
		return inverted != s.oled.Status().Inverted
	})
}

// Reset asks for a reset of the panel. Requests that come before it begins share it.
func (s *Scene) Reset() {
	s.change(func(time.Time) bool {
		s.requests.reset = true
		return false
	})
}

// idle reports whether the panel has been idle for so long, or else when it will have been.
func (s *Scene) idle(after time.Duration, now time.Time) (is bool, at time.Time) {
	if after == 0 || len(s.playlist.notices) > 0 {
		return false, at
	}
	if at = s.care.active.Add(after); moment.Due(at, now) {
		return true, time.Time{}
	}
	return false, at
}

// switchedOff reports whether sleep was asked for, as against brought on by idleness.
func (s *Scene) switchedOff() bool {
	if s.requests.asleep != nil {
		return *s.requests.asleep
	}
	return s.care.roused || s.care.switchingOff || s.oled.Status().Asleep && !s.care.dozing
}

// sleep says whether the panel is to be dark now, and whether only a notification with Wake lights it. It is for the player alone.
func (s *Scene) sleep(now time.Time) (dark, needsWake bool) {
	c := &s.care
	c.atNight = s.settings.night.covers(now)
	if s.switchedOff() {
		return !slices.ContainsFunc(s.playlist.notices, wakes), true
	}
	if c.dozing && !s.oled.Status().Asleep { // woken through the driver
		c.dozing, c.active, c.woken = false, now, now
	}
	if c.atNight && s.settings.night.sleep && s.glanceEnds(now).IsZero() {
		return !slices.ContainsFunc(s.playlist.notices, wakes), true
	}
	dark, _ = s.idle(s.settings.sleepAfter, now)
	return dark, false
}

// glanceEnds is when a panel that was woken at night goes back to sleep. It is zero if there is no such moment ahead.
func (s *Scene) glanceEnds(now time.Time) time.Time {
	if ends := s.care.woken.Add(glance); s.settings.night.sleep && ends.After(now) {
		return ends
	}
	return time.Time{}
}

// settingCalls returns the driver calls for sleep, contrast, inversion and reset. Some go before
// the drawing and some after, so that waking never shows an old picture.
func (s *Scene) settingCalls(now time.Time) (before, after []func() error, until time.Time) {
	asleep, switchedOff := s.playlist.dark, s.switchedOff()
	asked, status, c := s.requests, s.oled.Status(), &s.care
	s.requests = requests{}
	c.dozing, c.roused, c.switchingOff = asleep && !switchedOff, switchedOff && !asleep, asleep && switchedOff
	dim, dimAt := s.idle(s.settings.dimAfter, now)
	_, dozeAt := s.idle(s.settings.sleepAfter, now)
	if asleep && !status.Asleep {
		before = append(before, s.oled.Off)
	}

	contrast := c.undimmed(status.Contrast)
	if asked.contrast != nil {
		contrast = *asked.contrast
	}
	c.bright, c.dimmed = contrast, dim || c.atNight
	if dim {
		contrast = min(contrast, s.settings.dimContrast)
	}
	if c.atNight {
		contrast = min(contrast, s.settings.night.contrast)
	}
	if c.dimmed {
		c.dim = contrast
	}
	if contrast != status.Contrast {
		after = append(after, func() error { return s.oled.SetContrast(contrast) })
	}
	if asked.inverted != nil {
		after = append(after, func() error { return s.oled.SetInverted(*asked.inverted) })
	}
	if asked.reset {
		after = append(after, s.oled.Reset)
	}
	if !asleep && status.Asleep {
		after = append(after, s.oled.On)
	}
	return before, after, moment.Earlier(moment.Earlier(dimAt, dozeAt), s.glanceEnds(now))
}
