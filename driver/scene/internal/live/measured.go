package live

import (
	"fmt"
	"time"

	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/formula"
	"github.com/oledbot/oledbot/internal/inbound"
	"github.com/oledbot/oledbot/internal/lenient"
	"github.com/oledbot/oledbot/internal/moment"
)

// measured dates a message by its time field, if the feed has one. A message from
// the broker's store that cannot be dated may be of any age, and so is stale.
func (f *feed) measured(m Message, now time.Time) (value formula.Value, warnings []error) {
	if f.TimeField == "" || f.StaleAfter <= 0 || m.isEmpty() {
		return m.value, nil
	}
	cameLive := m.Origin == inbound.Live || !m.NotBefore.IsZero() && m.NotBefore == m.Heard
	text, found := m.value.Text(f.timePath)
	date, err := lenient.Moment(text)
	if !found {
		err = fmt.Errorf("a message lacks %s, and has %s", f.TimeField, m.value.Fields(nil))
	}
	if err != nil {
		if value = m.value; !cameLive {
			value = value.Measured(clock.Taken(now.Add(-f.StaleAfter)), false)
		}
		return value, f.once("no time", func() error { return fmt.Errorf("time_field: %w", err) })
	}
	at := clock.Dated(date)
	value = m.value.Measured(at, cameLive)
	if formula.IsAhead(at) || m.Origin == inbound.Live && moment.Due(value.Stales(f.StaleAfter, now), now) {
		warnings = f.once("wrong time", func() error {
			return fmt.Errorf("time_field: the message says %.40q, and it is %s here: check the clock and the time zone on both sides",
				text, clock.Calendar(now).Format(time.DateTime))
		})
	}
	return value, warnings
}
