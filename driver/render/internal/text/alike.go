package text

import (
	"slices"
	"sort"
	"strings"
	"unicode"

	"github.com/oledbot/oledbot/driver/render/internal/typeface"
)

// alikeLabel is a label that begins like another.
type alikeLabel struct {
	letters []rune
	forks   []int // where it first differs from each of the others, in order
}

// TellApart marks the labels that begin alike, so that [Block.Shorten] keeps the parts that differ.
func TellApart(labels []Text) {
	all := make([][]rune, len(labels))
	for i, t := range labels {
		all[i] = []rune(strings.Join(t.lines, " "))
	}
	for i, own := range all {
		var forks []int
		for _, other := range all {
			shared := 0
			for shared < min(len(own), len(other)) && own[shared] == other[shared] {
				shared++
			}
			if len(own) > 0 && len(other) > 0 && shared < max(len(own), len(other)) {
				forks = append(forks, min(shared, len(own)-1))
			}
		}
		if slices.Sort(forks); len(forks) > 0 && forks[len(forks)-1] > 0 {
			labels[i].label = &alikeLabel{own, slices.Compact(forks)}
		}
	}
}

// abridgement says how much of a label to keep.
type abridgement struct {
	head    int  // letters from its start
	perFork int  // letters of each word that differs
	bare    bool // no ellipsis at the ends
}

// shortened gives up the shared words first, then the ends of those that differ, and then the ellipses.
func (a *alikeLabel) shortened(face *typeface.Face, width int) Line {
	const leastHead, leastWord = 3, 2
	count := len(a.letters)
	set := func(how abridgement) Line {
		return Parse(a.abridged(how)).wrap(face, onOneLine).Lines[0]
	}
	most := func(how func(n int) abridgement) int {
		return sort.Search(min(count, width), func(n int) bool { return set(how(n+1)).Width > width })
	}
	if head := most(func(n int) abridgement { return abridgement{head: n, perFork: count} }); head >= leastHead {
		return set(abridgement{head: head, perFork: count})
	}
	if letters := most(func(n int) abridgement { return abridgement{perFork: n} }); letters >= leastWord {
		return set(abridgement{perFork: letters})
	}
	letters := most(func(n int) abridgement { return abridgement{perFork: n, bare: true} })
	return set(abridgement{perFork: letters, bare: true})
}

func (a *alikeLabel) abridged(how abridgement) string {
	kept := make([]bool, len(a.letters))
	keep := func(from, to int) {
		for i := from; i < to || a.withinNumber(i); i++ {
			kept[i] = true
		}
	}
	keep(0, how.head)
	for _, fork := range a.forks {
		start, end := a.wordAround(fork)
		if how.perFork == 0 && !isDigit(a.letters[fork]) {
			start = fork
		}
		keep(start, max(min(start+how.perFork, end), fork+1))
	}
	var parts []string
	for start := 0; start < len(kept); {
		end := start
		// A single character takes less room than an ellipsis.
		for end < len(kept) && (kept[end] || end > start && end+1 < len(kept) && kept[end+1]) {
			end++
		}
		if end > start {
			parts = append(parts, strings.TrimSpace(string(a.letters[start:end])))
		}
		start = end + 1
	}
	if how.bare {
		return strings.Join(parts, " ")
	}
	// A word that is cut short says by itself that there is more, and has no room to say it twice.
	first := slices.Index(kept, true)
	if first > 0 && (kept[len(kept)-1] || how.perFork == len(kept) || unicode.IsLetter(a.letters[first-1])) {
		parts[0] = "…" + parts[0]
	}
	if !kept[len(kept)-1] {
		parts = append(parts, "")
	}
	return strings.Join(parts, "…")
}

// withinNumber reports whether a cut before a letter would leave a part of a number.
func (a *alikeLabel) withinNumber(i int) bool {
	at := func(i int) rune { return runeAt(a.letters, i) }
	isPoint := func(i int) bool { return (at(i) == '.' || at(i) == ',') && isDigit(at(i-1)) && isDigit(at(i+1)) }
	return isDigit(at(i)) && isDigit(at(i-1)) || isPoint(i) || isPoint(i-1)
}

// wordAround finds the word at a fork. Where much of that is shared too, as in a compound, it starts at the fork.
func (a *alikeLabel) wordAround(fork int) (start, end int) {
	const mostShared = 3
	inWord := func(i int) bool { return unicode.In(runeAt(a.letters, i), unicode.L, unicode.M, unicode.N) }
	start, end = fork, fork+1
	for inWord(start) && inWord(start-1) {
		start--
	}
	if fork-start > mostShared && fork < len(a.letters)-1 || isDigit(a.letters[fork]) {
		start = fork
	}
	for a.withinNumber(start) {
		start--
	}
	for inWord(end) {
		end++
	}
	return start, end
}
