package main

import (
	"fmt"
	"log"
	"path/filepath"

	"github.com/google/go-containerregistry/pkg/authn"
	"github.com/google/go-containerregistry/pkg/name"
	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/empty"
	"github.com/google/go-containerregistry/pkg/v1/mutate"
	"github.com/google/go-containerregistry/pkg/v1/remote"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
	"github.com/google/go-containerregistry/pkg/v1/types"
)

// publish reads every image before it sends one, and moves "latest" only when both kinds have arrived.
func publish(dist, repository, version string, login authn.Authenticator) error {
	daemon, err := combine(dist, "oledbot", version, "amd64", "arm64", "armv6")
	if err != nil {
		return err
	}
	addon, err := combine(dist, "oledbot-addon", version, "amd64", "arm64")
	if err != nil {
		return err
	}
	for _, upload := range []struct {
		address string
		index   v1.ImageIndex
	}{
		{repository + ":" + version, daemon},
		{repository + "-addon:" + version, addon},
		{repository + ":latest", daemon},
		{repository + "-addon:latest", addon},
	} {
		// Strict, so that an address with no registry does not mean Docker Hub.
		tag, err := name.NewTag(upload.address, name.StrictValidation)
		if err == nil {
			err = remote.WriteIndex(tag, upload.index, remote.WithAuth(login))
		}
		if err != nil {
			return fmt.Errorf("publishing %s: %w", upload.address, err)
		}
		log.Print("published ", tag)
	}
	return nil
}

// combine makes one multi-architecture image of those that .ci/package wrote.
func combine(dist, kind, version string, targets ...string) (v1.ImageIndex, error) {
	index := mutate.IndexMediaType(empty.Index, types.DockerManifestList)
	for _, target := range targets {
		path := filepath.Join(dist, kind+"-image-"+target+".tar")
		image, err := tarball.ImageFromPath(path, nil)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		settings, err := image.ConfigFile()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if built := settings.Config.Labels[versionLabel]; built != version {
			return nil, fmt.Errorf("%s is version %s, not %s", path, built, version)
		}
		index = mutate.AppendManifests(index, mutate.IndexAddendum{Add: image, Descriptor: v1.Descriptor{Platform: settings.Platform()}})
	}
	return index, nil
}
