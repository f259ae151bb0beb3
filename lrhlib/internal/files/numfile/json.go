package numfile

import (
	"errors"
	"fmt"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/files/jsonfile"
)

// readJSON reads a list, or a list of rows, of numbers or of strings such as "-3/4".
func readJSON(text string, keys []string) (array, error) {
	if strings.Count(text, ",") > delimited.MaxCells {
		return array{}, errTooManyNumbers
	}
	var value any
	if err := jsonfile.Decode(jsonfile.Lists(text), &value); err != nil {
		return array{}, err
	}
	var a array
	if object, ok := value.(map[string]any); ok {
		a.variable, _ = object["variable"].(string)
		value = nil
		for i := 0; value == nil && i < len(keys); i++ {
			value = object[keys[i]]
		}
		if value == nil {
			return array{}, fmt.Errorf("the JSON object has none of the keys %q", keys)
		}
	}
	rows, _ := value.([]any)
	if len(rows) == 0 {
		return array{}, errors.New("the JSON holds no list of numbers")
	}
	if _, nested := rows[0].([]any); !nested {
		rows = []any{value}
	}
	var budget delimited.Budget
	for r, row := range rows {
		entries, _ := row.([]any)
		if len(entries) == 0 || r > 0 && len(entries) != len(a.rows[0]) {
			return array{}, a.errorAt(r, "the rows must be lists of the same length, and not empty")
		}
		numbers := make([]num.Num, len(entries))
		for c, entry := range entries {
			text, ok := jsonfile.Scalar(entry)
			if !ok {
				return array{}, a.errorAt(r, "entry %d is not a number", c+1)
			}
			var err error
			if numbers[c], err = budget.Parse(text); err != nil {
				return array{}, a.errorAt(r, "entry %d: %w", c+1, err)
			}
		}
		a.rows = append(a.rows, numbers)
	}
	return a, nil
}

var errTooManyNumbers = fmt.Errorf("the file is past the limit of %d numbers", delimited.MaxCells)
