package scene

import (
	"errors"
	"math"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
)

const (
	day = 24 * time.Hour
	// glance is how long a press lights a panel that sleeps for the night.
	glance = 30 * time.Second
)

// Night dims a panel, or switches it off, for some hours of each day.
type Night struct {
	// From and To are what the local clock reads, such as 22 * time.Hour. The night may cross midnight.
	From, To time.Duration
	// Contrast is the most that the panel has at night. The default is 1, or with Sleep the day's.
	Contrast *byte
	// Sleep switches the panel off. A press lights it for 30 s, and a notification with Wake for its own time.
	Sleep bool
}

// night is a [Night] with its defaults filled in. The zero value is none.
type night struct {
	given, sleep bool
	from, to     time.Duration
	contrast     byte
}

// WithNight dims the panel, or switches it off, by local time. A contrast that is set meanwhile is the day's.
func WithNight(n Night) Option {
	filled := night{given: true, sleep: n.Sleep, from: n.From, to: n.To, contrast: 1}
	if n.Contrast != nil {
		filled.contrast = *n.Contrast
	} else if n.Sleep {
		filled.contrast = math.MaxUint8
	}
	return func(s *settings) { s.night = filled }
}

func (n night) check() error {
	switch {
	case min(n.from, n.to) < 0 || max(n.from, n.to) > day:
		return errors.New("the night's ends are times of day, from 00:00 to 24:00")
	case n.given && n.from%day == n.to%day:
		return errors.New("the night begins and ends at the same time: give two different ones")
	}
	return nil
}

// covers goes by what the clock reads, and keeps no state, so daylight saving and a jump need no care.
func (n night) covers(now time.Time) bool {
	if !n.given {
		return false
	}
	hour, minute, second := clock.Calendar(now).Local().Clock()
	reading := time.Duration((hour*60+minute)*60+second) * time.Second
	return (reading-n.from+day)%day < (n.to-n.from+day)%day
}

// nightTurned reports whether the night has begun or ended since the player last looked.
func (s *Scene) nightTurned() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.settings.night.covers(time.Now()) != s.care.atNight
}
