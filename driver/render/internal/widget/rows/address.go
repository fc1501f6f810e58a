package rows

import (
	"image"
	"regexp"
	"slices"
	"strings"

	"github.com/oledbot/oledbot/driver/render/internal/text"
)

// address matches one word that is an IPv4, IPv6 or MAC address, a host name with a dot, a URL, a path or a mail address. It matches no number or time.
var address = regexp.MustCompile(`^(\d{1,3}(\.\d{1,3}){3}([:/][!-~]*)?|\[?([[:xdigit:]]*:){4}[!-~]+|\[?[[:xdigit:]:]*::[!-~]+|[A-Za-z/~][!-~]*[./@][A-Za-z][!-~]*|[a-z]+://[!-~]+)$`)

func isAddress(s string) bool { return address.MatchString(strings.TrimSpace(s)) }

// breakAddresses gives more rows to each address that would scroll, as nobody can copy one while it moves.
func (l *rowLayout) breakAddresses(size, leastPitch int) {
	if !slices.ContainsFunc(l.rows, func(r row) bool { return r.isText() && isAddress(r.labelSource) }) {
		return
	}
	t, atOnce := l.measureRows(size, l.Area.Dy()/len(l.rows)), l.WithSpareRow(l.Area).Dy()/leastPitch
	broken := l.withAddressesBroken(t, atOnce)
	if len(broken) > atOnce {
		t.width -= l.moreMarkWidth()
		broken = l.withAddressesBroken(t, atOnce)
	}
	l.rows = broken
}

func (l *rowLayout) withAddressesBroken(t table, mostLines int) []row {
	rows := make([]row, 0, len(l.rows))
	for _, r := range l.rows {
		if lines := l.breakAddress(t, r); len(lines) > 1 && len(lines) <= mostLines {
			lines[0].rowIcon, lines[0].linesAfter = r.rowIcon, len(lines)-1
			rows = append(rows, lines...)
		} else {
			rows = append(rows, r)
		}
	}
	return rows
}

// breakAddress returns a row's lines, or none if it is best left as it is. A value gets no more rows, as it must not move the others.
func (l *rowLayout) breakAddress(t table, r row) (lines []row) {
	room := t.width - t.indent(r)
	if !r.isText() || !isAddress(r.labelSource) || l.Setter.Width(r.label, t.size) <= room {
		return nil
	}
	pieces := l.cutAtJoints(strings.TrimSpace(r.labelSource), t.size, room)
	if len(pieces)*t.leastPitch() <= t.pitch {
		return nil // it wraps within its own slot
	}
	for _, piece := range pieces {
		lines = append(lines, row{label: piece, grown: piece, fixedSize: t.size})
	}
	return lines
}

// cutAtJoints cuts an address after its dots and the like. It returns nothing if a part between two of them is too wide.
func (l *rowLayout) cutAtJoints(source string, size, width int) (pieces []text.Text) {
	for source != "" {
		end := 0
		for next := 1; next <= len(source); next++ {
			if next < len(source) && !strings.ContainsRune(".:/@-_?&=", rune(source[next-1])) {
				continue
			}
			if l.Setter.Width(text.Parse(source[:next]), size) > width {
				break
			}
			end = next
		}
		if end == 0 {
			return nil
		}
		// Four parts are easiest to read as two and two.
		if parts := strings.SplitAfter(source, "."); len(parts) == 4 && len(pieces) == 0 && l.Setter.Width(text.Parse(parts[2]+parts[3]), size) <= width {
			end = min(end, len(parts[0]+parts[1]))
		}
		pieces, source = append(pieces, text.Parse(source[:end])), source[end:]
	}
	return pieces
}

// drawWrappedAddress wraps a value that would scroll within the room beside its label, and reports whether it fits there.
func (p rowPainter) drawWrappedAddress(size int, label, room image.Rectangle) bool {
	if p.row.hasGauge() || !isAddress(p.row.valueSource) || p.Setter.Width(p.row.value, size) <= p.slot.Dx() {
		return false
	}
	wrapped := p.Setter.Fit(p.row.value, []int{size}, room.Size())
	if wrapped == nil {
		return false
	}
	p.drawBesideValue(label, image.Rectangle{})
	wrapped.Draw(p.Within(room), max(min(p.baseline()-wrapped.Above, room.Max.Y-wrapped.Height()), room.Min.Y), text.Right)
	return true
}
