package addon

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"time"
)

const (
	answerTime = 5 * time.Second
	maxAnswer  = 1 << 20
)

var errRefused = errors.New("the Supervisor refuses to answer: install the add-on again")

// supervisor is the URL of the Supervisor's API.
type supervisor string

// pageURL is the address of the add-on's ingress page, in the form that a device's link takes.
func (s supervisor) pageURL(ctx context.Context) (string, error) {
	self, err := ask[struct{ Slug string }](ctx, s, "/addons/self/info")
	if err != nil {
		return "", err
	}
	if self.Slug == "" {
		return "", errors.New("the Supervisor does not name the add-on")
	}
	// The page moved in Home Assistant 2026.2. A version that cannot be read, such as "dev", is taken for a new one.
	system, err := ask[struct{ HomeAssistant string }](ctx, s, "/info")
	if err != nil {
		return "", err
	}
	var year, month int
	if _, err := fmt.Sscanf(system.HomeAssistant, "%d.%d", &year, &month); err == nil && (year < 2026 || year == 2026 && month < 2) {
		return "homeassistant://hassio/ingress/" + self.Slug, nil
	}
	return "homeassistant://app/" + self.Slug, nil
}

func ask[Data any](ctx context.Context, s supervisor, path string) (data Data, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, strings.TrimSuffix(string(s), "/")+path, nil)
	if err != nil {
		return data, err
	}
	request.Header.Set("Authorization", "Bearer "+os.Getenv("SUPERVISOR_TOKEN"))
	// A transport of its own takes no proxy from the environment, which would see the token.
	client := http.Client{Timeout: answerTime, Transport: &http.Transport{DisableKeepAlives: true}}
	reply, err := client.Do(request)
	if err != nil {
		return data, err
	}
	defer reply.Body.Close()
	if reply.StatusCode == http.StatusUnauthorized || reply.StatusCode == http.StatusForbidden {
		return data, errRefused
	}
	var answer struct {
		Message string
		Data    Data
	}
	if err := json.NewDecoder(io.LimitReader(reply.Body, maxAnswer)).Decode(&answer); err != nil || reply.StatusCode != http.StatusOK {
		return data, fmt.Errorf("the Supervisor gave no usable answer: %s", strings.TrimSpace(reply.Status+" "+answer.Message))
	}
	return answer.Data, nil
}
