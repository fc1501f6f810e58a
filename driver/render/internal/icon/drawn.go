package icon

// The icons that the Material set lacks.

func thermometer() shape {
	tube := join(box(8, 1, 16, 18, 4), disc(12, 17.5, 5.5)).without(box(10, 3, 14, 10, 1))
	return join(tube, box(18, 4, 21, 6, 0), box(18, 8, 21, 10, 0))
}

func drop() shape {
	return join(disc(12, 15, 7), stroke(2, 6.8, 12, 12, 3, 17.2, 12), stroke(6, 12, 7.5, 12, 12), stroke(3, 9, 10, 15, 10))
}

func door() shape {
	return join(box(6, 2, 18, 21, 0).without(box(14, 11, 16, 14, 0)), box(2, 20, 22, 22, 0))
}

func openDoor() shape {
	frame := box(4, 4, 20, 21, 0).without(box(14, 6, 18, 22, 0))
	return join(frame, box(6, 2, 14, 23, 0), box(2, 20, 14, 22, 0), box(18, 20, 22, 22, 0)).without(box(10, 11, 12, 14, 0))
}

func window() shape {
	return box(3, 2, 21, 22, 0).without(box(5, 4, 11, 11, 0), box(13, 4, 19, 11, 0), box(5, 13, 11, 20, 0), box(13, 13, 19, 20, 0))
}

func openWindow() shape {
	return join(box(3, 2, 21, 22, 0).without(box(5, 4, 19, 20, 0)), box(3, 2, 21, 10, 0).without(box(5, 4, 19, 7, 0)))
}

func openGarage() shape {
	return join(stroke(2.4, 3, 21, 3, 8, 12, 3, 21, 8, 21, 21), box(6, 10, 18, 12, 0))
}

func garage() shape { return join(openGarage(), box(6, 14, 18, 16, 0), box(6, 18, 18, 20, 0)) }

func robot() shape {
	head := box(4, 7, 20, 22, 2).without(disc(8.7, 12.5, 2), disc(15.3, 12.5, 2), box(8, 17, 16, 19, 0))
	return join(head, box(11, 3, 13, 8, 0), disc(12, 3, 2), box(1, 11, 5, 17, 1), box(19, 11, 23, 17, 1))
}

func vacuum() shape {
	return join(disc(12, 12, 10).without(disc(12, 12, 8)), disc(12, 9, 2.5), stroke(2, 6, 14, 9, 16, 15, 16, 18, 14))
}

func gauge() shape {
	return join(disc(12, 14, 11).without(disc(12, 14, 8.5), box(0, 20, 24, 26, 0)), stroke(2, 12, 15, 16, 9), disc(12, 15, 2.5))
}

func cloud() shape {
	return join(disc(6, 10, 4), disc(12, 7.5, 5.5), disc(18, 10, 4), box(6, 8, 18, 14, 0))
}

func rain() shape {
	return join(cloud(), stroke(2, 7.5, 17, 6, 21.5), stroke(2, 12.5, 17, 11, 21.5), stroke(2, 17.5, 17, 16, 21.5))
}

func storm() shape { return join(cloud(), stroke(2, 13, 13, 10, 18, 14, 18, 11, 23)) }

func wind() shape {
	return join(stroke(2, 2, 8, 13, 8, 15, 6, 13, 3.5, 11, 4), stroke(2, 2, 13, 20, 13, 22, 11, 20, 8.5), stroke(2, 2, 18, 16, 18, 18, 20, 16, 22))
}

// battery is drawn here because Material's shows its level in half tones.
func battery(percent float64) shape {
	body := join(box(1, 6, 21, 18, 1).without(box(3, 8, 19, 16, 0)), box(20, 10, 23, 14, 0))
	return join(body, box(2, 7, 3+16*percent/100, 17, 0))
}

func signal() shape {
	return join(box(2, 17, 6, 21, 0), box(7.5, 13, 11.5, 21, 0), box(13, 8, 17, 21, 0), box(18.5, 3, 22.5, 21, 0))
}

func crossedOut(drawing Drawing) Drawing {
	return overlaid(drawing, stroke(2, 3, 3, 21, 21), stroke(5, 4, 2, 22, 20))
}
