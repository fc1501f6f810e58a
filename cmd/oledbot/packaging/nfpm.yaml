# Read by .ci/package, from the repository's root.
name: oledbot
arch: ${ARCH}
version: ${VERSION}
version_schema: none
section: electronics
maintainer: The oledbot project
license: Apache-2.0
description: |
  MQTT messages on small OLED panels
  Shows text, cards and pictures on SSD13xx and SH110x panels, and keeps them
  right through electrical noise.
depends: [passwd, init-system-helpers]
umask: 0o022
scripts:
  postinstall: cmd/oledbot/packaging/postinst
  preremove: cmd/oledbot/packaging/prerm
  postremove: cmd/oledbot/packaging/postrm
contents:
  - {src: "${STAGE}/oledbot", dst: /usr/bin/oledbot, expand: true}
  - {src: "${STAGE}/materialdesignicons-webfont.ttf", dst: /usr/share/oledbot/materialdesignicons-webfont.ttf, expand: true}
  # postinst copies the example to /etc. As a conffile, each change to it would make dpkg ask about the user's own.
  - {src: config/example.yaml, dst: /usr/share/oledbot/example.yaml}
  - {dst: /etc/oledbot, type: dir, file_info: {mode: 0o755}}
  - {src: cmd/oledbot/packaging/oledbot.service, dst: /usr/lib/systemd/system/oledbot.service}
  - {src: cmd/oledbot/packaging/60-oledbot.rules, dst: /usr/lib/udev/rules.d/60-oledbot.rules}
  - {src: "${STAGE}/bash", dst: /usr/share/bash-completion/completions/oledbot, expand: true}
  - {src: "${STAGE}/zsh", dst: /usr/share/zsh/vendor-completions/_oledbot, expand: true}
  - {src: "${STAGE}/fish", dst: /usr/share/fish/vendor_completions.d/oledbot.fish, expand: true}
  - {src: LICENSE, dst: /usr/share/doc/oledbot/copyright}
  - {src: "${STAGE}/third-party-licences", dst: /usr/share/doc/oledbot/third-party-licences, expand: true}
  - {src: README.md, dst: /usr/share/doc/oledbot/README.md}
  - {src: docs/*.md, dst: /usr/share/doc/oledbot/docs}
  - {src: docs/blueprints/*.yaml, dst: /usr/share/doc/oledbot/docs/blueprints}
  - {src: docs/pictures/*.png, dst: /usr/share/doc/oledbot/docs/pictures}
