package chip

const statusDisplayOff = 0x40

// Read gives one byte over I2C. An SH1106 or SH1107 gives RAM one read late, so
// the first byte is a dummy. The other chips give their status, whatever was asked.
func (c *Chip) Read() byte {
	if !c.readable || !c.ReadsRAM {
		return c.status()
	}
	late := c.readLatch
	c.readLatch = 0
	if c.column.at < c.columns() && c.row.at < c.rows() {
		for bit := range 8 {
			c.readLatch |= c.pixels[c.index(c.column.at, 8*c.row.at+bit)] & 1 << bit
		}
	}
	if !c.modifying {
		c.column.advance(c.columns())
	}
	return late
}

// status leaves out the low bits, which vary by batch.
func (c *Chip) status() byte {
	if c.on {
		return 0
	}
	return statusDisplayOff
}
