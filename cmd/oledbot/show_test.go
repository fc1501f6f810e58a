package main

import (
	"strings"
	"testing"
)

func TestAMistakeNamesItsFlagAndQuotesTheUser(t *testing.T) {
	_, err := configFromFlags(map[string]string{"bus_number": "x", "column_offset": "y", "font": "keyboard.mux_1.ttf"}, map[string]string{"board.port": "z"})
	for _, want := range []string{"--bus-number: ", "--column-offset: ", "--port: ", "--font: ", "keyboard.mux_1.ttf"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("no %q in: %v", want, err)
		}
	}
}
