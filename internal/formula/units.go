package formula

import (
	"cmp"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"
)

// knownUnit is so many of a base unit: kW is 1000 of W.
type knownUnit struct {
	size     *big.Rat
	base     string
	prefixed bool
}

var (
	// spellings leaves out what senders write in several ways.
	spellings = strings.NewReplacer("°", "", "º", "", "℃", "C", "℉", "F", " ", "", "³", "3", "²", "2", "µ", "u", "μ", "u", "%RH", "%", "%rH", "%")
	letters   = regexp.MustCompile(`[°º]?[\pL/³℃℉]+`)

	knownUnits, properCase = listUnits()
)

// listUnits gives the units by name, and their names by the lower case of each. Where two share that, as mW and MW do, it has no name.
// Only prefixes that are in use are listed, so that MV and mhz can be read.
func listUnits() (units map[string]knownUnit, properCase map[string]string) {
	prefixes := map[string]string{"": "1", "u": "1e-6", "m": "1e-3", "c": "1e-2", "h": "1e2", "k": "1e3", "K": "1e3", "M": "1e6", "G": "1e9"}
	units, properCase = map[string]knownUnit{}, map[string]string{}
	for _, u := range []struct{ name, prefixes, size, base string }{
		{"W", "umkMG", "1", "W"}, {"Wh", "mkMG", "1", "Wh"}, {"J", "kMG", "1", "J"},
		{"VA", "kM", "1", "VA"}, {"VAh", "kM", "1", "VAh"}, {"var", "kM", "1", "var"}, {"varh", "kM", "1", "varh"},
		{"V", "umk", "1", "V"}, {"A", "umk", "1", "A"}, {"Ah", "m", "1", "Ah"}, {"Ω", "mkM", "1", "Ω"}, {"Hz", "kMG", "1", "Hz"},
		{"Pa", "hkM", "1", "Pa"}, {"bar", "mc", "1e5", "Pa"}, {"inHg", "", "3386.388640341", "Pa"}, {"psi", "", "44482216152605/6451600000", "Pa"},
		{"m", "umck", "1", "m"}, {"g", "umk", "1", "g"}, {"l", "mch", "1", "l"}, {"m3", "", "1000", "l"}, {"g/m3", "um", "1", "g/m3"},
		{"s", "um", "1", "s"}, {"min", "", "60", "s"}, {"h", "", "3600", "s"}, {"d", "", "86400", "s"},
		{"m/s", "", "1", "m/s"}, {"km/h", "", "5/18", "m/s"}, {"mph", "", "0.44704", "m/s"}, {"lx", "k", "1", "lx"}, {"lux", "k", "1", "lx"},
		// Bits do not convert to bytes, as many write kb for kB.
		{"B", "kKMG", "1", "B"}, {"b", "kKMG", "1", "b"}, {"B/s", "kKMG", "1", "B/s"}, {"b/s", "kKMG", "1", "b/s"}, {"bit/s", "kMG", "1", "b/s"},
	} {
		for _, prefix := range append(strings.Split(u.prefixes, ""), "") {
			size, _ := new(big.Rat).SetString(u.size)
			times, _ := new(big.Rat).SetString(prefixes[prefix])
			name := prefix + u.name
			units[name] = knownUnit{size.Mul(size, times), u.base, prefix != ""}
			lower := strings.ToLower(name)
			if _, shared := properCase[lower]; shared {
				name = ""
			}
			properCase[lower] = name
		}
	}
	return units, properCase
}

// findUnit takes a unit in any case, as long as that leaves no doubt.
func findUnit(name string) (u knownUnit, known bool) {
	name = spellings.Replace(name)
	if u, known = knownUnits[name]; !known {
		u, known = knownUnits[properCase[strings.ToLower(name)]]
	}
	return u, known
}

// convertUnit reports whether a factor turns a number in one unit into one in another. The factor is nil if they are the same.
func convertUnit(from, to string) (factor *big.Rat, related bool) {
	a, knownFrom := findUnit(from)
	b, knownTo := findUnit(to)
	switch {
	case from == "°" && isDegrees(to), to == "°" && isDegrees(from):
		return nil, true
	case !knownFrom || !knownTo:
		return nil, strings.EqualFold(spellings.Replace(from), spellings.Replace(to))
	case a.base != b.base || a.size.Cmp(b.size) == 0:
		return nil, a.base == b.base
	}
	return new(big.Rat).Quo(a.size, b.size), true
}

func isDegrees(unit string) bool {
	return slices.Contains([]string{"C", "F"}, strings.ToUpper(spellings.Replace(unit)))
}

func isTemperature(unit string) bool { return isDegrees(unit) || unit == "K" }

// factorTo gives what to multiply a number by, which is nil for nothing, if it was sent in one unit and is shown in another.
// scale may be nil. ok is false if the result would not be in that other unit.
func factorTo(shown, sent string, scale *big.Rat) (factor *big.Rat, ok bool) {
	if sent == "" || shown == "" {
		return scale, true
	}
	conversion, related := convertUnit(sent, shown)
	_, knownSent := findUnit(sent)
	switch {
	case scale == nil:
		return conversion, related
	case conversion != nil && isAbout(scale, conversion):
		return scale, true
	// The scale is meant for another unit than this message has, or only turns the number round, so only its sign holds.
	case (knownSent || related) && convertsInto(shown, scale), related && unsigned(scale) == "1":
		sign := big.NewRat(int64(scale.Sign()), 1)
		return new(big.Rat).Mul(sign, cmp.Or(conversion, big.NewRat(1, 1))), related
	case related: // it corrects the number
		return scale, conversion == nil
	}
	// It is taken to convert the number, which none can do between temperatures.
	return scale, !isTemperature(sent) || !isTemperature(shown)
}

// convertsInto reports whether a scale is the conversion into a unit from a larger or smaller one, as 0.01 is into hPa.
// A thousand and its like are taken to be one for any unit, known or not. A hundred turns a fraction into a percentage.
func convertsInto(unit string, scale *big.Rat) bool {
	if slices.Contains([]string{"1/1000000", "1/1000", "1000", "1000000"}, unsigned(scale)) || unit == "%" && unsigned(scale) == "100" {
		return true
	}
	to, _ := findUnit(unit)
	for _, from := range knownUnits {
		if from.base == to.base && from.size.Cmp(to.size) != 0 && isAbout(scale, new(big.Rat).Quo(from.size, to.size)) {
			return true
		}
	}
	return false
}

func unsigned(scale *big.Rat) string { return new(big.Rat).Abs(scale).RatString() }

// isAbout lets a scale be a conversion that is rounded, or that changes the sign.
func isAbout(scale, conversion *big.Rat) bool {
	ratio, _ := new(big.Rat).Quo(scale, conversion).Float64()
	return math.Abs(math.Abs(ratio)-1) < 0.05
}

// misnames returns a unit that the template prints, if that measures the same thing as one that was sent but is another.
// A template that multiplies or divides may be converting it.
func (t *Template) misnames(sent string) (printed string) {
	for _, word := range letters.FindAllString(t.literals, -1) {
		switch factor, related := convertUnit(sent, word); {
		case t.converts || related && factor == nil:
			return ""
		case related, isTemperature(sent) && isTemperature(word):
			printed = word
		}
	}
	return printed
}

// convertsTo reports whether the template seems to work out a unit, such as kW, from one with another prefix.
// One that prints both W and kW is taken to start from W.
func (t *Template) convertsTo(unit string) bool {
	u, known := findUnit(unit)
	printed := letters.FindAllString(t.literals, -1)
	if !t.converts || !t.hasThousand || !known || !slices.Contains(printed, unit) {
		return false
	}
	return u.prefixed || !slices.ContainsFunc(printed, func(word string) bool {
		factor, _ := convertUnit(unit, word)
		return factor != nil
	})
}
