package report

import (
	"regexp"
	"sync"
	"time"
)

// In a flood of bad messages, the log takes logBurst lines of each kind in each logPeriod, and as many different wordings.
const (
	logBurst  = 10
	logPeriod = 10 * time.Second
)

// particulars are the parts of a warning that come from the message: what it quotes, and numbers.
var particulars = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\d+`)

// ration keeps a flood out of the log. The zero value is ready, and safe from any goroutine.
type ration struct {
	mu          sync.Mutex
	periodBegan time.Time
	lines       map[string]int // by kind
	wordings    map[string]bool
}

func (r *ration) renew() {
	if time.Since(r.periodBegan) >= logPeriod {
		r.periodBegan, r.lines, r.wordings = time.Now(), map[string]int{}, map[string]bool{}
	}
}

// allows counts a line of some kind.
func (r *ration) allows(kind string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.renew()
	r.lines[kind]++
	return r.lines[kind] <= logBurst
}

// allowsWording reports whether a text differs from the others of this period in more than its particulars.
func (r *ration) allowsWording(text string) bool {
	wording := particulars.ReplaceAllString(text, "")
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.renew(); r.wordings[wording] || len(r.wordings) == logBurst {
		return false
	}
	r.wordings[wording] = true
	return true
}
