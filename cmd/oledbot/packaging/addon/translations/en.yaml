configuration:
  name:
    name: Name
    description: The device's name in Home Assistant, and its level in topics, as in oledbot/desk/text. A new name replaces the device.
  panel:
    name: Panel
    description: The controller and size. Most 0.96" modules are ssd1306-128x64, and most 1.3" ones sh1106-128x64. "auto" tells those two apart.
  address:
    name: I2C address
    description: Unless you set it, it is 0x3C, and "auto" tries both. Modules print 0x3C as 0x78, and 0x3D as 0x7A.
  rotation:
    name: Rotation
    description: In degrees, clockwise.
  device:
    name: I2C device
    description: The bus that the panel is on, such as /dev/i2c-10. It is /dev/i2c-1 unless you pick one, as on a Raspberry Pi.
  bus_number:
    name: I2C bus
    description: Another way to pick /dev/i2c-0 to /dev/i2c-3. It has no effect if you pick an I2C device.
  top_band:
    name: Top band
    description: How many rows at the top have another colour. It is 16 on yellow and blue modules.
  night_from:
    name: Night begins
    description: A time such as 22:00. The panel is dim from then until the night ends.
  night_to:
    name: Night ends
    description: A time such as 07:00.
  night_sleep:
    name: Off at night
    description: Switches the panel off for the night, in place of dimming it.
