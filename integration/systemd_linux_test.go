package integration

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/oledbot/oledbot/adaptor/sim"
)

// serviceShell is shared by the jobs.
const serviceShell = `
export PATH=/usr/sbin:/usr/bin:/sbin:/bin
file=/etc/oledbot/oledbot.yaml
property() { systemctl show --value --property "$1" oledbot; }
restarted() { [ "$(property MainPID)" != "$1" ] && systemctl is-active --quiet oledbot; }
logged() { journalctl --unit oledbot --output cat "$@"; }
has_logged() { logged | grep -q "$1"; }
state() { echo "$1: $(systemctl is-enabled oledbot 2>/dev/null) $(systemctl is-active oledbot) $(stat -c '%U:%G %a' $file)"; }
configure() {
	echo "mqtt: {broker: embedded, $2}
board: {platform: ${3:-linux}}
displays: [{name: desk, panel: zjy004, bus_number: 1, reset_pin: '${4:-25}', pixel_shift: 0, pages: [{text: $1}]}]" >$file
}
`

// releasedPackage builds the Debian package of a release, from the repository's history.
func releasedPackage(t *testing.T, commit string) string {
	t.Helper()
	need(t, "git")
	folder := cached(t, "package", []string{commit}, func(folder string) {
		source := t.TempDir()
		runIn(t, "..", "git", "archive", "--output", filepath.Join(source, "source.tar"), commit)
		runIn(t, source, "tar", "--extract", "--file", "source.tar")
		runIn(t, source, "env", "VERSION=0.0.1", "DIST="+folder, ".ci/package", "amd64")
	})
	return filepath.Join(folder, "oledbot_0.0.1_amd64.deb")
}

func TestSlowThePackageUnderSystemd(t *testing.T) {
	g := newGuest(t)
	need(t, "mmdebstrap")
	need(t, "mke2fs")
	mkdisk := testdata(t, "service/mkdisk")
	g.disk = filepath.Join(cached(t, "debian", []string{contentOf(t, mkdisk)}, func(folder string) { runIn(t, folder, mkdisk) }), "root.ext4")
	g.put("oledbot.deb", contentOf(t, packaged(t, "oledbot_1.2.3+test_amd64.deb")))
	g.put("released.deb", contentOf(t, releasedPackage(t, "2608f2d")))
	add := func(script string) *job { return g.add(serviceShell + script) }

	life := add(`
		dpkg -i /share/oledbot.deb; state installed; ls /usr/share/oledbot
		configure First; systemctl enable --now oledbot; sleep 2; mark started
		pid=$(property MainPID)
		configure Second; systemctl reload oledbot; echo "reload: $?"; sleep 3; mark reloaded
		echo 'mistake: 1' >>$file; systemctl reload oledbot || echo "a mistake fails the reload"
		kill -HUP $pid; sleep 2; mark refused
		restarted $pid || echo "the same process"
		logged --priority err
		configure Second; systemctl stop oledbot; mark stopped; echo "result: $(property Result)"`)
	crash := add(`
		mkdir /run/systemd/system/oledbot.service.d
		printf '[Service]\nWatchdogSec=6\n' >/run/systemd/system/oledbot.service.d/short.conf
		systemctl daemon-reload; systemctl start oledbot
		pid=$(property MainPID); sleep 9; restarted $pid || echo "the watchdog is fed"
		kill -STOP $pid; await restarted $pid; logged | grep 'Watchdog timeout'
		rm -r /run/systemd/system/oledbot.service.d; systemctl daemon-reload
		pid=$(property MainPID); kill -SEGV $pid; await restarted $pid; sleep 2; mark revived
		mark nak 1; await has_logged 'does not answer'; mark nak 0
		echo "warnings: $(logged --priority warning..warning | grep -c 'msg=ready') $(logged --priority warning..warning | grep -m1 level=)"
		systemctl stop oledbot`)
	secret := add(`
		configure Secret 'username: me, password_file: /etc/oledbot/password'
		(umask 077; echo hunter2 >/etc/oledbot/password)
		oledbot doctor; echo "doctor, root only: $?"
		systemctl start oledbot; sleep 3; echo "$(systemctl is-active oledbot) with status $(property ExecMainStatus)"
		chgrp oledbot /etc/oledbot/password; chmod 640 /etc/oledbot/password
		oledbot doctor; echo "doctor, shared: $?"
		mkdir /home/pi; echo hunter2 >/home/pi/password; configure Secret 'username: me, password_file: /home/pi/password'
		oledbot doctor; echo "doctor, at home: $?"`)
	sysfs := add(`
		configure Sysfs '' dragonboard GPIO_B; systemctl start oledbot
		await test -e /sys/class/gpio/gpio12; sleep 5; mark started; systemctl stop oledbot`)
	upgrade := add(`
		configure Kept; chown root:root $file; chmod 644 $file; systemctl start oledbot; pid=$(property MainPID)
		dpkg -i /share/oledbot.deb; state upgraded; restarted $pid && echo "a new process"
		dpkg --remove oledbot; state removed; mark removed
		dpkg -i /share/oledbot.deb; state reinstalled; sleep 2; mark reinstalled
		dpkg --purge oledbot; echo "left: $(find /etc -name 'oledbot.*' | wc -l)"`)
	fromRelease := add(`
		dpkg -i /share/released.deb; configure Mine; cp $file /tmp/mine; systemctl enable --now oledbot
		dpkg -i /share/oledbot.deb </dev/null; echo "upgrade: $?"; state upgraded; sleep 2; mark upgraded
		cmp $file /tmp/mine && echo "files: $(ls /etc/oledbot | grep -c oledbot.yaml)"
		dpkg --purge oledbot; echo "left: $(find /etc -name 'oledbot.*' | wc -l)"`)
	g.boot()

	wiring := sim.Wiring{BusNumber: 1, Reset: "25"}
	at := func(t *testing.T, j *job, mark string) sight {
		return j.record.until(t, mark).replay(t, "zjy004", wiring)
	}
	t.Run("start, reload and stop", func(t *testing.T) {
		life.said(t, "installed: disabled inactive root:oledbot 640", "materialdesignicons-webfont.ttf",
			"reload: 0", "a mistake fails the reload", `unknown key "mistake"`, "the same process", "result: success")
		at(t, life, "started").shows(t, "First")
		at(t, life, "reloaded").shows(t, "Second")
		refused := at(t, life, "refused")
		if refused.shows(t, "Second"); refused.blinks > 0 || at(t, life, "stopped").lit {
			t.Errorf("%d blinks, or the panel was left lit", refused.blinks)
		}
	})
	t.Run("a hang and a crash", func(t *testing.T) {
		crash.said(t, "the watchdog is fed", "Watchdog timeout", "warnings: 0 level=WARN")
		if revived := at(t, crash, "revived"); !revived.isShowing(t, "Second") {
			t.Errorf("the glass shows\n%s", revived.drawing)
		}
	})
	t.Run("a password that the service cannot read", func(t *testing.T) {
		secret.said(t, "doctor, root only: 1", "sudo chgrp oledbot", "failed with status 2", "doctor, shared: 0", "doctor, at home: 1")
		if strings.Contains(secret.output, "hunter2") {
			t.Error("the password was printed")
		}
	})
	t.Run("a pin in sysfs", func(t *testing.T) {
		sysfs.record.until(t, "started").replay(t, "zjy004", sim.Wiring{BusNumber: 1, Reset: "12"}).shows(t, "Sysfs")
	})
	t.Run("an upgrade from a release asks nothing, and keeps the file", func(t *testing.T) {
		fromRelease.said(t, "upgrade: 0", "upgraded: enabled active root:oledbot 640", "files: 1", "left: 0")
		at(t, fromRelease, "upgraded").shows(t, "Mine")
	})
	t.Run("upgrade, remove and reinstall", func(t *testing.T) {
		upgrade.said(t, "upgraded: enabled active root:oledbot 640", "a new process", "reinstalled: enabled active root:oledbot 640", "left: 0")
		if at(t, upgrade, "reinstalled").shows(t, "Kept"); at(t, upgrade, "removed").lit {
			t.Error("removing the package left the panel lit")
		}
	})
}
