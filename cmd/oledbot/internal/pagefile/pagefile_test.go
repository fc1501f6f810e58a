package pagefile_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/pagefile"
	"github.com/oledbot/oledbot/config"
	"github.com/oledbot/oledbot/internal/check"
)

const page = "id: a\nrows:\n  - {topic: t}\n"

func write(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "oledbot.yaml")
	check.Must(t, os.WriteFile(path, []byte(text), 0o640))
	return path
}

func holds(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds\n%s\nand should hold\n%s (%v)", got, want, err)
	}
	if strays, _ := filepath.Glob(filepath.Join(filepath.Dir(path), ".*")); len(strays) > 0 {
		t.Errorf("left %s behind", strays)
	}
}

func accept(string) error { return nil }

// In each case, what is between « and » is to be added.
var layouts = []string{
	"displays:\n  - panel: n069 # mine\n    pages:\n      - text: x\n        # idle: true\n«      - id: a\n        rows:\n          - {topic: t}\n»      # - text: y\n\n  - panel: zjy004\n",
	"displays:\n- panel: n069\n  # rotation: 180\n«  pages:\n  - id: a\n    rows:\n      - {topic: t}\n»\n# The board\nboard: {platform: sim}\n",
	"---\nDisplays:\n    -   panel: n069\n        Pages:  # none yet\n«            - id: a\n              rows:\n                - {topic: t}\n»        name: desk\n...\n",
	"displays:\n  - pages:\n    - text: |\n        one\n\n        # two\n«    - id: a\n      rows:\n        - {topic: t}\n»    panel: n069\n",
	"displays:\n  - panel: n069«\n    pages:\n      - id: a\n        rows:\n          - {topic: t}\n»",
	"displays:\n  - pages: [{text: ']'}«, {id: a, rows: [{topic: t}]}»] # [x]\n",
	"displays:\n  - {pages: [«{id: a, rows: [{topic: t}]}»]}\n",
	"displays:\n  - { panel: n069«, pages: [{id: a, rows: [{topic: t}]}]» }\n",
	"displays:\n  - pages: [\n      {text: x}, # one\n«      {id: a, rows: [{topic: t}]},\n»    ]\n",
	"displays:\n  - pages: [\n      {text: x}\n«      , {id: a, rows: [{topic: t}]}\n»    ]\n",
	"displays:\n  - pages:\n    - text: |\n        one«\n    - id: a\n      rows:\n        - {topic: t}\n»",
	"displays:\n  - pages: &mine\n    - &x {text: x}\n    - *x\n«    - id: a\n      rows:\n        - {topic: t}\n»# The end",
	"displays: [{panel: n069«, pages: [{id: a, rows: [{topic: t}]}]»}, {panel: zjy004}]\n",
}

func TestOnlyThePageIsAdded(t *testing.T) {
	wide := func(text string) string {
		encoded, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		check.Must(t, err)
		return encoded
	}
	windows := func(text string) string { return "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n") }
	for _, layout := range layouts {
		head, rest, _ := strings.Cut(layout, "«")
		added, tail, _ := strings.Cut(rest, "»")
		for _, saved := range []func(string) string{strings.Clone, windows, wide} {
			path := write(t, saved(head+tail))
			if err := pagefile.Add(path, 0, page, accept); err != nil {
				t.Fatalf("%q: %v", layout, err)
			}
			holds(t, path, saved(head+added+tail))
			if pages, err := pagefile.Pages(path, 0); err != nil || pages[len(pages)-1].Content[1].Value != "a" {
				t.Errorf("the page is not listed: %v", err)
			}
		}
	}
}

func TestAnEmptyListMakesWayForLines(t *testing.T) {
	for _, empty := range []string{"[]", "[ ]", "~", "null"} {
		path := write(t, "displays:\n  - pages: "+empty+" # none: []\n    panel: n069\n")
		check.Must(t, pagefile.Add(path, 0, page, accept))
		holds(t, path, "displays:\n  - pages: # none: []\n      - id: a\n        rows:\n          - {topic: t}\n    panel: n069\n")
	}
}

func TestAReadOnlyFileIsLeftEvenByRoot(t *testing.T) {
	path := write(t, config.Example())
	check.Must(t, os.Chmod(path, 0o444))
	if pagefile.Add(path, 0, page, accept) == nil {
		t.Error("added to it")
	}
	holds(t, path, config.Example())
}

func TestALinkAndTheModeStay(t *testing.T) {
	target, link := write(t, config.Example()), filepath.Join(t.TempDir(), "link.yaml")
	if err := os.Symlink(target, link); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	before, err := os.Stat(target)
	check.Must(t, err, pagefile.Add(link, 0, page, func(trial string) error {
		if filepath.Dir(trial) != filepath.Dir(link) {
			t.Error("the files that it names would not be found")
		}
		_, err := config.Load(trial, nil)
		return err
	}))
	pages, errPages := pagefile.Pages(target, 0)
	after, errStat := os.Stat(target)
	_, errLink := os.Readlink(link)
	if check.Must(t, errPages, errStat, errLink); len(pages) != 2 || after.Mode() != before.Mode() {
		t.Errorf("there are %d pages, and the mode is %v", len(pages), after.Mode())
	}
}

func TestAfterAnErrorNothingHasChanged(t *testing.T) {
	for text, verdict := range map[string]error{
		"displays:\n  - pages: &all\n      - text: x\n  - pages: *all\n": nil,
		"displays:\n  - panel: n069\n":                                   errors.New("too many pages"),
		`{"displays": [{"panel": "n069"}]}`:                              nil,
		"displays: [":                                                    nil,
		"displays: [n069]":                                               nil,
		"displays:\n  -\n":                                               nil,
	} {
		path := write(t, text)
		if pagefile.Add(path, 0, page, func(string) error { return verdict }) == nil {
			t.Errorf("added to %q", text)
		}
		holds(t, path, text)
	}
}
