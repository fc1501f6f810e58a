// Package integration tests oledbot through real processes and sockets. A test
// that needs Mosquitto or Chromium skips without it, unless CI is "true".
package integration
