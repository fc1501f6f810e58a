//go:build unix

package integration

import (
	"os"
	"os/signal"
	"syscall"
	"testing"

	"github.com/oledbot/oledbot/internal/check"
)

func TestACrashIsNotTakenForAWrongConfiguration(t *testing.T) {
	t.Parallel()
	daemon := runDaemon(t, onSimulator, "embedded", "listen: 0")
	daemon.says("msg=ready")
	if status := daemon.stop(syscall.SIGSEGV); status != -1 {
		t.Errorf("it exited %d, and was not ended by a signal", status)
	}
}

func TestAHangupStopsTheDemoInGoodOrder(t *testing.T) {
	t.Parallel()
	if signal.Ignored(syscall.SIGHUP) { // as it is under nohup. A child inherits that, unless the signal is caught.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	demo, _ := startDemo(t)
	if status := demo.stop(syscall.SIGHUP); status != 0 {
		t.Errorf("it exited %d", status)
	}
}

func TestTheDaemonOutlivesItsTerminalAndTheReaderOfItsLog(t *testing.T) {
	t.Parallel()
	broker := newMosquitto(t, "").start()
	ear := broker.listen()
	reader, log, err := os.Pipe()
	check.Must(t, err, reader.Close())
	defer log.Close()
	daemon := command(t, "oledbot", "run", "--broker", broker.url(), "-c", writeFile(t, "a.yaml", "board: {platform: sim}\ndisplays: [{name: desk, panel: n069}]"))
	daemon.Stderr = log
	check.Must(t, daemon.Start())
	defer func() { _ = daemon.Process.Kill() }() // it has exited, unless the test failed
	ear.hears("desk/availability", "online")
	check.Must(t, daemon.Process.Signal(syscall.SIGHUP))
	broker.send("oledbot/desk/text", "Alive")
	ear.hears("desk/state", "Alive")
	check.Must(t, daemon.Process.Signal(syscall.SIGTERM), daemon.Wait())
}
