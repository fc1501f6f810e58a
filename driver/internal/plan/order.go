package plan

// Beyond this many windows, the search costs more time than it saves on the bus.
const mostToOrder = 32

// order moves to the front, again and again, the window that the pointer
// reaches most cheaply. So a frame starts where the last one ended, and windows
// that share rows or columns follow each other.
func (p prices) order(windows []Window, pointer Window) {
	for done := range windows {
		rest, nearest := windows[done:], 0
		least, reached := p.reach(rest[0], pointer)
		for i, w := range rest[1:] {
			if extra, widened := p.reach(w, pointer); extra < least {
				nearest, least, reached = i+1, extra, widened
			}
		}
		first := rest[nearest]
		copy(rest[1:], rest[:nearest])
		rest[0], pointer = first, reached
	}
}

// reach prices the way from pointer to w, where each range is either set or kept by widening w to it.
func (p prices) reach(w, pointer Window) (extra int, reached Window) {
	setRange := p.band - p.beside
	extra, reached = 2*setRange, w
	addressing := [3]int{setRange, setRange, 0}
	for i, wider := range w.sharing(pointer) {
		if cost := addressing[i] + (wider.cells()-w.cells())*p.cell; cost < extra && wider.holds(w) {
			extra, reached = cost, wider
		}
	}
	return extra, reached
}
