package numfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
)

const npyMagic = "\x93NUMPY"

var (
	errDamagedNPY = errors.New("the .npy file is damaged or cut short")
	errEmptyArray = errors.New("the array is empty")
)

// npyHeader describes the array of a file in the format of numpy.lib.format, versions 1 to 3.
type npyHeader struct {
	bigEndian, byColumns bool
	kind                 byte // 'b', 'i', 'u' or 'f'
	size                 int  // of an element, in bytes
	shape                []int
	count                int // of elements
}

func readNPY(data []byte) (content, error) {
	shape, values, err := decodeNPY(data)
	switch {
	case err != nil:
		return content{}, err
	case len(shape) < 1 || len(shape) > 2:
		return content{}, fmt.Errorf("the array has the shape %v, but it must have one or two axes", shape)
	case len(values) == 0:
		return content{}, errEmptyArray
	}
	return content{values: slices.Collect(slices.Chunk(values, shape[len(shape)-1]))}, nil
}

func splitNPY(data []byte) (header string, body []byte, err error) {
	if len(data) < 12 || string(data[:len(npyMagic)]) != npyMagic {
		return "", nil, errDamagedNPY
	}
	// After the magic and two bytes of version comes the header's length: two bytes in version
	// 1, then four.
	start, length := 10, int64(binary.LittleEndian.Uint16(data[8:]))
	switch version := data[6]; version {
	case 1:
	case 2, 3:
		start, length = 12, int64(binary.LittleEndian.Uint32(data[8:]))
	default:
		return "", nil, fmt.Errorf("version %d of the .npy format is not known", version)
	}
	if length > int64(len(data)-start) {
		return "", nil, errDamagedNPY
	}
	return string(data[start : start+int(length)]), data[start+int(length):], nil
}

// decodeNPY returns the shape of an array, and its entries with the last axis running fastest.
func decodeNPY(data []byte) (shape []int, values []num.Num, err error) {
	header, body, err := splitNPY(data)
	if err != nil {
		return nil, nil, err
	}
	h, err := parseNPYHeader(header)
	if err != nil {
		return nil, nil, err
	}
	if want := h.count * h.size; len(body) != want {
		return nil, nil, fmt.Errorf("the .npy file has %d bytes of data, but its array needs %d", len(body), want)
	}
	// Most large matrices hold a few values many times, and a Num can be shared.
	const remembered = 1 << 10
	known := map[uint64]num.Num{}
	values = make([]num.Num, h.count)
	for i := range values {
		bits := h.bits(body[h.stored(i)*h.size:][:h.size])
		value, seen := known[bits]
		if !seen {
			if value, err = h.element(bits); err != nil {
				width := h.shape[len(h.shape)-1]
				return nil, nil, fmt.Errorf("row %d: entry %d: %w", i/width+1, i%width+1, err)
			}
			if len(known) < remembered {
				known[bits] = value
			}
		}
		values[i] = value
	}
	return h.shape, values, nil
}

func parseNPYHeader(text string) (npyHeader, error) {
	// The header is a Python dict with three keys, such as {'descr': '<f8', 'fortran_order':
	// False, 'shape': (3, 3), }.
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
	h := npyHeader{bigEndian: dtype[0] == '>', byColumns: order == "True", kind: dtype[1], size: int(dtype[2] - '0'), count: 1}
	for _, axis := range strings.FieldsFunc(shape, func(r rune) bool { return r < '0' }) {
		length, err := strconv.Atoi(axis)
		// Dividing keeps the product of the axes from overflowing.
		if err != nil || length > delimited.MaxCells/max(h.count, 1) {
			return npyHeader{}, delimited.ErrTooManyCells
		}
		h.shape, h.count = append(h.shape, length), h.count*length
	}
	if len(h.shape) == 0 {
		return npyHeader{}, errors.New("the array is a single number, but it must have one or two axes")
	}
	return h, nil
}

// stored returns where entry i lies in the file. In Fortran's order the first axis runs fastest.
func (h npyHeader) stored(i int) int {
	if !h.byColumns {
		return i
	}
	place := 0
	for _, length := range slices.Backward(h.shape) {
		place, i = place*length+i%length, i/length
	}
	return place
}

func (h npyHeader) bits(data []byte) (bits uint64) {
	for i := range data {
		if h.bigEndian {
			bits = bits<<8 | uint64(data[i])
		} else {
			bits |= uint64(data[i]) << (8 * i)
		}
	}
	return bits
}

func (h npyHeader) element(bits uint64) (num.Num, error) {
	switch {
	case h.kind == 'i':
		// Shifting up and back down extends the sign.
		unused := 64 - 8*h.size
		return num.Int(int64(bits<<unused) >> unused), nil
	case h.kind != 'f':
		return num.FromInt(new(big.Int).SetUint64(bits)), nil
	case h.size == 8:
		return num.FromFloat64(math.Float64frombits(bits))
	}
	return delimited.FromFloat32(math.Float32frombits(uint32(bits)))
}
