package driver

import "github.com/oledbot/oledbot/driver/internal/engine"

// Status is a display's wanted settings and its health.
type Status struct {
	Contrast byte
	Inverted bool
	Asleep   bool

	Online    bool
	Err       error // why the panel is not online
	Resets    int   // since Start
	BusErrors int   // failed writes since Start, not counting retries while offline
	// The changes of picture sent since Start, and the command and pixel bytes
	// that they took. These alone do not close the channel of [OLED.Changed].
	Updates, UpdateBytes int64
}

// Status never waits for the bus.
func (o *OLED) Status() Status {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.status
}

// Changed returns a channel that closes at the next change of status or
// picture. Call it before reading them, so that no change is missed.
func (o *OLED) Changed() <-chan struct{} {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.changed == nil {
		o.changed = make(chan struct{})
	}
	return o.changed
}

// On wakes the panel.
func (o *OLED) On() error { return o.want(func() { o.status.Asleep = false }) }

// Off puts the panel to sleep and switches its supply off. Drawing goes on unseen.
func (o *OLED) Off() error { return o.want(func() { o.status.Asleep = true }) }

// SetContrast sets the brightness. 0 is dim, not dark.
func (o *OLED) SetContrast(level byte) error { return o.want(func() { o.status.Contrast = level }) }

// SetInverted swaps lit and dark pixels.
func (o *OLED) SetInverted(inverted bool) error {
	return o.want(func() { o.status.Inverted = inverted })
}

// want changes the wanted state and then makes the glass follow.
func (o *OLED) want(change func()) error {
	e, err := o.change(change)
	if err == nil {
		err = e.Apply()
	}
	return o.named(err)
}

// change changes the wanted state. It returns the engine, or why the glass cannot follow now.
func (o *OLED) change(change func()) (e *engine.Engine, err error) {
	o.update(func() {
		change()
		if e, err = o.engine, o.status.Err; e != nil {
			e.Want(o.wanted())
		}
	})
	return e, err
}

// wanted must be called with the lock held.
func (o *OLED) wanted() engine.Wanted {
	return engine.Wanted{
		Picture: o.picture, Revision: o.revision,
		Contrast: o.status.Contrast, Inverted: o.status.Inverted, Asleep: o.status.Asleep,
	}
}

func (o *OLED) setHealth(health engine.Health) {
	o.update(func() {
		o.status.Online, o.status.Err = health.Err == nil, health.Err
		o.status.Resets, o.status.BusErrors = health.Resets, health.BusErrors
		o.status.Updates, o.status.UpdateBytes = health.Updates, health.UpdateBytes
	})
}

// update makes a change under the lock and tells watchers of it.
func (o *OLED) update(change func()) {
	o.mu.Lock()
	defer o.mu.Unlock()
	status, revision := o.status, o.revision
	change()
	status.Updates, status.UpdateBytes = o.status.Updates, o.status.UpdateBytes // a change of these alone does not wake watchers
	if o.changed != nil && (status != o.status || revision != o.revision) {
		close(o.changed)
		o.changed = nil
	}
}
