package firmata

import (
	"io"

	"gobot.io/x/gobot/v2/platforms/firmata"
	"gobot.io/x/gobot/v2/platforms/firmata/client"
)

type gobotAdaptor struct{ *firmata.Adaptor }

func newSpeaker(p port, conn io.ReadWriteCloser) speaker {
	var a *firmata.Adaptor
	if p.network {
		a = firmata.NewTCPAdaptor(p.address).Adaptor
	} else {
		a = firmata.NewAdaptor(p.address)
	}
	a.PortOpener = func(string) (io.ReadWriteCloser, error) { return conn, nil }
	return gobotAdaptor{a}
}

func (a gobotAdaptor) Pins() []client.Pin { return a.Board.Pins() }

func (a gobotAdaptor) SetPinMode(pin, mode int) error { return a.Board.SetPinMode(pin, mode) }
