package icon

func cloud() shape {
	return join(disc(6, 10, 4), disc(12, 7.5, 5.5), disc(18, 10, 4), box(6, 8, 18, 14, 0))
}

func storm() shape { return join(cloud(), stroke(2, 13, 13, 10, 18, 14, 18, 11, 23)) }

func flake(x, y float64) shape {
	return join(stroke(1.6, x, y-3.2, x, y+3.2), stroke(1.6, x-2.8, y-1.6, x+2.8, y+1.6), stroke(1.6, x-2.8, y+1.6, x+2.8, y-1.6))
}

func sun() shape {
	rays := join(stroke(2, 8, 1, 8, 2), stroke(2, 1, 9, 1.6, 9), stroke(2, 2.6, 3.4, 3.2, 4), stroke(2, 13.6, 3.4, 13, 4))
	return join(disc(8, 9, 4.4), rays)
}

func crescent() shape { return disc(8, 9, 7).without(disc(12, 6, 5.5)) }

func behindCloud(light shape) shape {
	front := join(disc(9, 18, 3.5), disc(14.5, 15, 5), disc(20, 18, 3.5), box(9, 16, 20, 21.5, 0))
	return join(front, light.without(front.grown(1.6)))
}

func showers() shape {
	front := join(disc(9, 13, 3), disc(14.5, 10.5, 4.5), disc(20, 13, 3), box(9, 12, 20, 16, 0))
	return join(front, sun().without(front.grown(1.6)), stroke(2, 10, 19, 9, 22.5), stroke(2, 15, 19, 14, 22.5), stroke(2, 20, 19, 19, 22.5))
}

func tornado() shape {
	return join(stroke(2.2, 2, 3, 22, 3), stroke(2.2, 4, 8, 18, 8), stroke(2.2, 8, 13, 18, 13), stroke(2.2, 12, 17.5, 18, 17.5), stroke(2.2, 11, 22, 13, 22))
}

// horizon has an arrowhead over a low sun, whose ends and tip are at the given heights.
func horizon(ends, tip float64) shape {
	return join(disc(12, 18, 7.5).without(box(0, 18, 24, 26, 0)), box(1, 20, 23, 22, 0), stroke(2, 8, ends, 12, tip, 16, ends))
}

func waves(heights ...float64) shape {
	var parts []shape
	for _, y := range heights {
		parts = append(parts, stroke(2, 2, y+1, 7, y-1, 12, y+1, 17, y-1, 22, y+1))
	}
	return join(parts...)
}
