package chart

import (
	"bytes"
	"encoding/base64"
	"image/color"
	"image/png"
	"regexp"
	"testing"
)

func TestHeatMapIsBrightWhereItIsHigh(t *testing.T) {
	c := Chart{Heat: &Heat{Values: []float64{0, 1, 2, 3}, Columns: 2, Right: 1, Top: 1}}
	found := regexp.MustCompile(`width="([\d.]+)" height="([\d.]+)"[^>]*base64,([^"]+)`).FindAllStringSubmatch(c.Inline(), -1)
	if len(found) != 2 || found[1][1] != found[1][2] {
		t.Fatalf("want a bar and a square map in %s", c.Inline())
	}
	data, _ := base64.StdEncoding.DecodeString(found[1][3])
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	last, before := picture.Bounds().Max.X-1, uint8(0)
	for i, corner := range [][2]int{{0, last}, {last, last}, {0, 0}, {last, 0}} {
		brightness := color.GrayModel.Convert(picture.At(corner[0], corner[1])).(color.Gray).Y
		if brightness <= before {
			t.Errorf("the value %d has the brightness %d, after %d", i, brightness, before)
		}
		before = brightness
	}
	for _, format := range []string{"pdf", "png"} {
		if _, err := c.File(format); err != nil {
			t.Error(err)
		}
	}
}
