package scene

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"time"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/moment"
)

const (
	// lastID is the turn of the last text, picture or lines.
	lastID = ""
	// longestPass keeps one long scroll from holding the screen, unless its card asks to.
	longestPass = time.Minute
)

// item is a page, a notification or the last content.
type item struct {
	id      string
	clip    *render.Clip // as it is played, which may ease in from the face before it
	plain   *render.Clip // without that easing; nil if it is clip
	text    string
	content string // the fingerprint of a card that moves or is held; others are compared by their pixels
	moving  string // what scrolls or plays. While this stays the same, so does its place.
	isLines bool
	isLog   bool
	hasRows bool
	live    *livePage

	duration, lifetime time.Duration
	expires            clock.Stamp
	hold, wake         bool

	updated time.Time
	playing time.Time // when its clip began; zero until it is shown
}

func newCardItem(screen render.Screen, id string, card render.Card) (*item, error) {
	clip, err := screen.Card(card)
	if err != nil {
		return nil, err
	}
	var content string
	if clip.Length() > 0 || card.Hold {
		content = fingerprint(card)
	}
	return &item{
		id: id, clip: clip, text: card.Text, content: content, moving: movingPart(screen, card, clip), hasRows: len(card.Rows) > 0,
		duration: card.Duration, lifetime: card.Lifetime, expires: clock.Dated(card.Expires), hold: card.Hold, wake: card.Wake,
	}, nil
}

// fingerprint is equal for cards that look the same at every moment.
func fingerprint(card render.Card) string {
	card.Duration, card.Lifetime, card.Expires, card.Hold, card.Wake = 0, 0, time.Time{}, false, false
	hash := sha256.New()
	hash.Write(card.Image)
	card.Image = nil
	_ = json.NewEncoder(hash).Encode(card) // it fails only on a number that is not finite, and such a card is never drawn
	return string(hash.Sum(nil))
}

// movingPart leaves out a text that stands still, so that a changing value does not restart the title above it.
func movingPart(screen render.Screen, card render.Card, whole *render.Clip) string {
	if whole.Length() == 0 || len(card.Rows) > 0 {
		return ""
	}
	if card.Title == "" && len(card.Image) == 0 {
		return card.Text
	}
	others := fingerprint(render.Card{Title: card.Title, Image: card.Image})
	if card.Title != "" {
		card.Title = "-"
	}
	if len(card.Image) > 0 {
		card.Image, card.Icon = nil, "info" // takes about its room
	}
	if alone, err := screen.Card(card); err == nil && alone.Length() == 0 {
		return others
	}
	return others + card.Text
}

func (it *item) named(err error) error { return fmt.Errorf("page %q: %w", it.id, err) }

func (it *item) stay(usual time.Duration) time.Duration {
	if it.duration > 0 {
		return max(it.duration, shortestPeriod)
	}
	return max(usual, min(it.clip.Length(), longestPass))
}

func (it *item) expiry() time.Time {
	if it.lifetime == 0 {
		return it.expires.Instant()
	}
	return moment.Earlier(it.expires.Instant(), it.updated.Add(it.lifetime))
}

func (it *item) isOver(now time.Time) bool { return moment.Due(it.expiry(), now) }

// takeClip reports whether the other item looks different. What moved before goes on where it was.
func (it *item) takeClip(other *item, now time.Time) bool {
	old := it.clip
	if old == nil {
		it.clip, it.content, it.moving, it.hasRows = other.clip, other.content, other.moving, other.hasRows
		return true
	}
	// Rows that began again at each change would never reach their last turn.
	sameMotion := it.moving == other.moving && (old.Length() == other.clip.Length() || it.hasRows && other.hasRows)
	// A card can differ in a later frame alone. Pictures and lines say so in moving.
	byPixels := old.Length() == 0 && other.clip.Length() == 0 || it.content == "" && other.content == "" && sameMotion
	if byPixels && sameStill(old, other.clip) || !byPixels && it.content != "" && it.content == other.content {
		it.content = other.content
		return false
	}
	it.clip, it.plain, it.content, it.moving, it.hasRows = other.clip, nil, other.content, other.moving, other.hasRows
	if !it.playing.IsZero() && it.easeFrom(old, now.Sub(it.playing)) {
		it.playing = now
	} else if !sameMotion {
		it.playing = time.Time{}
	}
	return true
}

// sameStill compares the clips shifted, which also tells text from a picture of it, which must never move.
func sameStill(a, b *render.Clip) bool {
	return bytes.Equal(a.Shifted(1).Still().Pix, b.Shifted(1).Still().Pix)
}

// easeFrom makes a face start as another clip's looked at a time, and reports whether both have one.
func (it *item) easeFrom(previous *render.Clip, at time.Duration) bool {
	eased := it.clip.After(previous, at)
	if eased == it.clip {
		return false
	}
	it.clip, it.plain = eased, it.clip
	return true
}

// begin starts the item's clip, after an item that may be nil.
func (it *item) begin(previous *item, now time.Time) {
	if it.plain != nil {
		it.clip, it.plain = it.plain, nil
	}
	if previous != nil && previous != it && !previous.playing.IsZero() {
		it.easeFrom(previous.clip, now.Sub(previous.playing))
	}
	it.playing = now
}
