package scene

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
)

// eventPayload writes an event's data as a device would publish it.
func eventPayload(data any) []byte {
	switch v := data.(type) {
	case string:
		return []byte(v)
	case []byte:
		return v
	case error:
		return []byte(v.Error())
	case float64:
		return floatPayload(v, 64)
	case float32:
		return floatPayload(float64(v), 32)
	case time.Duration:
		return floatPayload(v.Seconds(), 64)
	case nil:
		return []byte("null")
	}
	const deepest = 6 // as data may point to itself
	return salvagedJSON(reflect.ValueOf(data), deepest)
}

func floatPayload(value float64, bits int) []byte {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return []byte("null")
	}
	return strconv.AppendFloat(nil, value, 'f', -1, bits)
}

// salvagedJSON writes null for each part that JSON cannot hold, such as a sensor's NaN, and keeps the others.
func salvagedJSON(v reflect.Value, depth int) json.RawMessage {
	encoded, err := json.Marshal(v.Interface())
	if err == nil {
		return encoded
	}
	var items []json.RawMessage
	members := map[string]json.RawMessage{}
	switch kind := v.Kind(); {
	case depth == 0:
	case kind == reflect.Pointer || kind == reflect.Interface:
		return salvagedJSON(v.Elem(), depth-1)
	case kind == reflect.Slice || kind == reflect.Array:
		for _, item := range v.Seq2() {
			items = append(items, salvagedJSON(item, depth-1))
		}
	case kind == reflect.Map:
		for key, item := range v.Seq2() {
			members[fmt.Sprint(key)] = salvagedJSON(item, depth-1)
		}
	case kind == reflect.Struct:
		for _, field := range reflect.VisibleFields(v.Type()) {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if member, err := v.FieldByIndexErr(field.Index); err == nil && member.CanInterface() && name != "-" {
				members[cmp.Or(name, field.Name)] = salvagedJSON(member, depth-1)
			}
		}
	}
	if encoded, _ = json.Marshal(items); len(members) > 0 { // all their parts are JSON, and no items make null
		encoded, _ = json.Marshal(members)
	}
	return encoded
}
