package driver

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"weak"

	"gobot.io/x/gobot/v2"

	"github.com/oledbot/oledbot/driver/internal/bus"
	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/address"
)

// behindMuxes lists the displays that have a multiplexer, running or not. A crash leaves a
// channel open, so the first display to start must close those of the displays that start later.
var behindMuxes struct {
	sync.Mutex
	displays []weak.Pointer[OLED]
}

// noteMux adds the display to behindMuxes, if it belongs there, for as long as the program keeps it.
func (o *OLED) noteMux() {
	if o.settings.muxChannel == nil || o.invalid != nil || !bus.CanShare(o.board) {
		return
	}
	behindMuxes.Lock()
	defer behindMuxes.Unlock()
	behindMuxes.displays = slices.DeleteFunc(behindMuxes.displays, func(d weak.Pointer[OLED]) bool { return d.Value() == nil })
	behindMuxes.displays = append(behindMuxes.displays, weak.Make(o))
}

// muxesOn gives the addresses of the multiplexers that displays have on a bus.
func muxesOn(board gobot.Adaptor, busName string) (addresses []int) {
	behindMuxes.Lock()
	displays := slices.Clone(behindMuxes.displays)
	behindMuxes.Unlock()
	for _, display := range displays {
		if o := display.Value(); o != nil && o.board == board && o.settings.physicalBus(board) == busName {
			addresses = append(addresses, o.settings.mux().Address)
		}
	}
	return addresses
}

func (s *settings) mux() bus.Mux {
	if s.muxChannel == nil {
		return bus.Mux{}
	}
	return bus.Mux{Address: valueOr(s.muxAddress, address.FirstMux), Channel: *s.muxChannel}
}

func (s *settings) checkMux() error {
	switch mux := s.mux(); {
	case s.muxChannel == nil && s.muxAddress != nil:
		return errors.New("a multiplexer's address needs a channel too: give one from 0 to 7")
	case s.muxChannel == nil:
	case s.bus != panel.I2C:
		return fmt.Errorf("a multiplexer is for I2C, but the bus is %s", busName(s.bus))
	case mux.Channel < 0 || mux.Channel > 7:
		return fmt.Errorf("a multiplexer has no channel %d: use 0 to 7", mux.Channel)
	case mux.Address < address.FirstMux || mux.Address > address.LastMux:
		return fmt.Errorf("%#x is not a multiplexer's address: use 0x70 to 0x77", mux.Address)
	case mux.Address == s.i2cAddress():
		return fmt.Errorf("%#x is the multiplexer's address: these panels answer at 0x3C or 0x3D", mux.Address)
	}
	return nil
}
