package lenient

import "strings"

// The words by which senders say whether they are there, in lower case. A page knows them without being told.
var (
	OnlineWords  = strings.Fields("online connected ready true on 1")
	OfflineWords = strings.Fields("offline disconnected lost false off 0")
)

// SameWord compares two texts as [Word] gives them, or as numbers if both are.
func SameWord(a, b string) bool {
	x, errX := Number(a)
	y, errY := Number(b)
	return Word(a) == Word(b) || errX == nil && errY == nil && x == y
}
