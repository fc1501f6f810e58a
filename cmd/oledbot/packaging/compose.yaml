# First: docker load -i oledbot-image-arm64.tar
# Put oledbot.yaml in ./config.
services:
  oledbot:
    image: oledbot:latest
    pull_policy: never
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    devices:
      - /dev/i2c-1
      # - /dev/spidev0.0
      # - /dev/gpiochip0
    group_add:
      # The group that owns each device: echo "I2C_GID=$(stat -c %g /dev/i2c-1)" > .env
      - "${I2C_GID:?set it to the group number of /dev/i2c-1}"
    volumes:
      # The folder, not the file: a container does not see a file that an editor has replaced.
      - ./config:/etc/oledbot:ro
    environment:
      TZ: Europe/Berlin
      # For the web page, with the port below:
      # OLEDBOT_HTTP_LISTEN: ":8080"
      # OLEDBOT_HTTP_TOKEN: choose-a-secret
    # ports: ["8080:8080"]
