package link

import (
	"errors"
	"net"
	"testing"
)

// A pipe that is closed between two reads refuses the next deadline, and so never gives EOF.
func TestAHangUpBetweenTwoReadsIsAHangUp(t *testing.T) {
	near, far := net.Pipe()
	defer near.Close()
	if err := far.Close(); err != nil {
		t.Fatal(err)
	}
	_, err := silenceLimit{near}.Read(make([]byte, 1))
	if got := explainLoss(err); !errors.Is(got, ErrHungUp) {
		t.Errorf("got %v", got)
	}
}
