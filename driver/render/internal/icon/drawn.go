package icon

// The icons that the Material set lacks, where they take several steps or serve more than one entry of the catalogue.

// thermometer is filled up to a height on the grid.
func thermometer(level float64) shape {
	tube := join(box(8, 1, 16, 18, 4), disc(12, 17.5, 5.5)).without(box(10, 3, 14, level, min(level-3, 1)))
	return join(tube, box(18, 4, 21, 6, 0), box(18, 8, 21, 10, 0))
}

func drop() shape {
	return join(disc(12, 15, 7), stroke(2, 6.8, 12, 12, 3, 17.2, 12), stroke(6, 12, 7.5, 12, 12), stroke(3, 9, 10, 15, 10))
}

func openDoor() shape {
	frame := box(4, 4, 20, 21, 0).without(box(14, 6, 18, 22, 0))
	return join(frame, box(6, 2, 14, 23, 0), box(2, 20, 14, 22, 0), box(18, 20, 22, 22, 0)).without(box(10, 11, 12, 14, 0))
}

func openGarage() shape {
	return join(stroke(2.4, 3, 21, 3, 8, 12, 3, 21, 8, 21, 21), box(6, 10, 18, 12, 0))
}

func robot() shape {
	head := box(4, 7, 20, 22, 2).without(disc(8.7, 12.5, 2), disc(15.3, 12.5, 2), box(8, 17, 16, 19, 0))
	return join(head, box(11, 3, 13, 8, 0), disc(12, 3, 2), box(1, 11, 5, 17, 1), box(19, 11, 23, 17, 1))
}

// battery is drawn here because Material's shows its level in half tones.
func battery(percent float64) shape {
	body := join(box(1, 6, 21, 18, 1).without(box(3, 8, 19, 16, 0)), box(20, 10, 23, 14, 0))
	return join(body, box(2, 7, 3+16*percent/100, 17, 0))
}

// chargingBattery shows no level, since it stands in for all of them.
func chargingBattery() shape {
	return join(battery(0), stroke(2, 5.5, 12.7, 11, 10.5, 11, 13.5, 16.5, 11.3))
}

func smokeDetector() shape {
	body := join(box(2, 3, 22, 7, 0), box(5, 6, 19, 12, 2).without(box(8, 7, 10, 10, 0), box(11, 7, 13, 10, 0), box(14, 7, 16, 10, 0)))
	return join(body, stroke(2, 7, 15, 4, 20), stroke(2, 12, 15, 12, 21), stroke(2, 17, 15, 20, 20))
}

func smoke() shape {
	wisp := func(x float64) shape { return stroke(2.2, x+1, 3, x-1, 6, x-1, 9, x+1, 14, x+1, 18, x-1, 21) }
	return join(wisp(5), wisp(12), wisp(19))
}

func siren() shape {
	rays := join(stroke(2, 12, 1.5, 12, 4), stroke(2, 4, 4.5, 6, 6.5), stroke(2, 20, 4.5, 18, 6.5), stroke(2, 1, 12, 3, 12), stroke(2, 21, 12, 23, 12))
	return join(disc(12, 13, 6).without(box(0, 18, 24, 24, 0)), box(6, 13, 18, 18, 0), box(3, 20, 21, 23, 0), rays)
}

func carbonDioxide() shape {
	return join(stroke(2, 6, 6, 1, 6, 1, 16, 6, 16), stroke(2, 10, 6, 15, 6, 15, 16, 10, 16, 10, 6), stroke(2, 19, 12, 23, 12, 23, 16, 19, 16, 19, 20, 23, 20))
}

func pylon() shape {
	return join(stroke(2, 6, 22, 11, 3, 13, 3, 18, 22, 9, 14), stroke(2, 6, 22, 15, 14), stroke(2, 5, 8, 5, 6, 19, 6, 19, 8), stroke(2, 3, 13, 3, 11, 21, 11, 21, 13))
}

func shutter(slats int) shape {
	parts := []shape{box(2, 3, 22, 7, 0), box(3, 3, 5, 22, 0), box(19, 3, 21, 22, 0)}
	for slat := range slats {
		parts = append(parts, box(7, 8+4*float64(slat), 17, 10+4*float64(slat), 0))
	}
	return join(parts...)
}

func shield() shape {
	return polygon(12, 1, 21, 5, 21, 12, 19, 17.5, 15.5, 21.5, 12, 23, 8.5, 21.5, 5, 17.5, 3, 12, 3, 5)
}

func litBulb() shape {
	rays := join(stroke(2, 12, 1.5, 12, 3), stroke(2, 4, 4, 5.5, 5.5), stroke(2, 20, 4, 18.5, 5.5), stroke(2, 1.5, 12, 3, 12), stroke(2, 21, 12, 22.5, 12))
	return join(disc(12, 12, 6), box(9, 14, 15, 20, 0), box(10, 21, 14, 23, 0), rays)
}

func network() shape {
	return join(box(8, 2, 16, 9, 0), box(2, 16, 10, 22, 0), box(14, 16, 22, 22, 0), stroke(2, 12, 8, 12, 12), stroke(2, 6, 17, 6, 12, 18, 12, 18, 17))
}
