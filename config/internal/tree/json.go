package tree

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
)

func decodeJSON(text []byte) (any, error) {
	if err := json.Unmarshal(text, new(json.RawMessage)); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			err = fmt.Errorf("line %d: not JSON: %w", lineAt(text, int(syntax.Offset)), err)
		}
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	return jsonValue(decoder)
}

// jsonValue goes token by token, as Unmarshal would keep only the last of two equal keys.
func jsonValue(decoder *json.Decoder) (any, error) {
	token, err := decoder.Token()
	opening, nested := token.(json.Delim)
	if err != nil || token == nil {
		return "", err
	}
	if !nested {
		return fmt.Sprint(token), nil
	}
	items := []any{}
	for decoder.More() {
		item, err := jsonValue(decoder)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	if _, err := decoder.Token(); err != nil || opening == '[' {
		return items, err
	}
	object := Map{}
	for i := 0; i < len(items) && err == nil; i += 2 {
		err = put(object, fmt.Sprint(items[i]), items[i+1])
	}
	return object, err
}
