package numfile

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/files/jsonfile"
	"lrh/lrhlib/internal/progress"
)

// readJSON makes a grid of a list, a list of rows or of records, or an object
// that holds one of them under a key, or that pandas wrote.
func readJSON(ctx context.Context, text string, keys []string) (content, error) {
	// Count before decoding, which takes many times the size of the text.
	if strings.Count(text, ",") > delimited.MaxCells {
		return content{}, delimited.ErrTooManyCells
	}
	listed := jsonfile.Lists(text)
	var value json.RawMessage
	if err := jsonfile.Decode(listed, &value); err != nil {
		return content{}, err
	}
	r := jsonReader{quotesAreTheFiles: listed == text}
	var c content
	var err error
	if members, isObject := jsonfile.Members(value); isObject {
		_ = json.Unmarshal(member(members, "variable"), &c.variable) // which may be absent
		err = r.object(ctx, value, members, keys)
	} else {
		err = r.list(value)
	}
	if err == nil && len(r.Rows) == 0 {
		err = errNoJSONList
	}
	c.grid = &r.Grid
	return c, err
}

var errNoJSONList = errors.New("the JSON holds no list of numbers")

func member(members []jsonfile.Member, key string) json.RawMessage {
	if i := slices.IndexFunc(members, func(m jsonfile.Member) bool { return m.Key == key }); i >= 0 {
		return members[i].Value
	}
	return nil
}

type jsonReader struct {
	delimited.Grid
	// quotesAreTheFiles is false for a list of Mathematica or Python, all of whose numbers got quotes.
	quotesAreTheFiles bool
}

// cell returns the text of a number or string. A decimal that the file has in quotes is exact.
func (r *jsonReader) cell(value any) (string, bool) {
	if text, isString := value.(string); isString && r.quotesAreTheFiles {
		return delimited.Exact(text), true
	}
	return jsonfile.Scalar(value)
}

// rawCell is cell for a value that need not be read: what is no number or string stays JSON.
func (r *jsonReader) rawCell(value json.RawMessage) string {
	var text string
	if json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	text, _ = r.cell(text) // null gives an empty cell
	return text
}

func (r *jsonReader) add(cells ...string) {
	r.Rows = append(r.Rows, delimited.Row{Line: len(r.Rows) + 1, Cells: cells, InArray: true})
}

func (r *jsonReader) list(value json.RawMessage) error {
	var rows []any
	if jsonfile.Decode(string(value), &rows) != nil || len(rows) == 0 {
		return errNoJSONList
	}
	switch rows[0].(type) {
	case map[string]any:
		return r.records(value)
	case []any:
	default:
		// A flat list is one row.
		rows = []any{rows}
	}
	for i, row := range rows {
		entries, _ := row.([]any)
		if len(entries) == 0 || i > 0 && len(entries) != r.Width() {
			return fmt.Errorf("row %d: the rows must be lists of the same length, and not empty", i+1)
		}
		cells := make([]string, len(entries))
		for c, entry := range entries {
			var ok bool
			if cells[c], ok = r.cell(entry); !ok {
				return fmt.Errorf("row %d: entry %d is not a number", i+1, c+1)
			}
		}
		r.add(cells...)
	}
	return nil
}

// records reads [{"order": 0, "c": 1}, …].
func (r *jsonReader) records(value json.RawMessage) error {
	var records []json.RawMessage
	if err := json.Unmarshal(value, &records); err != nil {
		return err
	}
	for i, record := range records {
		members, _ := jsonfile.Members(record)
		for c := 0; i == 0 && c < len(members); c++ {
			r.Headings = append(r.Headings, members[c].Key)
		}
		if len(members) == 0 || len(members) != len(r.Headings) || len(members) > 1000 {
			return fmt.Errorf("row %d: the rows must be objects with the same few keys", i+1)
		}
		cells := make([]string, len(members))
		for c, key := range r.Headings {
			cells[c] = r.rawCell(member(members, key))
		}
		r.add(cells...)
	}
	return nil
}

func (r *jsonReader) object(ctx context.Context, whole json.RawMessage, members []jsonfile.Member, keys []string) error {
	opens := func(marks string) func(jsonfile.Member) bool {
		return func(m jsonfile.Member) bool { return strings.ContainsAny(string(m.Value[:1]), marks) }
	}
	all := func(match func(jsonfile.Member) bool) bool {
		return len(members) > 0 && !slices.ContainsFunc(members, func(m jsonfile.Member) bool { return !match(m) })
	}
	var chosen []jsonfile.Member
	for _, key := range keys {
		if value := member(members, key); chosen == nil && value != nil && value[0] == '[' {
			chosen = []jsonfile.Member{{Key: key, Value: value}}
		}
	}
	switch {
	case chosen != nil && len(members) == 1 && members[0].Key == "coefficients" && r.roundedSeries(members[0].Value):
		return nil
	case chosen != nil:
		for _, m := range members {
			if slices.Contains([]string{"offset", "start", "first_order", "min_order", "power"}, m.Key) && m.Value[0] != '[' && strings.Trim(string(m.Value), `"`) != "0" {
				return fmt.Errorf("the key %q may shift the orders; list them under \"orders\"", m.Key)
			}
			if numbersRows(m.Key) && m.Value[0] == '[' && !slices.Contains(keys, "matrix") {
				chosen = append(chosen, m)
			}
		}
		if len(chosen) > 1 {
			return r.columns(chosen)
		}
		err := r.list(chosen[0].Value)
		// A flat list under a key is a column with that heading.
		if err == nil && len(r.Rows) == 1 && r.Headings == nil && !slices.Contains(keys, "matrix") {
			r.Rows = nil
			return r.columns(chosen)
		}
		return err
	case all(opens("[")) && (len(members) > 1 || !slices.Contains(keys, "matrix")):
		return r.columns(members)
	case all(opens("{")):
		return r.frame(ctx, members)
	case all(func(m jsonfile.Member) bool { return !opens("[{")(m) }) && !slices.ContainsFunc(keys, func(key string) bool { return member(members, key) != nil }):
		// {"0": 1, "1": 6} is one column with its index, as pandas writes a Series.
		return r.frame(ctx, []jsonfile.Member{{Key: "value", Value: whole}})
	}
	return fmt.Errorf("the JSON object has no list under any of the keys %q", keys)
}

var longDecimal = delimited.Pattern(`^(-?[0.]*)([1-9][0-9.]{16,})(e[-+]\d+)?$`)

// roundedSeries reads what "lrh series" wrote before its JSON said which digits
// are known, and reports whether value is that. It wrote all numbers in quotes,
// and only rounded ones as decimals, which are right to a unit in the last place.
func (r *jsonReader) roundedSeries(value json.RawMessage) bool {
	var cells []string
	if json.Unmarshal(value, &cells) != nil {
		return false
	}
	rounded := 0
	for i, cell := range cells {
		if match := longDecimal().FindStringSubmatch(cell); match != nil && strings.Contains(cell, ".") {
			// Mathematica's precision mark gives the number that radius.
			cells[i] = fmt.Sprintf("%s%s`%d%s", match[1], match[2], len(strings.Replace(match[2], ".", "", 1))-1, match[3])
			rounded++
		} else if strings.Contains(cell, ".") {
			return false
		}
	}
	for i := 0; rounded > 1 && i < len(cells); i++ {
		r.add(cells[i])
	}
	return rounded > 1
}

// columns reads {"order": [0, 1], "c": [1, 6]}.
func (r *jsonReader) columns(members []jsonfile.Member) error {
	for c, m := range members {
		var entries []json.RawMessage
		if err := json.Unmarshal(m.Value, &entries); err != nil || c > 0 && len(entries) != len(r.Rows) {
			return fmt.Errorf("the lists %.20q and %.20q differ in length", members[0].Key, m.Key)
		}
		r.Headings = append(r.Headings, m.Key)
		for i, entry := range entries {
			if c == 0 {
				r.add()
			}
			r.Rows[i].Cells = append(r.Rows[i].Cells, r.rawCell(entry))
		}
	}
	return nil
}

var tenDecimals = delimited.Pattern(`^-?\d+\.\d{10}$`)

// frame reads {"c": {"0": 1, "1": 6}}, which is how pandas' to_json writes columns and their index.
func (r *jsonReader) frame(ctx context.Context, columns []jsonfile.Member) error {
	r.Headings = []string{""}
	cut, longest := false, 0
	for c, column := range columns {
		r.Headings = append(r.Headings, column.Key)
		entries, _ := jsonfile.Members(column.Value)
		for i := 0; c == 0 && i < len(entries); i++ {
			r.add(entries[i].Key)
		}
		if !slices.EqualFunc(entries, r.Rows, func(m jsonfile.Member, row delimited.Row) bool { return m.Key == row.Cells[0] }) {
			return fmt.Errorf("the columns %.20q and %.20q differ in their index", columns[0].Key, column.Key)
		}
		for i, entry := range entries {
			r.Rows[i].Cells = append(r.Rows[i].Cells, r.rawCell(entry.Value))
			_, decimals, _ := strings.Cut(string(entry.Value), ".")
			cut, longest = cut || tenDecimals().Match(entry.Value), max(longest, len(decimals))
		}
	}
	if cut && longest == 10 {
		progress.Warn(ctx, "pandas' to_json rounds to 10 decimals, and these are read as exact; to_csv keeps all digits")
	}
	return nil
}
