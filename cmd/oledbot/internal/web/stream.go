package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/daemon"
	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/address"
)

const (
	frameTime = 50 * time.Millisecond
	beatEvery = 2 * time.Second // lets the page tell a dead connection from a quiet one
)

// hello starts a stream. It holds no credentials.
type hello struct {
	Prefix   string   `json:"prefix"`
	Scheme   string   `json:"scheme"`
	Host     string   `json:"host"`
	Port     string   `json:"port"`
	Login    bool     `json:"login"`
	NoBroker bool     `json:"noBroker"`
	Token    bool     `json:"token"` // whether a program needs one to post
	Displays []string `json:"displays"`
	Icons    []string `json:"icons"`
	Faces    []string `json:"faces"`
}

type glass struct {
	Name   string `json:"name"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Levels string `json:"levels"` // a hex digit for each pixel

	Brightness float64 `json:"brightness"` // of white, up to 1
	TopBand    int     `json:"topBand"`    // yellow rows
	BottomBand int     `json:"bottomBand"`
}

type state struct {
	Name        string `json:"name"`
	Panel       string `json:"panel"`
	Simulated   bool   `json:"simulated"`
	Unplugged   bool   `json:"unplugged"`
	Contrast    byte   `json:"contrast"`
	ContrastNow byte   `json:"contrastNow"` // lower than Contrast while the scene dims
	DeepDim     bool   `json:"deepDim"`
	Sleep       bool   `json:"sleep"`
	Invert      bool   `json:"invert"`
	Resets      int    `json:"resets"`
	BusErrors   int    `json:"busErrors"`
	PanelError  string `json:"panelError"`
	BrokerError string `json:"brokerError"`
	Refusal     string `json:"refusal"`
	Warning     string `json:"warning"`
	BusBytes    int    `json:"busBytes"`
	SentBytes   int64  `json:"sentBytes"`
	FullBytes   int64  `json:"fullBytes"`
}

func (s *Server) hello() hello {
	h := hello{Prefix: s.mqtt.Prefix, Login: s.mqtt.Username != "", NoBroker: s.mqtt.Broker == "none", Token: s.hasToken, Faces: render.Faces()}
	if broker, err := url.Parse(address.WithScheme(s.mqtt.Broker)); err == nil {
		h.Scheme, h.Host, h.Port, h.Login = broker.Scheme, broker.Hostname(), broker.Port(), h.Login || broker.User != nil
	}
	for _, display := range s.displays {
		h.Displays = append(h.Displays, display.Name)
	}
	for _, names := range render.Icons() {
		h.Icons = append(h.Icons, names...)
	}
	return h
}

func glassOf(d *daemon.Display) glass {
	picture := d.Look()
	for i, level := range picture.Pix {
		picture.Pix[i] = "0123456789abcdef"[level>>4]
	}
	top, bottom := d.Bands()
	return glass{d.Name, picture.Rect.Dx(), picture.Rect.Dy(), string(picture.Pix), d.Brightness(), top, bottom}
}

func stateOf(d *daemon.Display) state {
	text := func(err error) string {
		if err == nil {
			return ""
		}
		return err.Error()
	}
	status, bridge := d.Bridge.Scene().Status(), d.Bridge.Status()
	known := d.OLED.Panel()
	chip := strings.ToUpper(string(known.Controller))
	if known.Name == "auto" {
		chip = known.Part // it names both chips, as neither has been found yet
	}
	s := state{
		Name: d.Name, Panel: fmt.Sprintf("%s, %dx%d, %s", chip, d.Panel.Width, d.Panel.Height, strings.ToUpper(string(d.Wiring.Bus))),
		Simulated: d.Glass != nil, Unplugged: d.Unplugged(), Contrast: status.Contrast, Sleep: status.Asleep, Invert: status.Inverted,
		ContrastNow: d.OLED.Status().Contrast, DeepDim: d.OLED.DeepDimStep() > 0,
		Resets: status.Resets, BusErrors: status.BusErrors,
		PanelError: text(status.Err), BrokerError: text(bridge.Err), Refusal: text(bridge.Refusal), Warning: text(bridge.Warning),
	}
	if d.Glass != nil {
		pixelsPerByte := 8
		if d.OLED.Screen().Grey {
			pixelsPerByte = 2
		}
		s.BusBytes, s.SentBytes = d.Glass.Traffic().Bytes, status.UpdateBytes
		s.FullBytes = status.Updates * int64(d.Panel.Width*d.Panel.Height/pixelsPerByte)
	}
	return s
}

func appendEvent[T hello | glass | state | bool](to *bytes.Buffer, name string, data T) {
	fmt.Fprintf(to, "event: %s\ndata: ", name)
	_ = json.NewEncoder(to).Encode(data) // these types always encode
	to.WriteByte('\n')
}

// stream sends each change as a server-sent event. It polls, because a fault changes simulated glass with no notice.
func (s *Server) stream(w http.ResponseWriter, r *http.Request) {
	select {
	case s.streams <- struct{}{}:
		defer func() { <-s.streams }()
	default:
		http.Error(w, "too many pages are open", http.StatusServiceUnavailable)
		return
	}
	w.Header().Set("Content-Type", "text/event-stream")
	control := http.NewResponseController(w)
	glasses, states := make([]glass, len(s.displays)), make([]state, len(s.displays))
	var events bytes.Buffer
	appendEvent(&events, "hello", s.hello())
	if control.SetReadDeadline(time.Time{}) != nil {
		return
	}
	for frames, beats := time.Tick(frameTime), time.Tick(beatEvery); ; {
		for i, display := range s.displays {
			if now := glassOf(display); now != glasses[i] {
				glasses[i] = now
				appendEvent(&events, "glass", now)
			}
			if now := stateOf(display); now != states[i] {
				states[i] = now
				appendEvent(&events, "state", now)
			}
		}
		if control.SetWriteDeadline(time.Now().Add(requestTimeout)) != nil {
			return
		}
		if _, err := events.WriteTo(w); err != nil || control.Flush() != nil {
			return
		}
		select {
		case <-r.Context().Done():
			return
		case <-beats:
			appendEvent(&events, "beat", true)
		case <-frames:
		}
	}
}
