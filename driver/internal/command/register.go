package command

import (
	"fmt"
	"slices"
)

// register is one piece of chip state, and the command that sets it.
type register struct {
	value     []byte       // a whole command
	arguments map[byte]int // for each opcode that writes this register
}

// set is a register written by one opcode with arguments.
func set(opcode byte, reset ...byte) register {
	return register{append([]byte{opcode}, reset...), map[byte]int{opcode: len(reset)}}
}

// either is a register chosen by one of two opcodes.
func either(reset, other byte) register {
	return register{[]byte{reset}, map[byte]int{reset: 0, other: 0}}
}

// span is a register whose value is added to its first opcode.
func span(first, count, reset byte) register {
	r := register{[]byte{first + reset}, map[byte]int{}}
	for i := range count {
		r.arguments[first+i] = 0
	}
	return r
}

// monoOwned tells the commands in vendor listings that the driver sends by itself.
func monoOwned(opcode byte) (arguments int, owned bool) {
	switch opcode {
	case displayOff, displayOn, showRAM, normal, stopScroll, nop:
		return 0, true
	case addressingMode, lock:
		return 1, true
	case columnWindow, pageWindow:
		return 2, true
	}
	return 0, opcode < addressingMode || opcode&0xF0 == page
}

func greyOwned(opcode byte) (arguments int, owned bool) {
	switch opcode {
	case displayOff, displayOn, showRAM, stopScroll:
		return 0, true
	case lock:
		return 1, true
	case greyColumnWindow, greyRowWindow:
		return 2, true
	}
	return 0, false
}

// adopt takes a vendor's listing into c's registers, so that each is later
// sent once, with its final value, and never flickers through a default.
func (c *controller) adopt(listing []byte) error {
	c.registers = slices.Clone(c.registers)
	for len(listing) > 0 {
		opcode := listing[0]
		index := c.registerOf(opcode)
		isPump := c.hasPump() && opcode == c.pump.opcode
		arguments, owned := c.ownedArguments(opcode)
		switch {
		case index >= 0:
			arguments = c.registers[index].arguments[opcode]
		case isPump:
			arguments = 1
		case opcode == addressingMode && len(c.addressing) == 1:
			arguments = 0
		case !owned:
			return fmt.Errorf("0x%02X sets no register of this controller", opcode)
		}
		if len(listing) <= arguments {
			return fmt.Errorf("0x%02X takes %d argument bytes, but the list ends", opcode, arguments)
		}
		if index >= 0 {
			c.registers[index].value = slices.Clone(listing[:1+arguments])
		} else if isPump && listing[1] != c.pump.off {
			c.pump.on = listing[1]
		}
		listing = listing[1+arguments:]
	}
	return nil
}

// registerOf gives the index of the register that an opcode writes, or -1.
func (c *controller) registerOf(opcode byte) int {
	return slices.IndexFunc(c.registers, func(r register) bool {
		_, writes := r.arguments[opcode]
		return writes
	})
}

// takeOut removes a register from the fixed ones, and gives the last byte of its command.
func (c *controller) takeOut(opcode byte) byte {
	i := c.registerOf(opcode)
	value := c.registers[i].value
	c.registers = slices.Delete(c.registers, i, i+1)
	return value[len(value)-1]
}

func (c *controller) hasPump() bool { return c.pump.opcode != 0 }
