# The add-on, as the Supervisor finds it in the repository. A release checks its version and its image.
name: oledbot
version: "0.1.0"
image: ghcr.io/oledbot/oledbot-addon
slug: oledbot
description: Text, values and pictures on a small OLED panel
arch: [aarch64, amd64]
services: ["mqtt:need"]
# The Supervisor skips those that are absent. It also grants the one that is picked as the option "device".
devices:
  - /dev/i2c-0
  - /dev/i2c-1
  - /dev/i2c-2
  - /dev/i2c-3
  - /dev/spidev0.0
  - /dev/spidev0.1
  - /dev/gpiochip0
  - /dev/gpiochip1
  - /dev/gpiochip4
uart: true
# Newer Supervisors log this name as legacy, but those before 2026.07 refuse app_config.
map: [addon_config]
ingress: true
ingress_port: 8099
panel_icon: mdi:monitor-small
panel_title: OLED
watchdog: http://[HOST]:[PORT:8099]/healthz
# Apart from device and the night's, these are keys of a display, and are passed on as they are.
options:
  name: desk
  panel: ssd1306-128x64
  rotation: "0"
schema:
  name: str
  panel: list(auto|ssd1306-128x64|ssd1306-128x32|ssd1306-96x16|ssd1306-72x40|ssd1306-64x32|ssd1309-128x64|ssd1315-128x64|sh1106-128x64|sh1107-128x128|sh1107-128x64|ssd1327-128x128|ssd1327-96x96|aom12832a1|zjy004|rb132|n069)
  address: list(0x3C|0x3D)?
  rotation: list(0|90|180|270)
  device: device?
  bus_number: int(0,3)?
  top_band: int(0,127)?
  night_from: match(^(([01]?\d|2[0-3]):[0-5]\d|24:00)?$)?
  night_to: match(^(([01]?\d|2[0-3]):[0-5]\d|24:00)?$)?
  night_sleep: bool?
