// Package dxf reads the outlines and lines of a DXF drawing, text or binary, by layer.
//
// It takes the curves, filled areas and blocks of model space as they look
// from above: heights along z are dropped.
package dxf

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/talus-fem/talus/internal/input/textfile"
	"github.com/talus-fem/talus/meshes"
)

const (
	maxLayers     = 10_000
	maxLayerNames = 10 * maxLayers // with those that hold only text and the like
	maxPoints     = 10_000         // on one layer; a layer with more can be listed but not used
	maxPieces     = 2_000          // open ones on one layer, likewise
	maxKept       = 2_000_000      // points, on all layers
	maxGroups     = 200_000        // numbers in one entity
	maxDistance   = 1e12

	maxDepth        = 16        // of blocks within blocks
	maxPlaced       = 200_000   // entities that inserts place
	maxStored       = 1_000_000 // entities in the definitions of blocks
	groupsPerEntity = 20        // an entity counts once more for so many numbers
	groupsPerSpan   = 4         // likewise, for a spline or a hatch
)

// Drawing is what a file holds.
type Drawing struct {
	Unit   Unit
	Layers []*Layer // those with some geometry, in the file's order
}

// Unit is the length of one unit of a drawing. It is zero if the drawing does not say.
type Unit struct {
	Name   string
	Metres float64
}

// Layer is the geometry of one layer.
type Layer struct {
	Name    string
	Circles []meshes.Circle
	// Fault is why the layer cannot be used, such as a region on it. It is worded to follow the layer's name.
	Fault error

	closed             []meshes.Polygon
	open               [][]meshes.Point
	areas              []area
	notes              []note
	hatchFault         error // it stands only if the layer has no lines
	points, areaPoints int
	listed, settled    bool
}

// Layer finds a layer by its name, in which case does not count. It returns nil if there is none.
// The Fault of a layer is final only once it has been found in this way.
func (d *Drawing) Layer(name string) *Layer {
	for _, l := range d.Layers {
		if strings.EqualFold(l.Name, name) {
			l.settle()
			return l
		}
	}
	return nil
}

// Read reads the bytes of a drawing. An error gives the problem and then, after "; ", the remedy.
func Read(data []byte) (*Drawing, error) {
	r := reader{layers: map[string]*Layer{}, blocks: map[string]*block{}}
	if bytes.HasPrefix(data, []byte(binaryMark)) {
		r.scanner = binaryScanner(data)
	} else {
		r.rest, r.err = decode(data)
	}
	r.read()
	if r.err != nil {
		return nil, r.err
	}
	return &r.drawing, nil
}

const saveAsText = "save it as an ASCII DXF"

var (
	dwg      = regexp.MustCompile(`^AC\d[\d.]{2}`)
	codePage = regexp.MustCompile(`(?i)\$DWGCODEPAGE\s+3\s+(?:ANSI_|DOS)(\d+)`)
	escape   = regexp.MustCompile(`\\U\+[0-9A-Fa-f]{4}`)
)

// decode heeds the drawing's code page only where the text is not UTF-8, since
// files from 2007 on are UTF-8 and still name one.
func decode(data []byte) (string, error) {
	head := data[:min(len(data), 1<<16)]
	switch {
	case len(data) == 0:
		return "", errors.New("is empty; " + saveAsText)
	case bytes.HasPrefix(data, []byte("AutoCAD Binary DXF")):
		return "", errors.New("is a binary DXF whose line ends were changed; " + saveAsText)
	case dwg.Match(head):
		return "", errors.New("is a DWG drawing; " + saveAsText)
	}
	encoding := ""
	if m := codePage.FindSubmatch(head); m != nil && !utf8.Valid(data) {
		encoding = encodingOf(string(m[1]))
	}
	text, err := textfile.DecodeAs(data, encoding)
	if err != nil {
		return "", fmt.Errorf("%w; %s of version 2007 or later", err, saveAsText)
	}
	return text.Content, nil
}

// encodingOf names a code page, given its number.
func encodingOf(page string) string {
	if name, special := map[string]string{"874": "windows-874", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}[page]; special {
		return name
	}
	return "cp" + page
}

func unescape(name string) string {
	return escape.ReplaceAllStringFunc(name, func(code string) string {
		r, _ := strconv.ParseUint(code[3:], 16, 16)
		return string(rune(r))
	})
}

// unitOf knows the values of $INSUNITS.
func unitOf(code string) Unit {
	unit, known := map[string]Unit{
		"0": {}, "1": {"in", 0.0254}, "2": {"ft", 0.3048}, "4": {"mm", 1e-3}, "5": {"cm", 1e-2}, "6": {"m", 1}, "7": {"km", 1e3},
		"10": {"yards", 0.9144}, "14": {"decimetres", 0.1}, "21": {"ft", 1200.0 / 3937},
	}[code]
	if !known {
		return Unit{fmt.Sprintf("unit number %.10s", code), math.Inf(1)}
	}
	return unit
}
