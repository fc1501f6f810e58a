package doctor

import "gobot.io/x/gobot/v2/drivers/i2c"

type i2cConnection = i2c.Connection
