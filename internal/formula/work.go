package formula

import "github.com/oledbot/oledbot/driver/render"

// A run may take so many steps, each of about a microsecond, and more for a long message.
// What a step costs must never depend on a number in the message, nor on what earlier steps have built.
const (
	mostSteps      = 20_000
	bytesForAStep  = 8
	mostDepth      = 100
	mostRangeCount = 1000 // for a range over a number
)

// overrun reports whether the run has taken too long, or has given too much.
func (r *run) overrun() bool {
	return r.tooDeep || r.steps > mostSteps+len(r.Message.text)/bytesForAStep || r.out.Len() > render.MaxText
}

// spendOn counts the work of going through so many bytes.
func (r *run) spendOn(bytes int) { r.steps += bytes / 64 }

// handle counts a value that is passed to a function or comes from one. Lists and objects
// are passed for nothing, and are counted by the functions that go through them.
func (r *run) handle(v Value) Value {
	if r.steps++; v.kind != list && v.kind != object {
		r.spendOn(len(v.text))
	}
	return v
}

// keys lists an object's keys, and counts the work.
func (r *run) keys(v Value) []string {
	r.steps += len(v.members) / 2
	return v.keys()
}
