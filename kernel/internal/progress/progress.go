// Package progress turns the library's progress reports into a bar with the
// time that is left: HTML for a notebook, a line that is rewritten on a terminal,
// and a new line now and then in a file.
package progress

import (
	"fmt"
	"html"
	"os"
	"slices"
	"strings"
	"time"

	lrh "lrh/lrhlib"
)

// Wanted reports whether progress is to be shown: LRH_PROGRESS=0 turns it off.
func Wanted() bool { return os.Getenv("LRH_PROGRESS") != "0" }

// Tasks holds the latest report of each unfinished task, oldest first.
type Tasks []lrh.Progress

// Note takes in a report.
func (t *Tasks) Note(p lrh.Progress) {
	switch i := slices.IndexFunc(*t, func(old lrh.Progress) bool { return old.Task == p.Task }); {
	case i >= 0 && p.Finished:
		*t = slices.Delete(*t, i, i+1)
	case i >= 0:
		(*t)[i] = p
	case !p.Finished:
		*t = append(*t, p)
	}
}

// Text returns a line for each task.
func (t Tasks) Text() string {
	lines := make([]string, len(t))
	for i, p := range t {
		lines[i] = line(p, 20)
	}
	return strings.Join(lines, "\n")
}

// HTML returns a bar for each task.
func (t Tasks) HTML() string {
	var b strings.Builder
	for _, p := range t {
		value := ""
		if p.Total > 0 {
			value = fmt.Sprintf(` value="%.3f"`, fraction(p))
		}
		fmt.Fprintf(&b, `<div><progress max="1"%s style="width:16em;vertical-align:middle"></progress> <code style="background:none">%s</code></div>`,
			value, html.EscapeString(line(p, 0)))
	}
	return b.String()
}

func fraction(p lrh.Progress) float64 {
	return max(0, min(1, float64(p.Done)/float64(p.Total)))
}

// line describes a task, with a bar of the given width.
func line(p lrh.Progress, width int) string {
	elapsed := duration(p.Elapsed)
	if p.Total <= 0 {
		return fmt.Sprintf("%s: %d done in %s", p.Task, p.Done, elapsed)
	}
	bar := ""
	if width > 0 {
		filled := int(fraction(p) * float64(width))
		bar = strings.Repeat("█", filled) + strings.Repeat("░", width-filled) + " "
	}
	text := fmt.Sprintf("%s: %s%d%% in %s", p.Task, bar, int(100*fraction(p)), elapsed)
	if p.Remaining > 0 {
		text += ", about " + duration(max(p.Remaining, time.Second)) + " left"
	}
	return text
}

func duration(d time.Duration) string {
	seconds := int(d.Round(time.Second).Seconds())
	switch {
	case seconds < 60:
		return fmt.Sprintf("%d s", seconds)
	case seconds < 3600:
		return fmt.Sprintf("%d min %d s", seconds/60, seconds%60)
	}
	return fmt.Sprintf("%d h %d min", seconds/3600, seconds/60%60)
}
