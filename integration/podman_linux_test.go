package integration

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/oledbot/oledbot/adaptor/sim"
)

// podmanShell is shared by the jobs. The guest has no network card, so its host network is loopback alone.
const podmanShell = `
export PATH=/usr/sbin:/usr/bin:/sbin:/bin
# The guest's kernel has no overlay module.
printf '[storage]\ndriver = "vfs"\ngraphroot = "/srv/storage"\nrunroot = "/run/storage"\n' >/etc/containers/storage.conf
systemctl start mosquitto
start() { podman run --detach --pull never --network host --device /dev/i2c-1 "$@" || exit; }
show() {
	mosquitto_pub -h 127.0.0.1 -r -t "oledbot/$1/text" -m "$2"
	mosquitto_sub -h 127.0.0.1 -t "oledbot/$1/state" -W 90 >/tmp/states & listener=$!
	await grep -q "\"text\":\"$2\"" /tmp/states; kill $listener
	sleep 3; mark shown
}
stop() { podman stop "$1"; mark stopped; podman inspect --format 'exit status: {{.State.ExitCode}}' "$1"; podman logs "$1"; }
`

// Podman runs in a guest, as many a machine that runs tests is itself a container.
func TestSlowTheImagesUnderPodman(t *testing.T) {
	if os.Getenv("OLEDBOT_PODMAN") == "" {
		t.Skip("this test takes minutes: set OLEDBOT_PODMAN=1 and OLEDBOT_SLOW=1 to run it")
	}
	g := newGuest(t)
	need(t, "mmdebstrap")
	need(t, "mke2fs")
	g.put("image.tar", contentOf(t, packaged(t, "oledbot-image-amd64.tar")))
	g.put("addon.tar", contentOf(t, packaged(t, "oledbot-addon-image-amd64.tar")))
	mkdisk := testdata(t, "podman/mkdisk")
	g.disk = filepath.Join(cached(t, "podman", []string{contentOf(t, mkdisk)}, func(folder string) { runIn(t, folder, mkdisk) }), "root.ext4")

	// The options are those of compose.yaml.
	daemon := g.add(podmanShell + `
		podman --version; podman load --quiet --input /share/image.tar
		mkdir /srv/config
		echo "{mqtt: {broker: 'tcp://127.0.0.1:1883'}, board: {platform: linux},
		  displays: [{name: hall, panel: zjy004, bus_number: 1, pixel_shift: 0}]}" >/srv/config/oledbot.yaml
		chgrp 998 /dev/i2c-1; chmod 660 /dev/i2c-1
		start --name daemon --read-only --cap-drop ALL --security-opt no-new-privileges --group-add 998 \
			--volume /srv/config:/etc/oledbot:ro --env TZ=Asia/Kathmandu oledbot:latest
		show hall Contained
		podman healthcheck run daemon; echo "health check: $?"
		podman inspect --format 'user {{.Config.User}} is {{.State.Health.Status}}: {{range .State.Health.Log}}{{.Output}}{{end}}' daemon
		stop daemon`)
	// The Supervisor's stand-in is a folder that busybox serves. The health check is the watchdog's request.
	addon := g.add(podmanShell + `
		podman load --quiet --input /share/addon.tar
		mkdir -p /srv/supervisor/services /srv/supervisor/addons/self /srv/data
		echo '{"result": "ok", "data": {"slug": "local_oledbot"}}' >/srv/supervisor/addons/self/info
		echo '{"result": "ok", "data": {"homeassistant": "2026.10.1"}}' >/srv/supervisor/info
		echo '{"result": "ok", "data": {"host": "127.0.0.1", "port": 1883, "ssl": false, "username": "addons", "password": "hunter2"}}' >/srv/supervisor/services/mqtt
		busybox httpd -p 127.0.0.1:8000 -h /srv/supervisor
		(umask 077; echo '` + deskOptions + `' >/srv/data/options.json)
		own=$(podman image inspect --format '{{range .Config.Cmd}}{{.}} {{end}}' oledbot-addon:latest)
		start --name addon --volume /srv/data:/data --env SUPERVISOR_TOKEN=t0ken --env OLEDBOT_HTTP_LISTEN=127.0.0.1:8099 \
			oledbot-addon:latest $own --supervisor http://127.0.0.1:8000
		show desk Home
		busybox wget -q -O - http://127.0.0.1:8099/healthz; echo "watchdog: $?"
		stop addon`)
	g.boot()

	litUntilStopped := func(t *testing.T, j *job, text string) {
		t.Helper()
		t.Log(j.output)
		wiring := sim.Wiring{BusNumber: 1}
		j.record.until(t, "shown").replay(t, "zjy004", wiring).shows(t, text)
		if j.said(t, "exit status: 0"); j.record.until(t, "stopped").replay(t, "zjy004", wiring).lit {
			t.Error("stopping the container left the panel lit")
		}
	}
	t.Run("the image", func(t *testing.T) {
		litUntilStopped(t, daemon, "Contained")
		daemon.said(t, "health check: 0", "user 65532:65532 is healthy", "+05:45 level=INFO msg=ready")
	})
	t.Run("the add-on's image", func(t *testing.T) {
		litUntilStopped(t, addon, "Home")
		addon.said(t, "watchdog: 0")
	})
}
