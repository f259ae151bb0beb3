package numfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
)

const npyMagic = "\x93NUMPY"

var errDamagedNPY = errors.New("the .npy file is damaged or cut short")

// npyHeader describes the array of a file in the format of numpy.lib.format, versions 1 to 3.
type npyHeader struct {
	bigEndian, byColumns bool
	kind                 byte // 'b', 'i', 'u' or 'f'
	size                 int  // of an element, in bytes
	rows, columns        int
}

func readNPY(data []byte) (array, error) {
	if len(data) < 12 {
		return array{}, errDamagedNPY
	}
	start, length := 10, int64(binary.LittleEndian.Uint16(data[8:]))
	switch version := data[6]; version {
	case 1:
	case 2, 3:
		start, length = 12, int64(binary.LittleEndian.Uint32(data[8:]))
	default:
		return array{}, fmt.Errorf("version %d of the .npy format is not known", version)
	}
	if length > int64(len(data)-start) {
		return array{}, errDamagedNPY
	}
	body := data[start+int(length):]
	h, err := parseNPYHeader(string(data[start : start+int(length)]))
	if err != nil {
		return array{}, err
	}
	if want := h.rows * h.columns * h.size; len(body) != want {
		return array{}, fmt.Errorf("the .npy file has %d bytes of data, but its array needs %d", len(body), want)
	}
	a := array{rows: make([][]num.Num, h.rows)}
	for r := range a.rows {
		a.rows[r] = make([]num.Num, h.columns)
		for c := range a.rows[r] {
			index := r*h.columns + c
			if h.byColumns {
				index = c*h.rows + r
			}
			if a.rows[r][c], err = h.element(body[index*h.size:][:h.size]); err != nil {
				return array{}, a.errorAt(r, "entry %d: %w", c+1, err)
			}
		}
	}
	return a, nil
}

func parseNPYHeader(text string) (npyHeader, error) {
	field := func(name, pattern string) string {
		if match := regexp.MustCompile(`'` + name + `': *` + pattern).FindStringSubmatch(text); match != nil {
			return match[1]
		}
		return ""
	}
	order, shape := field("fortran_order", `(True|False)`), field("shape", `(\([0-9, ]*\))`)
	if order == "" || shape == "" {
		return npyHeader{}, errDamagedNPY
	}
	dtype := field("descr", `'([<>|](?:b1|[iu][1248]|f[48]))'`)
	if dtype == "" {
		return npyHeader{}, fmt.Errorf("the array has the type %.20s; save it as integers, float32 or float64", field("descr", `([^,]*)`))
	}
	h := npyHeader{bigEndian: dtype[0] == '>', byColumns: order == "True", kind: dtype[1], size: int(dtype[2] - '0'), columns: 1}
	axes := strings.FieldsFunc(shape, func(r rune) bool { return r < '0' })
	if len(axes) < 1 || len(axes) > 2 {
		return npyHeader{}, fmt.Errorf("the array has the shape %.40s, but it must have one or two axes", shape)
	}

	for _, axis := range axes {
		length, err := strconv.Atoi(axis)
		if err != nil || length > delimited.MaxCells/h.columns {
			return npyHeader{}, errTooManyNumbers
		}
		if length == 0 {
			return npyHeader{}, errors.New("the array is empty")
		}
		h.rows, h.columns = h.columns, length
	}
	return h, nil
}

func (h npyHeader) element(data []byte) (num.Num, error) {
	var bits uint64
	for i := range data {
		if h.bigEndian {
			bits = bits<<8 | uint64(data[i])
		} else {
			bits |= uint64(data[i]) << (8 * i)
		}
	}
	switch {
	case h.kind == 'i':
		unused := 64 - 8*h.size
		return num.Int(int64(bits<<unused) >> unused), nil
	case h.kind != 'f':
		return num.FromInt(new(big.Int).SetUint64(bits)), nil
	case h.size == 8:
		return num.FromFloat64(math.Float64frombits(bits))
	}
	return fromFloat32(math.Float32frombits(uint32(bits)))
}

// fromFloat32 is [num.FromFloat64] for the shorter type: a value of up to four
// digits is the decimal that was typed, and any other has been rounded.
func fromFloat32(f float32) (num.Num, error) {
	wide := float64(f)
	if math.IsNaN(wide) || math.IsInf(wide, 0) {
		return num.FromFloat64(wide)
	}
	if mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(wide), 'e', -1, 32), "e"); len(mantissa) <= len("1.234") {
		return num.Parse(strconv.FormatFloat(wide, 'e', -1, 32))
	}
	_, exponent := math.Frexp(wide)
	return num.Ball(wide, math.Ldexp(1, max(exponent-25, -150))), nil
}
