package typeset

import "testing"

func TestEscapes(t *testing.T) {
	const name = `<b>&$x_1%`
	for _, c := range []struct{ got, want string }{
		{XML(name), `&lt;b&gt;&amp;$x_1%`},
		{XML("a\"\x00\n\xff"), "a&#34;\ufffd \ufffd"},
		{HTML(name + `\(`), `&lt;b&gt;&amp;<span>$</span>x_1%<span>\</span>(`},
		{DOT(name + `"\N`), `"<b>&amp;$x_1%\"\\N"`},
		{Latex(name), `\textless{}b\textgreater{}\&\$x\_1\%`},
		{Latex(`\input{ω₂}é中`), `\textbackslash{}input\{\ensuremath{{\omega}}\ensuremath{{}_{2}}\}é[U+4E2D]`},
		{Math(name), `{<}\text{b}{>}\&\$\text{x}\_\text{1}\%`},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}
