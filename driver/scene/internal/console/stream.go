package console

import "strings"

const (
	bell   = '\a'
	escape = 0x1B
	// longestLine is more than any screen shows. Of a longer line, the end is kept.
	longestLine = 2048
)

// place is where a stream is within a terminal's escape sequence.
type place uint8

const (
	inText      place = iota
	afterEscape       // and any bytes that choose a character set
	inControl         // a colour or a cursor move
	inString          // a title or a link
)

// stream turns bytes, however they are cut up, into lines without escapes.
type stream struct {
	line     []byte
	place    place
	returned bool // after a carriage return, the next character starts the line again
}

// take reports whether a byte ends the line. That ends any escape too, so a broken one costs only its own line.
func (s *stream) take(b byte) (endsLine bool) {
	switch {
	case b == '\n':
		return true
	case b == escape:
		s.place = afterEscape
	case b == '\r':
		s.place, s.returned = inText, true
	case s.place != inText:
		s.place = s.place.after(b)
	case b == '\b':
		s.line = withoutLastCharacter(s.line)
	case b == '\t':
		s.add(' ')
	case b >= ' ' && b != 0x7F:
		s.add(b)
	}
	return false
}

func (p place) after(b byte) place {
	switch {
	case p == afterEscape && b == '[':
		return inControl
	case p == afterEscape && strings.IndexByte("]PX^_", b) >= 0:
		return inString
	case p == afterEscape && b < '0', p == inControl && b < '@', p == inString && b != bell:
		return p
	}
	return inText
}

func (s *stream) add(b byte) {
	if s.returned {
		s.line, s.returned = s.line[:0], false
	}
	if len(s.line) == 2*longestLine {
		s.line = append(s.line[:0], s.line[longestLine:]...)
	}
	s.line = append(s.line, b)
}

func (s *stream) restart() { *s = stream{line: s.line[:0]} }
