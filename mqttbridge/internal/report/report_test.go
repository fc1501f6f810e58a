package report

import (
	"bytes"
	"errors"
	"log/slog"
	"testing"
	"testing/synctest"
)

func TestAFloodOfErrorsIsPublishedWhileConnectedAndLoggedSparingly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log bytes.Buffer
		r, bad := New(func() *slog.Logger { return slog.New(slog.NewTextHandler(&log, nil)) }, nil), errors.New("bad")
		r.Outcome("early", nil, bad)
		r.Outbox.Open()
		for range 50 {
			r.Outcome("text", nil, bad)
		}
		if sent := r.Outbox.take(); len(sent) != 50 || string(sent[0].Payload) != `{"topic":"text","error":"bad"}` {
			t.Errorf("published %d, starting with %s", len(sent), sent[0].Payload)
		}
		if status, last := r.Current(); !errors.Is(status.Refusal, bad) || last != "text: bad" || bytes.Count(log.Bytes(), []byte("\n")) != logBurst {
			t.Errorf("status %+v, last problem %q, log:\n%s", status, last, &log)
		}
	})
}
