package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-containerregistry/pkg/authn"
	"github.com/google/go-containerregistry/pkg/name"
	"github.com/google/go-containerregistry/pkg/registry"
	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/remote"
	"github.com/google/go-containerregistry/pkg/v1/validate"
)

const addonFile = "cmd/oledbot/packaging/addon/config.yaml"

var (
	testLogin = &authn.Basic{Username: "maintainer", Password: "a-test-token"}
	platforms = map[string]string{"amd64": "linux/amd64", "arm64": "linux/arm64", "armv6": "linux/arm/v6"}
)

// A checkout has the real .ci/release and a registry on loopback. Stand-ins take the place of .ci/package and gh.
type checkout struct {
	t            *testing.T
	folder, host string
	requests     atomic.Int32
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func newCheckout(t *testing.T) *checkout {
	c := &checkout{t: t, folder: t.TempDir()}
	store := registry.New(registry.Logger(log.New(io.Discard, "", 0)))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		c.requests.Add(1)
		if user, password, _ := r.BasicAuth(); user != testLogin.Username || password != testLogin.Password {
			w.Header().Set("WWW-Authenticate", `Basic realm="test"`)
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		store.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	c.host = server.Listener.Addr().String()

	script, errScript := os.ReadFile("../release")
	compose, errCompose := os.ReadFile("../../cmd/oledbot/packaging/compose.yaml")
	here, errHere := os.Getwd()
	must(t, errScript, errCompose, errHere)
	c.write(".ci/release", string(script))
	c.write(".ci/package", "#!/bin/sh\ncp -r built \"$DIST\"\necho \"$VERSION\" >\"$DIST/version\"\n")
	c.write("bin/gh", "#!/bin/sh\nif [ \"$2\" = list ]; then cat latest-release; else echo \"$@\" >gh-arguments; fi\n")
	c.write("latest-release", "")
	c.write("built/compose.yaml", string(compose))
	c.write(addonFile, fmt.Sprintf("version: \"1.2.3\"\nimage: %s/some-one/oled-addon # public\n", c.host))
	must(t, os.Symlink(here, c.path(".ci/image")))
	for target := range platforms {
		c.pack("oledbot", target, "1.2.3")
	}
	c.pack("oledbot-addon", "amd64", "1.2.3")
	c.pack("oledbot-addon", "arm64", "1.2.3")
	return c
}

func (c *checkout) path(file string) string { return filepath.Join(c.folder, file) }

func (c *checkout) write(file, content string) {
	must(c.t, os.MkdirAll(filepath.Dir(c.path(file)), 0o755), os.WriteFile(c.path(file), []byte(content), 0o755))
}

func (c *checkout) read(file string) string {
	content, err := os.ReadFile(c.path(file))
	must(c.t, err)
	return string(content)
}

func (c *checkout) pack(kind, target, version string) {
	c.write("root/target", target)
	must(c.t, pack(kind, c.path("root"), platforms[target], version, c.path("built/"+kind+"-image-"+target+".tar")))
}

func (c *checkout) release(command string, variables ...string) error {
	cmd := exec.Command(c.path(".ci/release"), command)
	cmd.Env = slices.Concat(cmd.Environ(), []string{
		"PATH=" + c.path("bin") + ":" + os.Getenv("PATH"), "REGISTRY=" + c.host, "GITHUB_REPOSITORY=Some-One/OLED",
		"GITHUB_REF_NAME=v1.2.3", "GITHUB_ACTOR=" + testLogin.Username, "GH_TOKEN=" + testLogin.Password,
	}, variables)
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
}

// pull takes one platform's image from the registry, as an engine would.
func (c *checkout) pull(address, target string) v1.Config {
	tag, errTag := name.NewTag(c.host + "/" + address)
	platform, errPlatform := v1.ParsePlatform(platforms[target])
	must(c.t, errTag, errPlatform)
	image, err := remote.Image(tag, remote.WithAuth(testLogin), remote.WithPlatform(*platform))
	must(c.t, err)
	settings, err := image.ConfigFile()
	must(c.t, err, validate.Image(image))
	if !settings.Platform().Equals(*platform) {
		c.t.Errorf("%s gives %s an image for %s", address, platform, settings.Platform())
	}
	return settings.Config
}

func (c *checkout) refuses(err error, reason string) {
	c.t.Helper()
	if err == nil || !strings.Contains(err.Error(), reason) {
		c.t.Errorf("got %v, want a failure with %q", err, reason)
	}
	if _, err := os.Stat(c.path("gh-arguments")); err == nil {
		c.t.Error("the release was made")
	}
}

func TestAReleasePublishesBothImagesAndItsFiles(t *testing.T) {
	c := newCheckout(t)
	must(t, c.release("build"), c.release("publish"))
	for _, tag := range []string{"1.2.3", "latest"} {
		for target := range platforms {
			if got := c.pull("some-one/oled:"+tag, target); got.User != "65532:65532" || !slices.Equal(got.Cmd, []string{"run"}) {
				t.Errorf("the image for %s has %+v", target, got)
			}
		}
		for target, arch := range map[string]string{"amd64": "amd64", "arm64": "aarch64"} {
			got := c.pull("some-one/oled-addon:"+tag, target)
			if got.User != "0:0" || !slices.Equal(slices.Concat(got.Entrypoint, got.Cmd), []string{"/usr/bin/oledbot", "addon"}) ||
				got.Labels["io.hass.arch"] != arch || got.Labels["io.hass.version"] != "1.2.3" || got.Labels["io.hass.type"] != "addon" {
				t.Errorf("the add-on's image for %s has %+v", target, got)
			}
		}
	}
	for file, parts := range map[string][]string{
		"gh-arguments":      {"release create v1.2.3 --repo Some-One/OLED", "dist/SHA256SUMS", "dist/oledbot-image-armv6.tar"},
		"dist/SHA256SUMS":   {"  compose.yaml\n", "  oledbot-addon-image-arm64.tar\n"},
		"dist/compose.yaml": {"image: " + c.host + "/some-one/oled:latest\n    restart:"},
		"dist/version":      {"1.2.3\n"},
	} {
		for _, part := range parts {
			if got := c.read(file); !strings.Contains(got, part) {
				t.Errorf("%s lacks %q:\n%s", file, part, got)
			}
		}
	}
}

func TestAReleaseMustMatchTheAddon(t *testing.T) {
	c := newCheckout(t)
	must(t, c.release("check"), c.release("build"))
	for variable, reason := range map[string]string{
		"GITHUB_REF_NAME=v1.2.4":         `has version "1.2.3", but v1.2.4`,
		"GITHUB_REF_NAME=v1.2.30":        `needs "1.2.30"`,
		"GITHUB_REF_NAME=v1.2.3-rc1":     "not a version",
		"GITHUB_REF_NAME=1.2.3":          "not a version",
		"GITHUB_REF_NAME=main":           "not a version",
		"GITHUB_REPOSITORY=another/oled": `needs "` + c.host + `/another/oled-addon"`,
		"GITHUB_REPOSITORY=":             "OWNER/NAME",
	} {
		for _, command := range []string{"check", "build", "publish"} {
			c.refuses(c.release(command, variable), reason)
		}
	}
	c.write(addonFile, "version: 1.2.3\n")
	c.refuses(c.release("publish"), `has image ""`)
	if c.requests.Load() != 0 {
		t.Error("the registry was contacted")
	}
}

func TestTheCommittedAddonCanBeReleased(t *testing.T) {
	c := newCheckout(t)
	committed, err := os.ReadFile("../../" + addonFile)
	must(t, err)
	var version string
	var kept []string
	for line := range strings.Lines(string(committed)) {
		if value, ok := strings.CutPrefix(line, "version: "); ok {
			version = strings.Trim(value, "\"\n")
		}
		if value, ok := strings.CutPrefix(line, "image: "); ok && strings.HasSuffix(value, "-addon\n") {
			line = "image: " + c.host + "/some-one/oled-addon\n"
		}
		kept = append(kept, line)
	}
	c.write(addonFile, strings.Join(kept, ""))
	must(t, c.release("check", "GITHUB_REF_NAME=v"+version))
}

func TestNothingIsPublishedFromAWrongBuild(t *testing.T) {
	c := newCheckout(t)
	must(t, c.release("build"))
	c.write("dist/compose.yaml", "changed")
	c.refuses(c.release("publish"), "compose.yaml: FAILED")

	c.pack("oledbot-addon", "arm64", "1.2.2")
	must(t, c.release("build"))
	c.refuses(c.release("publish"), "is version 1.2.2, not 1.2.3")

	must(t, os.Remove(c.path("built/oledbot-addon-image-arm64.tar")), c.release("build"))
	c.refuses(c.release("publish"), "oledbot-addon-image-arm64.tar")
	if c.requests.Load() != 0 {
		t.Error("the registry was contacted")
	}
}

func TestNoReleaseIsMadeIfTheRegistryRefuses(t *testing.T) {
	c := newCheckout(t)
	must(t, c.release("build"))
	err := c.release("publish", "GH_TOKEN=an-expired-token")
	c.refuses(err, "401")
	if strings.Contains(fmt.Sprint(err), "an-expired-token") {
		t.Errorf("the token is in the log: %v", err)
	}
}

func TestAReleaseMustBeAboveTheLatest(t *testing.T) {
	c := newCheckout(t)
	must(t, c.release("build"))
	for _, latest := range []string{"v1.2.3", "v1.10.0"} {
		c.write("latest-release", latest+"\n")
		c.refuses(c.release("publish"), "not above the latest")
	}
	if c.requests.Load() > 0 {
		t.Error("the registry was asked")
	}
	c.write("latest-release", "v1.2.2\n")
	must(t, c.release("publish"))
}
