package live

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
)

const maxValue = 256 << 10

// Value is a payload as templates see it.
type Value struct{ data any }

// number prints without an exponent, and still suits printf's %f.
type number float64

func (n number) String() string { return strconv.FormatFloat(float64(n), 'f', -1, 64) }

// Read takes a payload as JSON if it is JSON, and else as text. It gives nil for an empty one.
func Read(payload []byte) (value *Value, err error) {
	if len(payload) > maxValue {
		return nil, fmt.Errorf("a value of %d bytes is above the limit of %d", len(payload), maxValue)
	}
	if payload = bytes.TrimSpace(bytes.TrimPrefix(payload, []byte("\uFEFF"))); len(payload) > 0 {
		value = &Value{string(payload)}
		if data := any(nil); json.Unmarshal(payload, &data) == nil {
			value.data = tidy(data)
		}
	}
	return value, nil
}

func tidy(data any) any {
	switch v := data.(type) {
	case float64:
		return number(v)
	case []any:
		for i := range v {
			v[i] = tidy(v[i])
		}
	case map[string]any:
		for key := range v {
			v[key] = tidy(v[key])
		}
	}
	return data
}
