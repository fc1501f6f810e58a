package firmata

import (
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/oledbot/oledbot/internal/check"
)

func TestASerialLineDoesNotMakeUpForAStalledWriter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, far := net.Pipe()
		defer near.Close()
		go func() { _, _ = io.Copy(io.Discard, far) }()
		line := &serialLine{ReadWriteCloser: near}
		for range 2 {
			began := time.Now()
			for range 16 { // 576 bytes are 100 ms of the line's time
				_, err := line.Write(make([]byte, 36))
				check.Must(t, err)
			}
			if took := time.Since(began).Round(time.Millisecond); took < 98*time.Millisecond || took > 100*time.Millisecond {
				t.Errorf("the writes returned after %v", took)
			}
			time.Sleep(50 * time.Millisecond)
		}
	})
}
