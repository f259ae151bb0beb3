package finite

import "lrh/lrhlib/internal/algebra/num"

// Parse is systemfile.Parse, which these tests cannot import because it imports this package.
var Parse func(text string) (*System, error)

func sum(values []num.Num) num.Num {
	var total num.Sum
	for _, value := range values {
		total.Add(value)
	}
	return total.Value()
}
