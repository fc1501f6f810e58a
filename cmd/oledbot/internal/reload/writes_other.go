//go:build !linux

package reload

// writes knows nothing here: only Linux tells when a writer closes a file.
type writes struct{}

func followWrites(string) *writes { return &writes{} }
func (*writes) unfinished() bool  { return false }
func (*writes) close()            {}
