// Command image builds and publishes the container images, with no engine. It is a module of
// its own, so that the library does not depend on what it uses.
//
//	image furnish ROOT ZONEINFO.ZIP            add CA certificates and time zones to a folder
//	image pack KIND ROOT PLATFORM VERSION OUT  write the folder as oledbot or oledbot-addon, for `docker load`
//	image publish DIST REPOSITORY VERSION      send a folder's images to REPOSITORY and REPOSITORY-addon
//
// It publishes as REGISTRY_USER, with REGISTRY_PASSWORD.
package main

import (
	"log"
	"os"

	"github.com/google/go-containerregistry/pkg/authn"
)

func main() {
	log.SetFlags(0)
	var err error
	switch args := os.Args[1:]; {
	case len(args) == 3 && args[0] == "furnish":
		err = furnish(args[1], args[2])
	case len(args) == 6 && args[0] == "pack":
		err = pack(args[1], args[2], args[3], args[4], args[5])
	case len(args) == 4 && args[0] == "publish":
		err = publish(args[1], args[2], args[3], &authn.Basic{Username: os.Getenv("REGISTRY_USER"), Password: os.Getenv("REGISTRY_PASSWORD")})
	default:
		log.Fatal("usage: image furnish ROOT ZONEINFO.ZIP | image pack KIND ROOT PLATFORM VERSION OUT | image publish DIST REPOSITORY VERSION")
	}
	if err != nil {
		log.Fatal("image: ", err)
	}
}
