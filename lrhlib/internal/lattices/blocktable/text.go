package blocktable

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/lattices/lattice"
)

// The body of a table's file has a line for each key of sums, with numbers between spaces:
//
//	roots;other vertices;values[;powers;place]
//
// In version 1 a vertex is its degree, the roots are 0 0 if there are none, and the
// line ends with the values. Version 2 adds vertices "degree:transverse:class", the
// powers of n and of each J_n, and the place as From, To and By.

func (k key) extended() bool { return k.powers != Powers{} || k.place != lattice.Pair{} }

func (v Vertex) extended() bool { return v.Class != 0 || v.Transverse != 0 }

// version returns the oldest version of the format that holds s.
func (s sums) version() int {
	for k := range s {
		extended := k.extended() || k.roots[0].vertex().extended() || k.roots[1].vertex().extended()
		for _, v := range k.others.vertices() {
			extended = extended || v.extended()
		}
		if extended {
			return 2
		}
	}
	return 1
}

func (v Vertex) appendText(line []byte) []byte {
	if v.extended() {
		return fmt.Appendf(line, "%d:%d:%d", v.Degree, v.Transverse, v.Class)
	}
	return strconv.AppendInt(line, int64(v.Degree), 10)
}

func appendNumbers[N int | uint8](line []byte, numbers ...N) []byte {
	for _, n := range numbers {
		line = strconv.AppendInt(append(line, ' '), int64(n), 10)
	}
	return line
}

func (s sums) write(out io.Writer) error {
	var line []byte
	for _, k := range s.keys() {
		line = append(k.roots[0].vertex().appendText(line[:0]), ' ')
		line = append(k.roots[1].vertex().appendText(line), ';')
		for _, v := range k.others.vertices() {
			line = v.appendText(append(line, ' '))
		}
		line = append(line, ';')
		for _, value := range s[k] {
			line = value.Append(append(line, ' '), 10)
		}
		if k.extended() {
			line = appendNumbers(appendNumbers(append(line, ';'), k.powers.Loops), k.powers.J[:]...)
			line = appendNumbers(appendNumbers(append(line, ';'), k.place.From, k.place.To), k.place.By[:]...)
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return nil
}

// read adds the entries of a text that write made.
func (s sums) read(in io.Reader) error {
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, 1<<20)
	for lines.Scan() {
		k, values, ok := parseLine(lines.Text())
		if !ok {
			return fmt.Errorf("%.60q is not an entry of a table", lines.Text())
		}
		s.add(k, values)
	}
	return lines.Err()
}

func parseLine(line string) (k key, values []*big.Int, ok bool) {
	fields := strings.Split(line, ";")
	if len(fields) != 3 && (len(fields) != 5 || !k.parseExtension(fields[3], fields[4])) {
		return k, nil, false
	}
	letters, ends := make([]letter, 0, MaxOrder+2), 0
	for text := range strings.FieldsSeq(fields[0] + " " + fields[1]) {
		v, ok := parseVertex(text)
		if ends += v.lines(); !ok || v.lines() > MaxOrder || ends > 2*MaxOrder {
			return k, nil, false
		}
		letters = append(letters, v.letter())
	}
	if len(letters) < 2 {
		return k, nil, false
	}
	k.roots, k.others = [2]letter(letters), spell(letters[2:])
	for text := range strings.FieldsSeq(fields[2]) {
		value, ok := new(big.Int).SetString(text, 10)
		if !ok {
			return k, nil, false
		}
		values = append(values, value)
	}
	return k, values, len(values) > 0
}

func parseVertex(text string) (v Vertex, ok bool) {
	for _, part := range []*uint8{&v.Degree, &v.Transverse, &v.Class} {
		number, rest, more := strings.Cut(text, ":")
		n, err := strconv.ParseUint(number, 10, 8)
		if *part, text = uint8(n), rest; err != nil || !more {
			return v, err == nil
		}
	}
	return v, false
}

func (k *key) parseExtension(powers, place string) bool {
	exponents, coordinates := strings.Fields(powers), strings.Fields(place)
	if len(exponents) != 1+len(k.powers.J) || len(coordinates) != 2+len(k.place.By) {
		return false
	}
	var numbers []int
	for i, text := range append(exponents, coordinates...) {
		n, err := strconv.Atoi(text)
		if err != nil || i < len(exponents) && (n < 0 || n > MaxOrder) {
			return false
		}
		numbers = append(numbers, n)
	}
	k.powers.Loops = uint8(numbers[0])
	for i := range k.powers.J {
		k.powers.J[i] = uint8(numbers[1+i])
	}
	numbers = numbers[len(exponents):]
	k.place = lattice.Pair{From: numbers[0], To: numbers[1], By: lattice.Vector(numbers[2:])}
	return true
}
