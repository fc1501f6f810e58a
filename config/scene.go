package config

import (
	"errors"
	"fmt"
	"strings"

	"github.com/oledbot/oledbot/driver"
	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/address"
	"github.com/oledbot/oledbot/mqttbridge"
)

// readScene tries the pages out on oled, if that was set up without a problem.
func readScene(s *section, oled *driver.OLED, tryOut bool) mqttbridge.Option {
	s.reloadable = true
	defer func() { s.reloadable = false }()
	var options []scene.Option
	add(&options, s, "page_time", duration, scene.WithPageTime)
	s.fail("page_time", scene.New(oled, options...).Check())
	problems := len(s.invalid)
	add(&options, s, "pixel_shift", duration, scene.WithPixelShift)
	add(&options, s, "sleep_after", duration, scene.WithSleepAfter)
	options = append(options, scene.WithDimAfter(getOr(s, "dim_after", duration, 0), getOr(s, "dim_contrast", contrast, 1)))
	options = append(options, readNight(s, oled))

	var pages []scene.Option
	s.each("pages", func(s *section) {
		page := scene.WithLiveRows(readPage(s, len(pages)+1), readRows(s)...)
		if pages = append(pages, page); !tryOut {
			return
		}
		trial := mqttbridge.New(oled, address.Broker, mqttbridge.WithScene(page))
		s.fail("", trial.Check())
		for _, warning := range trial.Scene().Warnings() {
			if errors.Is(warning, scene.ErrTemplate) {
				s.mistakes = append(s.mistakes, fmt.Errorf("%s: %w", strings.TrimSuffix(s.path, "."), warning))
			} else {
				s.warnf("", "%v", warning)
			}
		}
	})
	if tryOut && len(s.invalid) == problems {
		s.fail("pages", scene.New(oled, pages...).Check())
	}
	return mqttbridge.WithScene(append(options, pages...)...)
}
