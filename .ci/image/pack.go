package main

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/google/go-containerregistry/pkg/name"
	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/empty"
	"github.com/google/go-containerregistry/pkg/v1/mutate"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
)

const versionLabel = "org.opencontainers.image.version"

func daemonSettings(version string) v1.Config {
	return v1.Config{
		Entrypoint: []string{"/usr/bin/oledbot"},
		Cmd:        []string{"run"},
		User:       "65532:65532",
		WorkingDir: "/",
		// /dev/shm can be written even in a read-only container.
		Env: []string{"PATH=/usr/bin", "HEALTH_SOCKET=/dev/shm/oledbot.sock"},
		Healthcheck: &v1.HealthConfig{
			Test:     []string{"CMD", "/usr/bin/oledbot", "health"},
			Interval: 30 * time.Second, Timeout: 25 * time.Second, StartPeriod: 30 * time.Second, Retries: 3,
		},
		Labels: labels(version),
	}
}

// The Supervisor overrides neither the user nor the command. Only root may read its options and open its devices.
// It checks health itself, by the watchdog in the add-on's config.yaml.
func addonSettings(version, architecture string) v1.Config {
	if architecture == "arm64" {
		architecture = "aarch64"
	}
	all := labels(version)
	all["io.hass.type"], all["io.hass.name"] = "addon", "oledbot"
	all["io.hass.version"], all["io.hass.arch"] = version, architecture
	return v1.Config{
		Cmd: []string{"/usr/bin/oledbot", "addon"}, User: "0:0", WorkingDir: "/", Env: []string{"PATH=/usr/bin"}, Labels: all,
	}
}

func labels(version string) map[string]string {
	return map[string]string{
		"org.opencontainers.image.title":    "oledbot",
		versionLabel:                        version,
		"org.opencontainers.image.licenses": "Apache-2.0",
	}
}

func pack(kind, root, platformName, version, out string) error {
	platform, errPlatform := v1.ParsePlatform(platformName)
	files, errFiles := archive(os.DirFS(root))
	if err := errors.Join(errPlatform, errFiles); err != nil {
		return err
	}
	var settings v1.Config
	switch kind {
	case "oledbot":
		settings = daemonSettings(version)
	case "oledbot-addon":
		settings = addonSettings(version, platform.Architecture)
	default:
		return fmt.Errorf("there is no image %s: name oledbot or oledbot-addon", kind)
	}
	layer, err := tarball.LayerFromOpener(func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(files)), nil },
		tarball.WithCompressedCaching)
	if err != nil {
		return err
	}
	image, err := mutate.ConfigFile(empty.Image, &v1.ConfigFile{
		OS: platform.OS, Architecture: platform.Architecture, Variant: platform.Variant,
		Created: v1.Time{Time: time.Now()}, RootFS: v1.RootFS{Type: "layers"}, Config: settings,
	})
	if err == nil {
		image, err = mutate.AppendLayers(image, layer)
	}
	if err != nil {
		return err
	}
	tag, err := name.NewTag(kind + ":latest")
	if err != nil {
		return err
	}
	return tarball.WriteToFile(out, tag, image)
}

// archive gives every file to root, whoever builds it.
func archive(root fs.FS) ([]byte, error) {
	var files bytes.Buffer
	writer := tar.NewWriter(&files)
	err := fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		header, err := tar.FileInfoHeader(info, "")
		if err != nil {
			return err
		}
		header.Name, header.Uid, header.Gid, header.Uname, header.Gname = path, 0, 0, "", ""
		if err := writer.WriteHeader(header); err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(root, path)
		if err == nil {
			_, err = writer.Write(content)
		}
		return err
	})
	err = errors.Join(err, writer.Close())
	return files.Bytes(), err
}
