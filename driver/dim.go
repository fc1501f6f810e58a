package driver

import (
	"fmt"

	"github.com/oledbot/oledbot/driver/internal/command"
)

// DeepDimStep says how far [WithDeepDim] darkens the glass at the present contrast: from 0, which is not at all, to 3.
func (o *OLED) DeepDimStep() int {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.set == nil {
		return 0
	}
	return o.set.DimStep(o.status.Contrast)
}

// allowDeepDim sets deep dimming up, if it was asked for.
func (s *settings) allowDeepDim(set *command.Set) error {
	if !s.deepDim {
		return nil
	}
	if err := set.AllowDeepDim(); err != nil {
		return fmt.Errorf("cannot use deep dimming on the %s: %w", s.panel.Controller, err)
	}
	return nil
}
