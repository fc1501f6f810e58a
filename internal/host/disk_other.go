//go:build !linux && !darwin

package host

func disk(string) (percent float64, ok bool) { return 0, false }
