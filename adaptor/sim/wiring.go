package sim

import "github.com/oledbot/oledbot/driver/panel"

// Wiring says how a panel is connected. The zero value is I2C bus 0, address
// 0x3C, the panel's default supply and no pins.
type Wiring struct {
	Bus        panel.Bus
	BusNumber  int
	Address    int
	ChipSelect int
	Supply     panel.Supply

	// A TCA9548A between the I2C bus and the panel, unless MuxAddress is 0.
	// Panels that give the same bus and MuxAddress share one.
	MuxAddress, MuxChannel int

	// Pins, empty where not wired. A supply without a pin is always on.
	Reset, VCC, VDD string
	DC              string
	WR, RD, CS      string    // parallel buses; on 6800, WR is R/W# and RD is E
	Data            [8]string // parallel buses

	// Seed chooses the RAM at power-on and the details of each fault.
	Seed uint64
}
