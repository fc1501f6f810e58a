package compose

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/oledbot/oledbot/cmd/oledbot/internal/pagefile"
	"github.com/oledbot/oledbot/driver/scene"
)

// key is one key of a mapping, with its value as YAML. One with no value is not written.
type key struct{ name, value string }

// YAML is the page as a block mapping, with no dash before it.
func (p Page) YAML() string {
	head := []key{{"id", scalar(p.ID)}, {"title", literal(p.title)}}
	if len(p.rows) == 1 {
		return block(slices.Concat(head, p.rows[0].source(), p.rows[0].value()))
	}
	shared := p.sharedSource()
	text := block(append(head, shared...)) + "rows:\n"
	for _, r := range p.rows {
		own := slices.DeleteFunc(r.source(), func(k key) bool { return k.value == "" || slices.Contains(shared, k) })
		keys := slices.Concat([]key{{"label", literal(r.label)}}, own, r.value())
		if slices.ContainsFunc(own, func(k key) bool { return k.name == "availability" }) { // too long for one line
			text += pagefile.Item(block(keys), 2)
		} else {
			text += pagefile.Item(flow(keys)+"\n", 2)
		}
	}
	return text
}

// sharedSource is the keys that all rows have alike. A row with a topic of its own takes only stale_after from its page.
func (p Page) sharedSource() []key {
	oneTopic := !slices.ContainsFunc(p.rows, func(r row) bool { return r.Topic != p.rows[0].Topic })
	return slices.DeleteFunc(p.rows[0].source(), func(k key) bool {
		return !oneTopic && k.name != "stale_after" || slices.ContainsFunc(p.rows, func(r row) bool { return !slices.Contains(r.source(), k) })
	})
}

func (r row) source() []key {
	keys := []key{{"topic", scalar(r.Topic)}, {"availability", availability(r.Availability)}}
	if r.StaleAfter > 0 {
		keys = append(keys, key{"stale_after", duration(r.StaleAfter)}, key{"time_field", scalar(r.TimeField)})
	}
	return keys
}

func (r row) value() []key {
	var decimals, scale string
	if places := decimalsOf(r.Entity); places != nil {
		decimals = strconv.Itoa(*places)
	}
	if r.Scale != 0 {
		scale = strconv.FormatFloat(r.Scale, 'f', -1, 64)
	}
	how := []key{{"scale", scale}, {"decimals", decimals}, {"unit", scalar(oneLine(r.Unit))}, {"words", words(r.Words)}}
	field := r.Field
	if len(written(how)) == 0 {
		field = cmp.Or(field, ".") // or nothing would say that there is a value to show
	}
	return append([]key{{"icon", iconOf(r.Entity)}, {"field", scalar(field)}}, how...)
}

func availability(all scene.Availability) string {
	var items []string
	for _, p := range all {
		item := scalar(p.Source)
		if p != (scene.Presence{Source: p.Source}) {
			item = flow([]key{{"topic", item}, {"field", scalar(p.Field)}, {"online", scalar(p.Online)}, {"offline", scalar(p.Offline)}})
		}
		items = append(items, item)
	}
	if len(items) > 1 {
		return "[" + strings.Join(items, ", ") + "]"
	}
	return strings.Join(items, "")
}

// words keeps one of the values that differ only in case, as the configuration takes them for the same key.
func words(all map[string]string) string {
	const longestKey = 100 // YAML bounds a key's length
	var keys []key
	seen := map[string]bool{}
	for _, sent := range slices.Sorted(maps.Keys(all)) {
		if folded := strings.ToLower(strings.TrimSpace(sent)); !seen[folded] && len(sent) <= longestKey {
			seen[folded] = true
			keys = append(keys, key{cmp.Or(scalar(sent), `""`), cmp.Or(scalar(oneLine(all[sent])), `""`)})
		}
	}
	if len(keys) == 0 {
		return ""
	}
	return flow(keys)
}

func duration(d time.Duration) string {
	return strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(max(d, time.Second).String())
}

func written(keys []key) (pairs []string) {
	for _, k := range keys {
		if k.value != "" {
			pairs = append(pairs, k.name+": "+k.value)
		}
	}
	return pairs
}

func block(keys []key) string { return strings.Join(written(keys), "\n") + "\n" }

func flow(keys []key) string { return "{" + strings.Join(written(keys), ", ") + "}" }

// bareWord needs no quotes anywhere in YAML.
var bareWord = regexp.MustCompile(`^[\pL\d°]([\pL\pM\pN°%/._+() -]*[\pL\pM\pN°%/_+)])?$`)

// scalar keeps every character. Go's escapes are YAML's too, and leave nothing that acts on a terminal.
func scalar(text string) string {
	if text == "" || text == "." || bareWord.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(strings.ToValidUTF8(text, "\uFFFD"))
}

// literal is for the keys that take a template.
func literal(text string) string {
	return scalar(strings.ReplaceAll(oneLine(text), "{{", "{{`{{`}}"))
}

// oneLine makes a stranger's text fit to show. The joiners stay, as some scripts are spelt with them.
func oneLine(text string) string {
	const longest = 80
	letters := []rune(join(strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) || unicode.Is(unicode.Join_Control, r) {
			return r
		}
		return ' '
	}, text)))
	if len(letters) > longest {
		return string(letters[:longest-1]) + "…"
	}
	return string(letters)
}
