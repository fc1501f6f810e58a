package config

import (
	"fmt"
	"strings"

	"github.com/oledbot/oledbot/config/internal/tree"
)

// secret reads a key, or the file that key_file names.
func (s *section) secret(key string) string {
	value, path := s.exact(key), s.filePath(key+"_file")
	if path == "" {
		return value
	}
	if value != "" {
		s.failf(key, "give it or %s_file, not both", key)
	}
	content, err := readSmall(path)
	if err == nil {
		content, err = tree.Text(content)
	}
	if value = strings.TrimRight(string(content), "\r\n"); value == "" && err == nil {
		err = fmt.Errorf("%s is empty", path)
	}
	s.fail(key+"_file", err)
	s.noteContent(key+"_file", []byte(value))
	return value
}
