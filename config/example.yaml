# oledbot's configuration. `oledbot config check` checks it, and `oledbot doctor`
# checks the wiring and the broker too. docs/configuration.md lists every key.

mqtt:
  broker: tcp://localhost:1883   # or tls://, ws://, wss://, none, or embedded for one inside oledbot
  # username: oledbot
  # password_file: mqtt-password

homeassistant:
  discovery: true

board:
  platform: sim                  # raspi on a Raspberry Pi; `oledbot panels` lists the rest
  # port: /dev/ttyACM0           # for firmata: a serial device, or tcp://host:3030

# http:
#   listen: 127.0.0.1:8080       # a page that shows each display live

displays:
  - name: desk                   # its topics are oledbot/desk/text and so on
    panel: ssd1306-128x64        # `oledbot panels` lists them
    address: 0x3C
    # reset_pin: "22"            # lets oledbot clear a chip that has latched up
    # rotation: 180
    # dim_after: 10m
    # button_pin: "13"           # a push button to ground: wakes, dismisses, turns the page
    pages:                       # a change to these shows as soon as you save
      - idle: true               # this machine, while there is nothing else to show
        title: "{{ hostname }}"
        rows:
          - "{{ ip }}"
          - {label: CPU, value: "{{ cpu | round }}% {{ temperature | round }}°"}
          - {label: Memory, value: "{{ memory | round }}%", progress: "{{ memory }}"}
          - {label: Disk, value: "{{ disk | round }}%", progress: "{{ disk }}"}
      # - topic: zigbee2mqtt/kitchen
      #   availability: zigbee2mqtt/kitchen/availability
      #   icon: thermometer
      #   field: temperature
      #   decimals: 1
      #   unit: °C
      #   stale_after: 1h
