package scene_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/oledbot/oledbot/driver/scene"
	"github.com/oledbot/oledbot/internal/clock"
	"github.com/oledbot/oledbot/internal/formula"
)

// pageCase is a template, the messages that it gets in turn, and what the glass must say then.
type pageCase struct{ template, messages, want string }

func tryPages(t *testing.T, cases []pageCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.template+" "+c.messages, func(t *testing.T) {
			onStage(t, func(s *stage) {
				for message := range strings.SplitSeq(c.messages, " THEN ") {
					_, err := s.FeedFrom("s", "s", []byte(message))
					s.must(err)
				}
				s.after(0, text(c.want))
			}, scene.WithLivePage(scene.LivePage{ID: "p", Source: "s", Text: c.template}))
		})
	}
}

func TestAValuePrintsAsItWasWritten(t *testing.T) {
	tryPages(t, []pageCase{
		{`{{ . }}`, `2024.10`, "2024.10"}, {`{{ . }}`, `4523E021`, "4523E021"}, {`{{ . }}`, `007`, "007"}, {`{{ . }}`, `"hi"`, "hi"},
		{`{{ . }}`, `[OK] up`, "[OK] up"}, {`{{ . }}`, `{"a": 1}`, `{"a": 1}`}, {`{{ . }}`, `-0.0`, "0.0"}, {`{{ . }}`, "21\xb0C", "21°C"},
		{`{{ .id }}`, `{"id":9007199254740993}`, "9007199254740993"}, {`{{ .v }}`, `{"v":21.50}`, "21.50"}, {`{{ .v }}`, `{"v":"1e3"}`, "1e3"},
		{`{{ .tempv.value }}`, `{"tempv":{"value":5e+01}}`, "50"}, {`{{ .v }}`, `{"v":1.5E-7}`, "0.00000015"}, {`{{ .v }}`, `{"v":-0}`, "0"},
		{`{{ .t }}°`, "{\"t\":21.5}\x00", "21.5°"}, {`{{ .t }}°`, `{'t': 21.5, 'ok': True}`, "21.5°"},
		{`{{ .A.Temperature }}°`, `{"A":{"Temperature":17.1},"B":{"Temperature":nan}}`, "17.1°"},
	})
}

func TestPrintfTakesAnyNumberVerb(t *testing.T) {
	tryPages(t, []pageCase{
		{`{{ printf "%d" .battery }}%`, `{"battery":87}`, "87%"}, {`{{ printf "%.1f" .t }}°`, `{"t":"21.46"}`, "21.5°"},
		{`{{ printf "%03d %X %b" . . . }}`, `10`, "010 A 1010"}, {`{{ printf "%d" . }}`, `21.7`, "22"}, {`{{ printf "%.0f" . }}`, `-0.3`, "0"},
		{`{{ printf "%d %.0f" . . }}`, `9007199254740993`, "9007199254740993 9007199254740993"}, {`{{ printf "%s/%v" . . }}`, `2.50`, "2.50/2.50"},
		{`{{ printf "%d% damp" . }}`, `70`, "70% damp"}, {`{{ printf "%d%" . }}`, `70`, "70%"}, {`{{ printf "%d %d" . }}`, `1`, "1 --"},
		{`{{ printf "%d" . 2 }}`, `1`, "1"}, {`{{ printf "%f" . }}`, `soon`, "--"}, {`{{ printf "%[2]d%[1]s" "a" . }}`, `1`, "1a"},
		{`{{ printf "%.1f° %d%%" .t .h }}`, `{"t":null,"h":40}`, "--° 40%"}, {`{{ .t | round 2 | printf "%.*f" 1 }}`, `{"t":1.234}`, "1.2"},
	})
}

func TestWhatIsUnknownIsNeverShownAsAValue(t *testing.T) {
	const frost, contact = `{{ if lt . 3 }}FROST{{ else }}ok{{ end }}`, `{"contact":true} THEN {"contact":null}`
	tryPages(t, []pageCase{
		{frost, `12 THEN nan`, "--"}, {frost, `12 THEN -nan`, "--"}, {frost, `12 THEN None`, "--"}, {frost, `12 THEN error`, "--"}, {frost, ` 2.5`, "FROST"},
		{`{{ . | round 1 }}°`, `21.46 THEN nan`, "--°"}, {`{{ . | round 0 }}%`, `55 THEN unavailable`, "--%"},
		{`{{ .t }}°`, `{"t":1} THEN {"t":inf}`, "--°"}, {`{{ .t }}°`, `{"t":1} THEN unavailable`, "--°"}, {`{{ . }}`, `unavailable`, "unavailable"},
		{`{{ .temperature | round 1 }}°{{ if gt .humidity 70 }} damp{{ end }}`, `{"temperature":25.8,"humidity":null}`, "25.8°"},
		{`{{ if .contact }}Closed{{ else }}OPEN{{ end }}`, contact, "OPEN"}, {`{{ if .contact }}Closed{{ else }}OPEN{{ end }}`, `{"battery":3}`, "--"},
		{`{{ .contact | pick "true" "Closed" "false" "OPEN" }}`, contact, "--"}, {`{{ if not (gt .a 1) }}low{{ else }}high{{ end }}`, `{"a":null}`, "--"},
		{`{{ if eq .s "ON" }}on{{ else }}off{{ end }}`, `{"s":null}`, "--"}, {`{{ if ne . 0 }}on{{ else }}off{{ end }}`, `unknown`, "--"},
		{`{{ if . }}on{{ else }}off{{ end }}`, `unavailable`, "--"}, {`{{ if . }}on{{ else }}off{{ end }}`, `False`, "off"},
		{`{{ if or (gt .a 1) .b }}yes{{ else }}no{{ end }}`, `{"a":null,"b":1}`, "yes"}, {`{{ if or (gt .a 1) .b }}yes{{ else }}no{{ end }}`, `{"a":null,"b":0}`, "--"},
		{`{{ if and (gt .a 1) .b }}yes{{ else }}no{{ end }}`, `{"a":null,"b":0.0}`, "no"}, {`{{ if eq .a nil }}none{{ end }}`, `{"a":null}`, "none"},
		{`{{ .w | div 1000 | round 1 | default "off" }}`, `{"w":"unknown"}`, "off"}, {`{{ div .by .w }} {{ index .l 5 }}`, `{"w":1,"by":0,"l":[1]}`, "-- --"},
	})
}

func TestAKeyThatAMessageLacksKeepsItsValue(t *testing.T) {
	tryPages(t, []pageCase{
		{`{{ if index .params "switch:0" "output" }}ON{{ else }}OFF{{ end }}`, `{"params":{"switch:0":{"output":true}}} THEN {"params":{"switch:0":{"apower":9.5}}}`, "ON"},
		{`{{ .apower }} W {{ .voltage }} V`, `{"apower":5,"voltage":230} THEN {"apower":1500}`, "1500 W 230 V"},
		{`{{ has "a" }} {{ has "b" "c" }}`, `{"a":1} THEN {"b":{"c":null}}`, "false true"},
		{`{{ range $name, $_ := .alarms }}{{ $name }}{{ end }}`, `{"alarms":{"fire":1}} THEN {"alarms":{"door":1}}`, "door"},
		{`{{ .a }} {{ .b }}`, `{"a":1,"b":2} THEN  THEN {"b":3}`, "-- 3"},
	})
}

func TestFunctions(t *testing.T) {
	at := time.Date(1999, 12, 31, 23, 36, 0, 0, time.UTC) // 24 minutes before the fake clock starts
	local := at.Local().Format("15:04")
	tryPages(t, []pageCase{
		{`{{ .t | round }}`, `{"t":21.46}`, "21"}, {`{{ . | round 0 }}°`, `-0.3`, "0°"}, {`{{ round . }}`, `2.5`, "3"}, {`{{ . | round 1 }}`, ` 6.3`, "6.3"},
		{`{{ .amps | round 1 }} A`, `{"amps":"12.0"} THEN {"amps":" 6.3"}`, "6.3 A"},
		{`{{ . | add 0.2 }} {{ . | sub 1 }} {{ . | mul 3 }} {{ . | div 4 }}`, `0.1`, "0.3 -0.9 0.3 0.025"},
		{`{{ . | pick 0 "Idle" "1" "Busy" }}`, `1.0`, "Busy"}, {`{{ eq . "2024.1" }} {{ eq . 2024.1 }}`, `2024.10`, "false true"},
		{`{{ clock . }}`, `1999-12-31T23:36:00Z`, local}, {`{{ clock . }}`, `2000-01-01 01:36:00.000+0200`, local}, {`{{ clock . }}`, `1999-12-31T08:15:00`, "08:15"},
		{`{{ clock . }}`, `2000/01/01 01:36:00 +0200`, local}, {`{{ clock . }}`, `1999-12-31 23:36:00 UTC`, local}, {`{{ clock . }}`, `01/02/2000 10:00`, "--"},
		{`{{ clock . }}`, `2000-01-01T01:36:00 +02:00`, local}, {`{{ clock . }}`, `2000-01-01T10:00/11:00`, "--"}, {`{{ clock . }}`, `2000-01-01 10:00 - 11:00`, "--"},
		{`{{ clock . }}`, fmt.Sprint(at.Unix()), local}, {`{{ . | clock "2006 15:04" }}`, fmt.Sprint(at.UnixMilli()), at.Local().Format("2006 15:04")},
		{`{{ clock . }}`, fmt.Sprint(at.UnixMicro()), local}, {`{{ clock . }}`, fmt.Sprint(at.UnixNano()), local},
		{`{{ ago . }}{{ if gt (ago .) 600 }}!{{ end }}`, fmt.Sprint(at.Unix()), "24 min!"}, {`{{ clock . }}`, `soon`, "--"},
		{`{{ range . }}{{ duration . }},{{ end }}`, `[45, 1450, 7500, 90000, "0:05:00"]`, "45 s,24 min,2 h 5 min,1 d 1 h,5 min,"},
		{`{{ define "v" }}<{{ . }}>{{ end }}{{ $n := 0 }}{{ range $i, $v := .l }}{{ if eq $i 1 }}{{ continue }}{{ else if gt $v 8 }}{{ break }}{{ end }}` +
			`{{ $n = add $v $n }}{{ end }}{{ template "v" $n }}`, `{"l":[1,2,3,9,4]}`, "<4>"},
		{`{{ with .a }}{{ .b }}{{ $.c }}{{ end }} {{ len .l }} {{ slice .s 0 2 }} {{ print 1 2 "x" }} {{ urlquery .s }} {{ or (index . "no") "n" }}`,
			`{"a":{"b":1},"c":2,"l":[1,2],"s":"éa b"}`, "12 2 éa 1 2x %C3%A9a+b n"},
	})
}

func FuzzAPageNeverShowsGosComplaints(f *testing.F) {
	f.Add(`{{ printf .f .a | round }}{{ range .l }}{{ slice . 1 }}{{ end }}`, `{"f":"%d","a":1,"l":["x",[2]]}`)
	f.Add(`{{ define "a" }}{{ template "a" . }}{{ end }}{{ template "a" . }}`, `1e399`)
	f.Add(`{{ printf "%5.2e %c %q" . . . }}{{ ago . | duration }}`, `1700000000`)
	f.Fuzz(func(t *testing.T, source, message string) {
		template, err := formula.Parse("text", source)
		value, _, _ := formula.Read([]byte(message), clock.Taken(time.Now()))
		if err != nil {
			return
		}
		shown := template.Run(formula.Input{Message: value, Now: time.Now(), Placeholder: "--"}).Text
		if strings.Contains(shown, "%!") && !strings.ContainsAny(source+message, `!\`) && !strings.Contains(source, "%c") {
			t.Errorf("the glass would show %q", shown)
		}
	})
}
