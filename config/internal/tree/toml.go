package tree

import (
	"errors"
	"fmt"

	"github.com/pelletier/go-toml/v2"
)

func decodeTOML(text []byte) (any, error) {
	var root Map
	if err := toml.Unmarshal(text, &root); err != nil {
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := syntax.Position()
			err = fmt.Errorf("line %d: %w: check the brackets, and that text has quotes around it", line, err)
		}
		return nil, err
	}
	return tomlValue(root)
}

func tomlValue(value any) (_ any, err error) {
	switch v := value.(type) {
	case Map:
		table := Map{}
		for key, item := range v {
			if item, err = tomlValue(item); err == nil {
				err = put(table, key, item)
			}
			if err != nil {
				return nil, err
			}
		}
		return table, nil
	case []any:
		for i := 0; i < len(v) && err == nil; i++ {
			v[i], err = tomlValue(v[i])
		}
		return v, err
	case int64, float64:
		return Number(fmt.Sprint(v)), nil
	}
	return fmt.Sprint(value), nil
}
