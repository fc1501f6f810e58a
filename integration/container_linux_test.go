package integration

import (
	"bytes"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/oledbot/oledbot/internal/check"
)

var buildPackages = sync.OnceValue(func() error {
	cmd := exec.Command("../.ci/package", "amd64")
	cmd.Env = append(cmd.Environ(), "VERSION=1.2.3+test", "DIST="+filepath.Join(programs, "dist"))
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	return nil
})

// packaged returns the path of a file that .ci/package builds for amd64.
func packaged(t *testing.T, name string) string {
	t.Helper()
	slow(t)
	need(t, "npm")
	check.Must(t, noteSources(), buildPackages())
	return filepath.Join(programs, "dist", name)
}

func unpack(t *testing.T, archive string) (folder string) {
	t.Helper()
	folder = t.TempDir()
	runIn(t, folder, "tar", "--extract", "--preserve-permissions", "--file", archive)
	check.Must(t, os.Chmod(folder, 0o755))
	return folder
}

// confined runs a program as a container would: with a folder as its root, and as another user.
func confined(t *testing.T, root string, user uint32, variables []string, args ...string) *exec.Cmd {
	t.Helper()
	if runtime.GOARCH != "amd64" {
		t.Skip("only the amd64 packages are built for tests")
	}
	confinement := &syscall.SysProcAttr{Chroot: root, Credential: &syscall.Credential{Uid: user, Gid: user}}
	if os.Geteuid() != 0 {
		confinement.Cloneflags, confinement.Credential.NoSetGroups = syscall.CLONE_NEWUSER, true
		confinement.UidMappings = []syscall.SysProcIDMap{{ContainerID: int(user), HostID: os.Geteuid(), Size: 1}}
		confinement.GidMappings = []syscall.SysProcIDMap{{ContainerID: int(user), HostID: os.Getegid(), Size: 1}}
	}
	return &exec.Cmd{Path: args[0], Args: args, Dir: "/", Env: variables, SysProcAttr: confinement}
}

func TestSlowTheImageRunsTheDemoFromItsRoot(t *testing.T) {
	image := unpack(t, packaged(t, "oledbot-image-amd64.tar"))
	var manifest []struct {
		Config           string
		RepoTags, Layers []string
	}
	check.Must(t, json.Unmarshal([]byte(contentOf(t, filepath.Join(image, "manifest.json"))), &manifest))
	var settings struct {
		Config struct {
			User            string
			Entrypoint, Env []string
			Healthcheck     struct{ Test []string }
		}
	}
	check.Must(t, json.Unmarshal([]byte(contentOf(t, filepath.Join(image, manifest[0].Config))), &settings))
	var compose struct {
		Services struct{ Oledbot struct{ Image string } }
	}
	check.Must(t, yaml.Unmarshal([]byte(contentOf(t, packaged(t, "compose.yaml"))), &compose))
	name, _, _ := strings.Cut(settings.Config.User, ":")
	user := uint32(decimal(t, name))
	if user == 0 || !slices.Contains(manifest[0].RepoTags, compose.Services.Oledbot.Image) {
		t.Fatalf("the user is %d, and the tags are %q", user, manifest[0].RepoTags)
	}
	root := unpack(t, filepath.Join(image, manifest[0].Layers[0]))
	variables := append([]string{"TZ=Asia/Kathmandu"}, settings.Config.Env...)
	oledbot := func(args ...string) *exec.Cmd {
		return confined(t, root, user, variables, slices.Concat(settings.Config.Entrypoint, args)...)
	}
	health := func() *exec.Cmd { return confined(t, root, user, variables, settings.Config.Healthcheck.Test[1:]...) }

	expect(t, health(), 1, "not running")
	demo := launch(t, oledbot("demo", "--no-tour", "--listen", "0", "--mqtt-listen", "0"))
	demo.says(`\+05:45 level=INFO msg=ready`)
	demo.says(`(?s)(msg=connected.*){5}`)
	expect(t, health(), 0, "5 of 5 panels online")

	// Only the icon font has this one. Without it, the card would be its text alone.
	broker, look := demo.says(`send --broker (\S+)`), screenOf(demo, "rb132")
	expect(t, oledbot("send", "--broker", broker, "Tea"), 0, "")
	shows(t, look, "rb132", "Tea")
	expect(t, oledbot("send", "--broker", broker, `{"icon": "mdi:kettle-steam", "text": "Tea"}`), 0, "")
	check.Eventually(t, "the icon shows", func() bool { return !bytes.Equal(look().Pix, pixelsOf(t, "rb132", "Tea")) })

	demo.stop(syscall.SIGKILL)
	expect(t, health(), 1, "not running")
	launch(t, oledbot("demo", "--listen", "0", "--mqtt-listen", "0")).says("msg=ready")
	expect(t, health(), 0, "alive")

	certificates := contentOf(t, filepath.Join(root, "etc/ssl/certs/ca-certificates.crt"))
	if !x509.NewCertPool().AppendCertsFromPEM([]byte(certificates)) || strings.Count(certificates, "BEGIN") < 50 {
		t.Error("the CA certificates are missing")
	}
	if !strings.Contains(contentOf(t, filepath.Join(root, "usr/share/doc/oledbot/third-party-licences")), "Pictogrammers") {
		t.Error("the icon font's licence is missing")
	}
}

// There is no engine, so this does by hand what the Dockerfile says.
func TestSlowThePackedAddonRunsFromItsRoot(t *testing.T) {
	addon := filepath.Join(unpack(t, packaged(t, "oledbot-addon.tar.gz")), "oledbot")
	var manifest struct {
		Version, Image string
		Arch           []string
		Options        map[string]string
	}
	check.Must(t, yaml.Unmarshal([]byte(contentOf(t, filepath.Join(addon, "config.yaml"))), &manifest))
	if manifest.Version != "1.2.3-test" || manifest.Image != "" || !slices.Equal(manifest.Arch, []string{"amd64"}) {
		t.Errorf("the manifest is %+v", manifest)
	}
	source := os.DirFS("../cmd/oledbot/packaging/addon")
	check.Must(t, fs.WalkDir(source, ".", func(path string, _ fs.DirEntry, err error) error {
		_, errPacked := os.Stat(filepath.Join(addon, path))
		return errors.Join(err, errPacked)
	}))
	var root string
	var start []string
	for line := range strings.Lines(strings.ReplaceAll(contentOf(t, filepath.Join(addon, "Dockerfile")), "${BUILD_ARCH}", "amd64")) {
		switch words := strings.Fields(line); words[0] {
		case "ADD":
			root = unpack(t, filepath.Join(addon, words[1]))
		case "COPY":
			check.Must(t, os.Rename(filepath.Join(addon, words[2]), filepath.Join(root, words[3])))
		case "CMD":
			check.Must(t, json.Unmarshal([]byte(strings.TrimPrefix(line, "CMD")), &start))
		}
	}
	options, err := json.Marshal(manifest.Options)
	check.Must(t, err, os.Mkdir(filepath.Join(root, "data"), 0o755), os.WriteFile(filepath.Join(root, "data/options.json"), options, 0o600))

	s := newSupervisor(t)
	running := launch(t, confined(t, root, 0, addonVariables, append(start, "--supervisor", s.url)...))
	s.broker.listen().hears("desk/availability", "online")
	s.broker.send("oledbot/desk/text", "Home")
	shows(t, screenOf(running, "desk"), "ssd1306-128x64", "Home")
}
