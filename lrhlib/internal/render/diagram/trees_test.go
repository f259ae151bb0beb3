package diagram

import (
	"regexp"
	"testing"
)

func TestScriptsAreStackedAndTextStaysText(t *testing.T) {
	style := regexp.MustCompile(` style="[^"]*"`)
	for text, want := range map[string]string{
		"ω₂⁻¹²ω₁₀": "<i>ω</i><span>−12<br>2</span><i>ω</i><sub>10</sub>",
		"Dₙ x²":    "D<sub>n</sub> x<sup>2</sup>",
		"<b>&$":    "&lt;b&gt;&amp;<span>$</span>",
	} {
		if got := style.ReplaceAllString(scripted(text), ""); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
