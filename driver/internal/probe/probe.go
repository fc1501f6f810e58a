// Package probe finds a 128x64 I2C module, and tells an SSD1306 from an SH1106.
// Only the SH1106 gives back what is written to its RAM.
package probe

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/oledbot/oledbot/driver/internal/bus"
)

// The names of the two panels.
const (
	SSD1306 = "ssd1306-128x64"
	SH1106  = "sh1106-128x64"
)

// ErrCannotRead means that the chips cannot be told apart on this bus.
var ErrCannotRead = errors.New("cannot read the panel to tell which it is: name it, as " + SSD1306 + " or " + SH1106)

// Both chips list these commands.
var (
	// Enough NOPs to end any command that noise has begun.
	endPendingCommand = bytes.Repeat([]byte{0xE3}, 7)
	// Page 0 and column 0, which an SH1106 module does not show.
	pointAtCorner = []byte{0xB0, 0x00, 0x10}
)

// An SSD1306 gives the same answer to each of these, so it matches one at most. The last leaves the corner dark.
var testValues = []byte{0xA5, 0x5A, 0x3C, 0xC9, 0x00}

// An SH1106 that has been away is taken for an SSD1306 only after so many more looks, so far apart.
const (
	moreLooks = 5
	lookPause = 100 * time.Millisecond
)

// Finder looks for one display's module, as often as that goes away.
type Finder struct {
	Addresses []int // in the order of choice

	lastFound string
}

// Find names the panel at the first address that answers, and leaves the link open there.
func (f *Finder) Find(link *bus.I2C) (name string, err error) {
	if err := f.locate(link); err != nil {
		return "", err
	}
	name, err = identifyTwice(link)
	// Whatever took the panel away may still be spoiling writes.
	for looks := 0; name == SSD1306 && f.lastFound == SH1106 && looks < moreLooks; looks++ {
		time.Sleep(lookPause)
		name, err = identifyTwice(link)
	}
	if err == nil {
		f.lastFound = name
	}
	return name, err
}

func (f *Finder) locate(link *bus.I2C) error {
	if err := link.Open(); err != nil {
		return err
	}
	if !link.Readable() {
		return fmt.Errorf("%w (a read over Firmata can hang)", ErrCannotRead)
	}
	answering, fault := link.Scan(f.Addresses)
	switch {
	case len(answering) == 0 && fault != nil:
		return fault
	case len(answering) == 0:
		var tried []string
		for _, address := range f.Addresses {
			tried = append(tried, fmt.Sprintf("0x%02X", address))
		}
		return fmt.Errorf("no answer at %s on %s: check the wiring", strings.Join(tried, " or "), link.Place())
	case len(answering) > 1:
		f.Addresses = answering[:1] // the other is a neighbour, not to be taken over when this one is away
	}
	return link.OpenAt(answering[0])
}

// identifyTwice believes an SH1106 at once, and otherwise tries again: noise can hide an echo, but not make one.
func identifyTwice(link *bus.I2C) (name string, err error) {
	first, _ := identify(link)
	if first == SH1106 {
		return first, nil
	}
	if name, err = identify(link); err != nil && first == SSD1306 {
		return first, nil
	}
	return name, err
}

// identify names a chip only if the reads that worked leave no doubt.
func identify(link *bus.I2C) (name string, err error) {
	var echoes, failures int
	var failure error
	for _, value := range testValues {
		switch echoed, err := echoesValue(link, value); {
		case errors.Is(err, bus.ErrReadFailed):
			failures, failure = failures+1, err
		case err != nil && !errors.Is(err, bus.ErrReadIgnored):
			return "", err
		case echoed:
			echoes++
		}
	}
	switch {
	case echoes > 1:
		return SH1106, nil
	case echoes+failures <= 1:
		return SSD1306, nil
	case failures == len(testValues):
		return "", fmt.Errorf("%w (%w)", ErrCannotRead, failure)
	}
	return "", fmt.Errorf("the panel answers on %s, but not steadily: check the wiring (%w)", link.Place(), failure)
}

func echoesValue(link *bus.I2C, value byte) (bool, error) {
	if err := link.Send(endPendingCommand, nil); err != nil {
		return false, err
	}
	if err := link.Send(pointAtCorner, nil); err != nil {
		return false, err
	}
	// Not every clone takes commands and data in one write.
	if err := link.Send(nil, []byte{value}); err != nil {
		return false, err
	}
	if err := link.Send(pointAtCorner, nil); err != nil {
		return false, err
	}
	var answer [2]byte // the first is a dummy
	err := link.ReadData(answer[:])
	return err == nil && answer[1] == value, err
}
