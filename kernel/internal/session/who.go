package session

import (
	"context"
	"fmt"
	"go/types"
	"html"
	"reflect"
	"strings"
	"text/tabwriter"

	"lrh/kernel/cell"
	"lrh/kernel/display"
	"lrh/kernel/internal/valuetext"
)

func (s *Session) who(ctx context.Context, argument string) error {
	if err := noArgument("%who", argument); err != nil {
		return err
	}
	rows := [][]string{{"", "Name", "Type", "Value"}}
	for _, d := range s.cells.Definitions() {
		rows = append(rows, []string{d.Kind, d.Name, valuetext.Line(d.Type), s.shortValue(ctx, d)})
		if ctx.Err() != nil {
			return errInterrupted()
		}
	}
	if len(rows) == 1 {
		s.printf("Nothing is defined.\n")
		return nil
	}
	display.Show(display.MakeData3(display.MIMETypeHTML, textTable(rows), htmlTable(rows)))
	return nil
}

// shortValue returns a line about the value of a variable or a constant.
func (s *Session) shortValue(ctx context.Context, d cell.Definition) string {
	if constant, ok := s.cells.Lookup(d.Name).(*types.Const); ok {
		return valuetext.Line(constant.Val().String())
	} else if d.Kind != "var" {
		return ""
	}
	result, err := s.cells.EvalNamed(ctx, "%who", "&"+d.Name)
	line := make(chan string, 1)
	if err == nil {
		err = s.cells.Guard(ctx, func() { line <- summary(reflect.ValueOf(result.Values[0]).Elem()) })
	}
	// One value whose String method fails should not hide the others.
	if err != nil {
		cause, _, _ := strings.Cut(err.Error(), "\n")
		return valuetext.Line("(" + cause + ")")
	}
	return <-line
}

func summary(v reflect.Value) string {
	line := valuetext.Line(v.Interface())
	if kind := v.Kind(); strings.HasSuffix(line, "…") && (kind == reflect.Slice || kind == reflect.Map) {
		line += fmt.Sprintf(" (length %d)", v.Len())
	}
	return line
}

func textTable(rows [][]string) string {
	var b strings.Builder
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush() // a Builder does not fail
	lines := strings.Split(strings.TrimSuffix(b.String(), "\n"), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " ")
	}
	return strings.Join(lines, "\n")
}

// htmlTable sets the first row as headings, and the others as code, which MathJax leaves alone.
func htmlTable(rows [][]string) string {
	var b strings.Builder
	b.WriteString("<table><thead><tr>")
	for _, heading := range rows[0] {
		b.WriteString(`<th style="text-align:left">` + heading + "</th>")
	}
	b.WriteString("</tr></thead>")
	for _, row := range rows[1:] {
		b.WriteString("<tr>")
		for _, text := range row {
			b.WriteString(`<td style="text-align:left"><code style="background:none;padding:0">` + html.EscapeString(text) + "</code></td>")
		}
		b.WriteString("</tr>")
	}
	return b.String() + "</table>"
}
