package retained

import (
	"bytes"
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/internal/check"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/inbound"
)

func TestAnAgeIsWrittenSeldomButBeforeItsValueGoesStale(t *testing.T) {
	for staleAfter, mostWrites := range map[time.Duration]int{time.Hour: 11, 20 * time.Second: 67} {
		synctest.Test(t, func(t *testing.T) {
			const readings = 600
			var ledger, next Ledger
			var held []byte
			var last Age
			record, writes := NewRecord(&ledger, NewLifetimes(&ledger)), 0
			for second := 1; second < readings+int(staleAfter.Seconds()); second++ {
				if second <= readings {
					last, _ = ledger.Live("plug", Value, Digest(second))
					ledger.NoteReceipt("plug", inbound.Receipt{StaleAfter: staleAfter})
					ledger.Ask(1)
					ledger.Replay("plug", Value, Digest(second), clock.Stamp{})
				}
				time.Sleep(clock.LookEvery)
				record.Due()
				payload, err := record.Payload(false)
				if check.Must(t, err); !bytes.Equal(payload, held) {
					held, writes = payload, writes+1
				}
			}
			check.Must(t, NewRecord(&next, NewLifetimes(&next)).Load(held))
			if _, age := next.Replay("plug", Value, readings, clock.Stamp{}); !age.Heard.Date().Equal(last.Heard.Date()) || writes > mostWrites+1 {
				t.Errorf("after %d writes, the next run has it heard at %v, want %v", writes, age.Heard.Date(), last.Heard.Date())
			}
		})
	}
}
