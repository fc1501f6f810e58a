// Package plan keeps a copy of what a chip's RAM holds, and brings it to new
// content by the cheapest writes that it can find.
package plan

import (
	"slices"

	"github.com/oledbot/oledbot/driver/internal/command"
)

// Span is the cells from First up to, but without, End.
type Span struct{ First, End int }

// Len is the number of cells.
func (s Span) Len() int { return s.End - s.First }

func (s Span) holds(inner Span) bool { return s.First <= inner.First && inner.End <= s.End }

// Window is a rectangle of RAM bytes.
type Window struct{ Columns, Rows Span }

func (w Window) cells() int { return w.Columns.Len() * w.Rows.Len() }

func (w Window) holds(inner Window) bool {
	return w.Columns.holds(inner.Columns) && w.Rows.holds(inner.Rows)
}

// sharing gives w with the pointer's columns, with its rows, and with both.
func (w Window) sharing(pointer Window) [3]Window {
	return [3]Window{{pointer.Columns, w.Rows}, {w.Columns, pointer.Rows}, pointer}
}

// Link is the bus that plans are priced for and sent over.
type Link interface {
	Send(commands, data []byte) error
	Cost(commands, data int) int
}

// usualWindows is room enough that planning seldom allocates.
const usualWindows = 64

// RAM is the driver's knowledge of a chip's memory.
type RAM struct {
	set     *command.Set
	link    Link
	held    []byte
	doubted []byte // 0xFF for each byte whose content is unknown
	// pointer is the chip's window. Every window is written whole, which brings
	// the chip's pointer back to its start. An empty span is unknown.
	pointer Window

	bander         bander
	atOffset       [8][]mask
	bands, inner   []Window
	commands, data []byte
}

// New returns a RAM of which nothing is known.
func New(set *command.Set, link Link) *RAM {
	tallest, size := set.RAMRows, set.RAMColumns*set.RAMRows
	if set.Paged {
		tallest = 1
	}
	r := &RAM{
		set: set, link: link,
		held: make([]byte, size), doubted: make([]byte, size),
		bander: bander{tallest: tallest, lines: make([]mask, set.RAMRows), best: make([]int, set.RAMRows+1), start: make([]int, set.RAMRows+1)},
		bands:  make([]Window, 0, usualWindows), inner: make([]Window, 0, usualWindows),
		data: make([]byte, 0, size),
	}
	for offset := range r.atOffset {
		r.atOffset[offset] = make([]mask, set.RAMRows)
	}
	r.Doubt(Span{0, set.RAMRows})
	return r
}

// Doubt makes these rows be written again, as soon as they matter.
func (r *RAM) Doubt(rows Span) {
	for i := rows.First * r.set.RAMColumns; i < min(rows.End*r.set.RAMColumns, len(r.doubted)); i++ {
		r.doubted[i] = 0xFF
	}
	r.ForgetPointer()
}

// ForgetPointer makes the next write address itself in full.
func (r *RAM) ForgetPointer() { r.pointer = Window{} }

// Held is what was last written. It must not be changed.
func (r *RAM) Held() []byte { return r.held }

// Write sends the commands in first, and then what differs. After an error, the next Compare finds the rest.
func (r *RAM) Write(first []byte, d *Diff) error {
	for _, window := range r.plan(d) {
		window, _ = r.widen(window, r.pointer)
		if err := r.write(first, window, d.wanted); err != nil {
			return err
		}
		first = nil
	}
	if len(first) == 0 {
		return nil
	}
	return r.link.Send(first, nil)
}

// Cost is what Write would take, in the link's units.
func (r *RAM) Cost(d *Diff) int { return r.cost(r.pointer, r.plan(d)) }

// plan cuts the changes into bands, and then plans each window of a band again
// by itself, which trims and splits it where its own rows allow.
func (r *RAM) plan(d *Diff) []Window {
	if d.Cells == 0 || len(d.windows) > 0 {
		return d.windows
	}
	r.price()
	r.bands = r.bander.cover(r.bands[:0], d.changed, r.whole())
	if r.set.Paged {
		d.windows = append(d.windows, r.bands...)
		return d.windows
	}
	pointer := r.pointer
	for i, whole := range r.bands {
		chosen := r.bands[i : i+1]
		if whole.Rows.Len() > 1 {
			next := r.bands[i+1 : min(i+2, len(r.bands))]
			r.inner = r.bander.cover(r.inner[:0], d.changed, whole)
			if r.inner[0] != whole && r.cost(pointer, r.inner, next) < r.cost(pointer, chosen, next) {
				chosen = r.inner
			}
		}
		d.windows = append(d.windows, chosen...)
		pointer = chosen[len(chosen)-1]
	}
	r.reorder(d.windows)
	return d.windows
}

func (r *RAM) whole() Window { return Window{Span{0, r.set.RAMColumns}, Span{0, r.set.RAMRows}} }

func (r *RAM) reorder(windows []Window) {
	if len(windows) < 2 || len(windows) > mostToOrder {
		return
	}
	r.inner = append(r.inner[:0], windows...)
	r.bander.order(r.inner, r.pointer)
	if !slices.Equal(r.inner, windows) && r.cost(r.pointer, r.inner) < r.cost(r.pointer, windows) {
		copy(windows, r.inner)
	}
}

// price asks the link each time, as its limits are known only once it is open.
func (r *RAM) price() {
	const sample = 1024
	cell := r.link.Cost(0, sample) / sample
	one := Window{Span{0, 1}, Span{0, 1}}
	r.bander.prices = prices{
		cell:   cell,
		band:   r.link.Cost(len(r.address(one, Window{})), 1) - cell,
		beside: r.link.Cost(len(r.address(one, Window{Rows: one.Rows})), 1) - cell,
	}
}

// cost is the exact price of writing lists of windows in turn.
func (r *RAM) cost(pointer Window, lists ...[]Window) (total int) {
	for _, windows := range lists {
		for _, w := range windows {
			wider, cost := r.widen(w, pointer)
			pointer, total = wider, total+cost
		}
	}
	return total
}

// widen grows a window to the chip's present one where the extra bytes cost
// less than the commands that they save.
func (r *RAM) widen(w, pointer Window) (best Window, least int) {
	best, least = w, r.link.Cost(len(r.address(w, pointer)), w.cells())
	if r.set.Paged {
		return best, least
	}
	for _, wider := range w.sharing(pointer) {
		if wider == w || !wider.holds(w) {
			continue
		}
		if cost := r.link.Cost(len(r.address(wider, pointer)), wider.cells()); cost < least {
			best, least = wider, cost
		}
	}
	return best, least
}

// address returns the commands that move from pointer to w, in a reused buffer.
func (r *RAM) address(w, pointer Window) []byte {
	r.commands = r.commands[:0]
	if w.Rows != pointer.Rows {
		r.commands = r.set.AppendRows(r.commands, w.Rows.First, w.Rows.End)
	}
	// In page mode the column does not come back to the start of a run.
	if w.Columns != pointer.Columns || r.set.Paged {
		r.commands = r.set.AppendColumns(r.commands, w.Columns.First, w.Columns.End)
	}
	return r.commands
}

func (r *RAM) write(first []byte, w Window, wanted []byte) error {
	columns := r.set.RAMColumns
	r.data = r.data[:0]
	for row := w.Rows.First; row < w.Rows.End; row++ {
		r.data = append(r.data, wanted[row*columns:][w.Columns.First:w.Columns.End]...)
	}
	r.commands = slices.Insert(r.address(w, r.pointer), 0, first...)
	if err := r.link.Send(r.commands, r.data); err != nil {
		r.Doubt(w.Rows)
		return err
	}
	r.pointer = w
	for row := w.Rows.First; row < w.Rows.End; row++ {
		from, to := row*columns+w.Columns.First, row*columns+w.Columns.End
		copy(r.held[from:to], wanted[from:to])
		clear(r.doubted[from:to])
	}
	return nil
}
