// Package systemfile reads a finite system from the JSON that docs/models.md
// describes, version 1. It refuses a key that it does not know, since a misspelt
// one would give another system. Package finite checks the physics.
package systemfile

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/files/jsonfile"
	"lrh/lrhlib/internal/models/finite"
	"lrh/lrhlib/internal/models/singlesite"
)

// systemFile is the JSON form of a system, which docs/models.md describes.
type systemFile struct {
	Version *int         `json:"version"`
	Hopping [][]jsonText `json:"hopping"`
	Sites   []siteEntry  `json:"sites"`
	Model   string       `json:"model"`
	Phi     jsonList     `json:"phi"`
	Field   jsonList     `json:"field"`
}

type siteEntry struct {
	Model         string     `json:"model"`
	Values        []jsonText `json:"values"`
	Probabilities []jsonText `json:"probabilities"`
	Weights       []jsonText `json:"weights"`
	Cumulants     []jsonText `json:"cumulants"`
}

// jsonText is a number as it was written, in quotes or not. One in quotes is exact.
type jsonText string

func (t *jsonText) UnmarshalJSON(data []byte) error {
	if bytes.HasPrefix(data, []byte(`"`)) {
		err := json.Unmarshal(data, (*string)(t))
		*t = jsonText(delimited.Exact(string(*t)))
		return err
	}
	*t = jsonText(data)
	return nil
}

// jsonList is a list of numbers, or one number.
type jsonList []jsonText

func (l *jsonList) UnmarshalJSON(data []byte) error {
	if !bytes.HasPrefix(data, []byte("[")) {
		data = fmt.Appendf(nil, "[%s]", data)
	}
	return json.Unmarshal(data, (*[]jsonText)(l))
}

func parseNumbers(parser *delimited.Parser, texts []jsonText, what string) ([]num.Num, error) {
	values := make([]num.Num, len(texts))
	for i, text := range texts {
		var err error
		if values[i], err = parser.Parse(string(text)); err != nil {
			return nil, fmt.Errorf("%s[%d]: %w", what, i, err)
		}
	}
	return values, nil
}

// numbers returns the text of all numbers in the file.
func (f systemFile) numbers() (rows [][]string) {
	lists := append([][]jsonText{f.Phi, f.Field}, f.Hopping...)
	for _, site := range f.Sites {
		lists = append(lists, site.Values, site.Probabilities, site.Weights, site.Cumulants)
	}
	for _, list := range lists {
		row := make([]string, len(list))
		for i, text := range list {
			row[i] = string(text)
		}
		rows = append(rows, row)
	}
	return rows
}

// Parse reads a system from JSON. Numbers are exact, unless they are floats printed in full.
func Parse(ctx context.Context, text string) (*finite.System, error) {
	file, err := decodeSystem(text)
	if err != nil {
		return nil, err
	}
	if err := finite.CheckSize(len(file.Hopping)); err != nil {
		return nil, err
	}
	// One parser sees all numbers, as only together they show whether they are printed floats.
	rows, parser := make([][]num.Num, len(file.Hopping)), delimited.NewParser(file.numbers()...)
	for x, row := range file.Hopping {
		rows[x], err = parseNumbers(parser, row, fmt.Sprintf("hopping[%d]", x))
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	hopping, err := finite.NewHopping(ctx, rows)
	if err != nil {
		return nil, err
	}
	models, err := file.models(parser)
	if err != nil {
		return nil, err
	}
	s, err := finite.New(hopping, models, num.DefaultDigits)
	if err != nil || file.Phi == nil && file.Field == nil {
		return s, err
	}
	texts, name, place := file.Phi, "phi", s.WithMeans
	if file.Field != nil {
		texts, name, place = file.Field, "field", s.WithFields
	}
	values, err := parseNumbers(parser, texts, name)
	if err != nil {
		return nil, err
	}
	return place(values)
}

func decodeSystem(text string) (file systemFile, err error) {
	const outline = `a system is a JSON object with "hopping" and either "sites" or "model"`
	// A misspelt key would otherwise be passed over, and give another system.
	switch err := jsonfile.DecodeStrict(text, &file); {
	case err != nil:
		return file, fmt.Errorf("%w; %s", err, outline)
	case file.Version != nil && *file.Version != 1:
		return file, fmt.Errorf("the system has version %d, and this lrh reads version 1", *file.Version)
	case file.Hopping == nil || (file.Sites == nil) == (file.Model == ""):
		return file, errors.New(outline)
	case file.Phi != nil && file.Field != nil:
		return file, errors.New(`a system has "phi" or "field", not both`)
	}
	return file, nil
}

func (f systemFile) models(parser *delimited.Parser) ([]*singlesite.Model, error) {
	if f.Sites == nil {
		model, err := singlesite.Parse(f.Model)
		return []*singlesite.Model{model}, err
	}
	if len(f.Sites) != len(f.Hopping) {
		return nil, fmt.Errorf(`the hopping matrix has %d rows, but "sites" has %d entries`, len(f.Hopping), len(f.Sites))
	}
	models := make([]*singlesite.Model, len(f.Sites))
	for x, entry := range f.Sites {
		var err error
		if models[x], err = entry.model(parser); err != nil {
			return nil, fmt.Errorf("site %d: %w", x, err)
		}
	}
	return models, nil
}

func (e siteEntry) model(parser *delimited.Parser) (*singlesite.Model, error) {
	lists := map[string][]num.Num{}
	for _, list := range []struct {
		name  string
		texts []jsonText
	}{{"values", e.Values}, {"probabilities", e.Probabilities}, {"weights", e.Weights}, {"cumulants", e.Cumulants}} {
		if list.texts != nil {
			var err error
			if lists[list.name], err = parseNumbers(parser, list.texts, list.name); err != nil {
				return nil, err
			}
		}
	}
	switch discrete := e.Model == "" && e.Values != nil && len(lists) == 2; {
	case e.Model != "" && len(lists) == 0:
		return singlesite.Parse(e.Model)
	case e.Model == "" && e.Cumulants != nil && len(lists) == 1:
		return singlesite.Listed(lists["cumulants"])
	case discrete && e.Weights != nil:
		return singlesite.Discrete(lists["values"], lists["weights"])
	case discrete && e.Probabilities != nil:
		model, err := singlesite.Discrete(lists["values"], lists["probabilities"])
		// The tolerance 2⁻⁴⁰ lets pass probabilities that were rounded to floats.
		if total := sum(lists["probabilities"]); err == nil && total.Sub(num.Int(1)).Log2() > -40 {
			return nil, fmt.Errorf(`the probabilities add up to %s, not 1; call them "weights" to have them normalised`, total)
		}
		return model, err
	}
	return nil, errors.New(`give "values" with "probabilities" or "weights", or "cumulants", or "model"`)
}

func sum(values []num.Num) num.Num {
	var total num.Sum
	for _, value := range values {
		total.Add(value)
	}
	return total.Value()
}
