package bus

import (
	"gobot.io/x/gobot/v2/drivers/i2c"
	"gobot.io/x/gobot/v2/drivers/spi"
)

type (
	i2cConnection = i2c.Connection
	spiConnection = spi.Connection
)
