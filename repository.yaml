# Makes this repository one that Home Assistant can install add-ons from. The add-on is in cmd/oledbot/packaging/addon.
name: oledbot
