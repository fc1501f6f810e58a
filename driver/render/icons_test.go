package render_test

import (
	"errors"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/oledbot/oledbot/driver/render"
	"github.com/oledbot/oledbot/internal/rig"
)

// allDiffer fails if two of the inputs give the same picture.
func allDiffer(t *testing.T, s render.Screen, inputs []string, card func(string) render.Card) {
	t.Helper()
	seen := map[string]string{}
	for _, input := range inputs {
		pixels := string(clipOf(t, s, card(input)).Still().Pix)
		if other, same := seen[pixels]; same {
			t.Errorf("%s looks like %s on %dx%d", input, other, s.Width, s.Height)
		}
		seen[pixels] = input
	}
}

func iconCard(name string) render.Card { return render.Card{Icon: name} }

func TestEachWeatherStateHasItsOwnIcon(t *testing.T) {
	states := strings.Fields("clear-night cloudy exceptional fog hail lightning lightning-rainy partlycloudy pouring rainy snowy snowy-rainy sunny windy windy-variant")
	inMDI := map[string]string{"clear-night": "weather-night", "exceptional": "alert-circle-outline", "partlycloudy": "weather-partly-cloudy"}
	for _, s := range screens[:5] {
		allDiffer(t, s, states, iconCard)
		for _, state := range states {
			want := clipOf(t, s, iconCard(state)).Still()
			rig.Same(t, clipOf(t, s, iconCard("mdi:weather-"+state)).Still(), want)
			if name := inMDI[state]; name != "" {
				rig.Same(t, clipOf(t, s, iconCard("mdi:"+name)).Still(), want)
			}
		}
	}
}

func TestAStandInKeepsTheMeaning(t *testing.T) {
	for _, states := range []string{
		"battery battery-unknown battery-alert battery-off battery-outline battery-charging-20 battery-remove",
		"lan-connect lan-disconnect", "home home-outline home-alert", "content content-save",
		"smoke-detector smoke-detector-alert smoke-detector-variant-off", "wifi wifi-off wifi-alert wifi-check wifi-remove",
		"lock lock-open-variant lock-alert-outline", "shield-home shield-lock shield-moon shield-off shield-outline",
		"water water-alert water-off water-percent", "thermometer-high thermometer-low thermometer-alert", "molecule-co molecule-co2",
	} {
		for _, s := range screens[:5] {
			allDiffer(t, s, strings.Fields(states), func(name string) render.Card { return iconCard("mdi:" + name) })
		}
	}
	for _, name := range strings.Fields("heart-broken emoticon-angry arrow-up-left car-battery door-sliding-open gauge-empty window-close fire-extinguisher cross hail") {
		if _, err := usual.Card(iconCard("mdi:" + name)); err == nil || !strings.Contains(err.Error(), "icon font") {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func TestEmojiThatDifferInColourOrWeatherDifferInShape(t *testing.T) {
	for _, size := range []int{8, 10, 12, 16, 24, 32} {
		for _, set := range []string{"🟢🔴🟡🟠🔵🟣🟤⚪⚫", "🟩🟥🟨🟧🟦🟪🟫⬜⬛", "☀⛅☁🌦🌧🌨🌩⛈🌪🌫🌬❄🌈☔\U000F0000"} {
			allDiffer(t, usual, strings.Split(set, ""), func(emoji string) render.Card { return render.Card{Text: emoji, Size: size} })
		}
	}
}

func TestTheIconFontIsReadOnceAndOnlyWhenNeeded(t *testing.T) {
	reads, s := 0, usual
	s.Icons = render.NewIconFont(func() ([]byte, error) { // any font's glyphs have names
		reads++
		return goregular.TTF, nil
	})
	if clipOf(t, s, render.Card{Icon: "lock", Text: "Hi 🔒"}); reads != 0 {
		t.Error("a built-in icon read the font")
	}
	allDiffer(t, s, []string{"mdi:ampersand", "Percent", "mdi:question", "question", "mdi:lock"}, iconCard)
	if _, err := s.Card(iconCard("mdi:ampersnd")); reads != 1 || err == nil || !strings.Contains(err.Error(), `"ampersand"`) {
		t.Errorf("got %v after %d reads", err, reads)
	}
}

func TestABadIconFontCostsOnlyItsOwnIcons(t *testing.T) {
	for want, read := range map[string]func() ([]byte, error){
		"disk is gone": func() ([]byte, error) { return nil, errors.New("the disk is gone") },
		"not a TTF":    func() ([]byte, error) { return goregular.TTF[:999], nil },
		"no file":      nil,
	} {
		s := usual
		s.Icons = render.NewIconFont(read)
		rig.Same(t, clipOf(t, s, iconCard("mdi:lock")).Still(), clipOf(t, usual, iconCard("lock")).Still())
		if _, err := s.Card(iconCard("mdi:kettle")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnIconsMarkHasAStemAndADotAtEverySmallSize(t *testing.T) {
	for _, name := range []string{"alert", "alert-circle", "information"} {
		for height := 8; height <= 24; height++ {
			for _, card := range []render.Card{{Icon: name}, {Rows: []render.Row{{Icon: name}}}} {
				picture := clipOf(t, render.Screen{Width: 64, Height: height}, card).Still()
				ink, holes := rig.Ink(picture), 0
				for x, y := (ink.Min.X+ink.Max.X)/2, ink.Min.Y; y < ink.Max.Y-1; y++ {
					if picture.GrayAt(x, y).Y > picture.GrayAt(x, y+1).Y {
						holes++
					}
				}
				if holes != 2 {
					t.Errorf("%s in %d pixels has %d holes:%s", name, height, holes, sketch(picture))
				}
			}
		}
	}
}
