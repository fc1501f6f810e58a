package integration

import (
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"
	paho "github.com/eclipse/paho.mqtt.golang"
	"go.yaml.in/yaml/v3"

	"github.com/oledbot/oledbot/driver/panel"
	"github.com/oledbot/oledbot/internal/check"
)

const (
	ingressAddress = "127.0.0.2" // stands for the Supervisor's
	ingressPath    = "/api/hassio_ingress/a1b2/"
	deskOptions    = `{"name": "desk", "panel": "zjy004", "address": "0x3C", "rotation": "0"}`
)

// supervisor stands in for Home Assistant's. It offers a broker that wants a login.
type supervisor struct {
	url      string
	broker   *mosquitto
	disabled atomic.Bool
	asked    atomic.Int32 // for the broker
	core     atomic.Pointer[string]
}

func newSupervisor(t *testing.T) *supervisor {
	t.Helper()
	passwords, port := writeFile(t, "passwords", ""), freePort(t)
	expect(t, command(t, need(t, "mosquitto_passwd"), "-b", passwords, "addons", "hunter2"), 0, "")
	s := &supervisor{broker: newMosquitto(t, "listener "+port+" 127.0.0.1\npassword_file "+passwords).start()}
	s.core.Store(new("2026.10.1"))
	api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/services/mqtt" {
			s.asked.Add(1)
		}
		switch {
		case r.Header.Get("Authorization") != "Bearer t0ken":
			w.WriteHeader(http.StatusUnauthorized)
		case r.URL.Path == "/addons/self/info":
			fmt.Fprint(w, `{"result": "ok", "data": {"slug": "0a1b2c3d_oledbot"}}`)
		case r.URL.Path == "/info":
			fmt.Fprintf(w, `{"result": "ok", "data": {"homeassistant": %q}}`, *s.core.Load())
		case r.URL.Path != "/services/mqtt":
			w.WriteHeader(http.StatusNotFound)
		case s.disabled.Load():
			http.Error(w, `{"result": "error", "message": "Service not enabled"}`, http.StatusBadRequest)
		default:
			fmt.Fprintf(w, `{"result": "ok", "data": {"host": "127.0.0.1", "port": %s, "ssl": false, "username": "addons", "password": "hunter2"}}`, port)
		}
	}))
	t.Cleanup(api.Close)
	s.url = api.URL
	return s
}

// addonVariables keeps the add-on on loopback and on the simulator.
var addonVariables = []string{"SUPERVISOR_TOKEN=t0ken", "OLEDBOT_BOARD_PLATFORM=sim", "OLEDBOT_HTTP_LISTEN=0", "OLEDBOT_HTTP_PROXY=" + ingressAddress}

// addon is the add-on's command, in a folder that has the options and, unless that is empty, the user's own file.
func (s *supervisor) addon(t *testing.T, options, ownFile string, variables ...string) *exec.Cmd {
	t.Helper()
	cmd := command(t, "oledbot", "addon", "--supervisor", s.url, "--data-folder", ".", "--config-folder", ".")
	cmd.Env = slices.Concat(cmd.Env, addonVariables, variables)
	check.Must(t, os.WriteFile(filepath.Join(cmd.Dir, "options.json"), []byte(options), 0o600))
	if ownFile != "" {
		check.Must(t, os.WriteFile(filepath.Join(cmd.Dir, "oledbot.yaml"), []byte(ownFile), 0o600))
	}
	return cmd
}

// startNginx serves some locations, and returns its port.
func startNginx(t *testing.T, locations string) string {
	t.Helper()
	folder, port := t.TempDir(), freePort(t)
	settings := "daemon off; master_process off; pid pid; error_log stderr; events {}\nhttp { access_log off;\n"
	for _, kind := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		settings += kind + "_temp_path temp;\n"
	}
	settings += "server { listen 127.0.0.1:" + port + ";\n" + locations + "}}"
	launch(t, command(t, need(t, "nginx"), "-p", folder, "-e", "stderr", "-c", writeFile(t, "nginx.conf", settings)))
	check.Eventually(t, "nginx listens", func() bool {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		return err == nil && conn.Close() == nil
	})
	return port
}

func TestTheAddonsPageWorksInAFrameUnderAPath(t *testing.T) {
	t.Parallel()
	b, s := openBrowser(t), newSupervisor(t)
	addon := launch(t, s.addon(t, deskOptions, "", "OLEDBOT_HTTP_TOKEN=sesame"))
	page := pageAddress(addon)
	port := startNginx(t, fmt.Sprintf(`
		location = / { default_type text/html; return 200 '<iframe src="%s" width=1000 height=800></iframe>'; }
		location %[1]s { proxy_pass %s; proxy_bind %s; proxy_set_header Host $http_host; }`, ingressPath, page, ingressAddress))

	// Chromium takes any name under localhost for loopback.
	b.do(chromedp.Navigate("http://homeassistant.localhost:" + port))
	framed := func(selector, part string) {
		t.Helper()
		check.Eventually(t, selector+" reads "+part, func() bool {
			return strings.Contains(b.eval(fmt.Sprintf("frames[0].document.querySelector(%q)?.textContent", selector)), part)
		})
	}
	framed("#link", "Live")
	framed("[data-name=desk] .health", "Online")
	b.eval(`frames[0].document.querySelector("textarea").focus()`)
	b.do(chromedp.KeyEvent("Framed"))
	s.broker.listen().hears("desk/state", `"text":"Framed"`)
	b.screenshot("ingress")
	if strays := b.eval(`frames[0].performance.getEntriesByType("resource").map(r => r.name).filter(n => !n.includes("` + ingressPath + `"))`); strays != "" {
		t.Errorf("the page left its path for %s", strays)
	}

	direct, err := http.Get(page)
	check.Must(t, err)
	if check.Must(t, direct.Body.Close()); direct.StatusCode != http.StatusUnauthorized {
		t.Errorf("another address got status %d", direct.StatusCode)
	}
	if addon.stop(syscall.SIGTERM) != 0 || strings.Contains(addon.String(), "hunter2") || strings.Contains(addon.String(), "t0ken") {
		t.Error("a bad exit, or a secret is in the log")
	}
}

func TestThePageWorksBehindAProxyThatRewritesHost(t *testing.T) {
	t.Parallel()
	b, embedded := openBrowser(t), &mosquitto{t: t, port: freePort(t)}
	daemon := runDaemon(t, "mqtt: {broker: embedded, listen: %s}\nhttp: {listen: 0, token: sesame, host: oled.localhost}\n"+
		"board: {platform: sim}\ndisplays: [{name: desk, panel: zjy004}]", embedded.port)
	port := startNginx(t, "location /oled/ { proxy_pass "+pageAddress(daemon)+"; }")
	b.do(chromedp.Navigate("http://oled.localhost:" + port + "/oled/?token=sesame"))
	b.reads("[data-name=desk] .health", "Online")
	b.do(chromedp.SendKeys(chromedp.CSS("textarea"), "Proxied"))
	embedded.listen().hears("desk/state", `"text":"Proxied"`)
}

func TestTheAddonWaitsForTheBrokerAndTakesItsOptions(t *testing.T) {
	t.Parallel()
	s := newSupervisor(t)
	s.disabled.Store(true)
	addon := launch(t, s.addon(t, `{"name": "hall", "panel": "n069", "address": "0x3D", "rotation": "90"}`, ""))
	addon.says("start the Mosquitto broker add-on.*Service not enabled")
	s.disabled.Store(false)
	s.broker.listen().hears("hall/availability", "online")
	expect(t, command(t, need(t, "mosquitto_sub"), "-h", "127.0.0.1", "-p", s.broker.port, "-t", "homeassistant/device/#", "-C", "1"), 0, "oledbot/hall/")
	s.broker.send("oledbot/hall/text", "Up")
	s.broker.listen().hears("hall/state", `"width":16,"height":96`)

	expect(t, s.addon(t, `{"panel": "n069", "rotation": 45}`, ""), 2, "rotation")
	expect(t, s.addon(t, `{"panel": `, ""), 1, "is not JSON")
	expect(t, s.addon(t, deskOptions, "", "SUPERVISOR_TOKEN=stale"), 1, "the Supervisor refuses")
}

func TestTheAddonServesWithNoBroker(t *testing.T) {
	t.Parallel()
	s := newSupervisor(t)
	s.disabled.Store(true)
	stopped, patient := launch(t, s.addon(t, deskOptions, "")), launch(t, s.addon(t, deskOptions, ""))
	for _, addon := range []*process{stopped, patient} {
		shows(t, screenOf(addon, "desk"), "zjy004", "Waiting for an MQTT broker")
	}
	health, err := http.Get(pageAddress(stopped) + "healthz")
	check.Must(t, err)
	check.Must(t, health.Body.Close())
	if status := stopped.stop(syscall.SIGTERM); status != 0 || health.StatusCode != http.StatusOK {
		t.Errorf("the health route gave %d, and Stop %d", health.StatusCode, status)
	}
	s.disabled.Store(false)
	s.broker.listen().hears("desk/availability", "online")
	shows(t, screenOf(patient, "desk"), "zjy004", "")
}

// announced follows the devices that Home Assistant would have, and gives their messages.
func (s *supervisor) announced(t *testing.T) func(name string) string {
	t.Helper()
	var devices sync.Map
	await(t, s.broker.client().Subscribe("homeassistant/device/#", 0, func(_ paho.Client, m paho.Message) { devices.Store(m.Topic(), m.Payload()) }))
	return func(name string) string {
		message, _ := devices.LoadOrStore("homeassistant/device/oledbot_"+name+"/config", []byte(nil))
		return fmt.Sprintf("%s", message)
	}
}

func TestTheAddonsDeviceLinksToItsPageAndFollowsItsName(t *testing.T) {
	t.Parallel()
	s, data := newSupervisor(t), t.TempDir()
	device := s.announced(t)
	start := func(name string) *process {
		cmd := s.addon(t, "", "")
		cmd.Dir = data
		check.Must(t, os.WriteFile(filepath.Join(data, "options.json"), []byte(strings.Replace(deskOptions, "desk", name, 1)), 0o600))
		return launch(t, cmd)
	}
	links := func(name, page string) {
		t.Helper()
		check.Eventually(t, name+" links to "+page, func() bool { return strings.Contains(device(name), `"cu":"`+page+`/0a1b2c3d_oledbot"`) })
	}
	addon := start("desk")
	links("desk", "homeassistant://app")
	addon.stop(syscall.SIGTERM)
	check.Must(t, os.Remove(filepath.Join(data, "devices.json"))) // as the last release leaves the folder

	s.disabled.Store(true)
	addon = start("porch")
	addon.says("waiting for a broker")
	addon.stop(syscall.SIGTERM)

	s.disabled.Store(false)
	s.core.Store(new("2025.12.3"))
	addon = start("hall")
	links("hall", "homeassistant://hassio/ingress")
	check.Eventually(t, "desk is gone", func() bool { return device("desk") == "" })
	addon.stop(syscall.SIGTERM)

	addon = start("Hall")
	addon.says("removed the device.*hall")
	check.Eventually(t, "only Hall is left", func() bool { return device("hall") == "" && device("Hall") != "" })
	addon.stop(syscall.SIGTERM)

	await(t, s.broker.client().Publish("oledbot/Hall/availability", 1, true, "online")) // as another machine's display says
	if start("attic").says("another display is online.*Hall"); device("Hall") == "" {
		t.Error("another machine's device was removed")
	}
}

func TestTheAddonsOptionsReachTheDisplay(t *testing.T) {
	t.Parallel()
	s := newSupervisor(t)
	// Two nights that make a whole day, so that one of them is now.
	nights := map[string]*process{}
	for name, hours := range map[string][2]string{"am": {"00:00", "12:00"}, "pm": {"12:00", "24:00"}} {
		nights[name] = launch(t, s.addon(t, fmt.Sprintf(`{"name": %q, "panel": "auto", "rotation": "0", "device": "/dev/i2c-22", "bus_number": 1,
			"top_band": 16, "night_from": %q, "night_to": %q, "night_sleep": true}`, name, hours[0], hours[1]), ""))
	}
	for _, addon := range nights {
		addon.says("found a panel.*I2C bus 22")
	}
	s.broker.send("oledbot/all/text", "Awake", "-r")
	ear := s.broker.listen()
	ear.hears("am/state", "Awake")
	ear.hears("pm/state", "Awake")
	lit := func(name string) bool { return slices.Max(screenOf(nights[name], name)().Pix) > 0 }
	check.Eventually(t, "only one of them is lit", func() bool { return lit("am") != lit("pm") })
	launch(t, s.addon(t, `{"panel": "n069", "night_from": "", "night_to": "", "night_sleep": false}`, "")).says("connected")
	expect(t, s.addon(t, `{"panel": "n069", "night_from": "22:00"}`, ""), 1, "night_from and night_to")
	expect(t, s.addon(t, `{"panel": "n069", "device": "/dev/ttyUSB0"}`, ""), 1, "is not an I2C device")
}

func TestNoOtherFilePassesForAnAddon(t *testing.T) {
	t.Parallel()
	var found []string
	manifest := regexp.MustCompile(`^config\.(.*\.)?(yaml|yml|json)$`)
	check.Must(t, fs.WalkDir(os.DirFS(".."), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && path != "." && (entry.Name()[0] == '.' || path == "dist" || entry.Name() == "node_modules"):
			return fs.SkipDir
		case manifest.MatchString(entry.Name()):
			found = append(found, path)
		}
		return err
	}))
	if !slices.Equal(found, []string{"cmd/oledbot/packaging/addon/config.yaml"}) || !strings.Contains(readDoc(t, "repository.yaml"), "\nname: ") {
		t.Errorf("the Supervisor would find %v, or the repository has no name", found)
	}
}

func TestTheAddonTakesAWholeFile(t *testing.T) {
	t.Parallel()
	s := newSupervisor(t)
	const attic = "displays: [{name: attic, panel: zjy004, pages: [{text: Mine}]}]\n"
	own := launch(t, s.addon(t, deskOptions, attic+"mqtt: {broker: embedded, listen: 0}"))
	if shows(t, screenOf(own, "attic"), "zjy004", "Mine"); s.asked.Load() > 0 {
		t.Error("the Supervisor was asked for a broker that the file names")
	}
	launch(t, s.addon(t, deskOptions, attic+"mqtt: {broker: 'tcp://localhost:1883'}"))
	s.broker.listen().hears("attic/availability", "online")
	launch(t, s.addon(t, "{}", blocks(t, "cmd/oledbot/packaging/addon/DOCS.md", "yaml")[0]))
	s.broker.listen().hears("desk/availability", "online")
	expect(t, s.addon(t, deskOptions, "displays: ["), 2, "oledbot.yaml")
}

func TestTheAddonOffersEveryPanelThatHasI2C(t *testing.T) {
	t.Parallel()
	var manifest struct{ Schema struct{ Panel string } }
	check.Must(t, yaml.Unmarshal([]byte(readDoc(t, "cmd/oledbot/packaging/addon/config.yaml")), &manifest))
	offered := strings.Split(strings.TrimSuffix(strings.TrimPrefix(manifest.Schema.Panel, "list("), ")"), "|")
	wanted := []string{"auto"}
	for _, p := range panel.All() {
		if slices.Contains(p.Buses, panel.I2C) {
			wanted = append(wanted, p.Name)
		}
	}
	if slices.Sort(offered); !slices.Equal(offered, slices.Sorted(slices.Values(wanted))) {
		t.Errorf("the add-on offers %v, and should offer %v", offered, wanted)
	}
}
