// Package i2cfault tells apart the ways in which a write to a Linux I2C bus fails, and says what to do about each.
package i2cfault

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// is also finds an errno that Gobot has flattened to text.
func is(err error, errnos ...syscall.Errno) bool {
	return err != nil && slices.ContainsFunc(errnos, func(errno syscall.Errno) bool {
		return errors.Is(err, errno) || strings.HasSuffix(err.Error(), errno.Error())
	})
}

// Refused reports whether the adapter sent nothing, because it cannot make a write of that kind or length.
func Refused(err error) bool {
	if is(err, syscall.EOPNOTSUPP, syscall.EMSGSIZE, syscall.EINVAL) {
		return true
	}
	// This is Gobot's own refusal, from the adapter's list of functions.
	return err != nil && strings.HasPrefix(err.Error(), "SMBus") && strings.HasSuffix(err.Error(), "not supported")
}

// Unacknowledged knows the two errors by which Linux's adapters say that no chip answered.
func Unacknowledged(err error) bool {
	const remoteIO = syscall.Errno(121) // EREMOTEIO, which other systems do not name
	return is(err, syscall.ENXIO, remoteIO)
}

// Explain adds advice to the error of a write. It gives nil where the cause may simply be that no chip answered.
func Explain(err error, bus, address int) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("no I2C bus %d: enable I2C in the board's settings (%w)", bus, err)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("may not use I2C bus %d: join the i2c group (%w)", bus, err)
	case is(err, syscall.EBUSY) && !fromTransfer(err):
		return fmt.Errorf("%s holds address 0x%02X on I2C bus %d: remove its overlay, or unbind it (%w)",
			cmp.Or(boundDriver(bus, address), "a kernel driver"), address, bus, err)
	case is(err, syscall.EBUSY, syscall.EAGAIN):
		return fmt.Errorf("I2C bus %d is never free: look for a missing pull-up, another master, or a chip that holds SDA or SCL low (%w)", bus, err)
	case is(err, syscall.ETIMEDOUT):
		return fmt.Errorf("I2C bus %d timed out: check the wiring, the pull-ups, and that no chip holds SDA or SCL low (%w)", bus, err)
	case is(err, syscall.ENODEV, syscall.ESHUTDOWN, syscall.EBADF) || errors.Is(err, fs.ErrClosed):
		return fmt.Errorf("I2C bus %d has gone: plug its adapter back in (%w)", bus, err)
	case Refused(err):
		return fmt.Errorf("the adapter of I2C bus %d takes neither plain nor SMBus writes: use another bus (%w)", bus, err)
	}
	return nil
}

// fromTransfer is false for an error in choosing the address, which comes first.
func fromTransfer(err error) bool {
	_, fromWrite := errors.AsType[*fs.PathError](err)
	return fromWrite || strings.Contains(err.Error(), "SMBus access")
}

func boundDriver(bus, address int) string {
	driver, err := os.Readlink(fmt.Sprintf("/sys/bus/i2c/devices/%d-%04x/driver", bus, address))
	if err != nil {
		return ""
	}
	return "the kernel driver " + filepath.Base(driver)
}
