//go:build linux

package linux

import (
	"errors"
	"io/fs"
	"os"

	"gobot.io/x/gobot/v2/platforms/adaptors"
	"gobot.io/x/gobot/v2/system"
)

// node is a bus's device file, and Gobot's adaptors for it. Only one of them is ever used.
type node struct {
	file fs.FileInfo
	i2c  *adaptors.I2cBusAdaptor
	spi  *adaptors.SpiBusAdaptor
}

func anyBus(int) error { return nil }

func openNode(path string) (*node, error) { return newNode(system.NewAccesser(), path) }

// newNode fails unless the file opens now.
func newNode(sys *system.Accesser, path string) (*node, error) {
	// Gobot looks for SPI devices only here, when the adaptor is made.
	n := &node{
		i2c: adaptors.NewI2cBusAdaptor(sys, anyBus, 0),
		spi: adaptors.NewSpiBusAdaptor(sys, anyBus, 0, 0, 0, 0, 0, nil),
	}
	file, err := sys.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	n.file, err = sys.Stat(path)
	return n, errors.Join(err, file.Close(), n.i2c.Connect(), n.spi.Connect())
}

// same is false once a USB bus has been unplugged and has come back.
func (n *node) same(other *node) bool { return os.SameFile(n.file, other.file) }

func (n *node) close() error { return errors.Join(n.i2c.Finalize(), n.spi.Finalize()) }
