// Package raster paints a picture as a PNG file, with no other program.
//
// The fonts and their outlines come from golang.org/x/image. Its rasteriser is not
// used, because it has neither the even-odd rule nor strokes.
package raster

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strconv"

	"github.com/talus-fem/talus/internal/output/figure"
)

// maxPixels limits the memory of one image to about 700 MB.
const maxPixels = 100e6

// WritePNG paints the picture on white, with the given number of pixels to each of its units.
// A point that is not finite is left out, and breaks a stroked line.
func WritePNG(w io.Writer, picture figure.Picture, pixelsPerUnit float64) error {
	width, height := math.Ceil(picture.Width*pixelsPerUnit), math.Ceil(picture.Height*pixelsPerUnit)
	if drawable := pixelsPerUnit > 0 && width >= 1 && height >= 1 && width*height <= maxPixels; !drawable {
		return fmt.Errorf("a picture of %g by %g pixels cannot be drawn", width, height)
	}
	bounds := image.Rect(0, 0, int(width), int(height))
	c := canvas{image: image.NewRGBA(bounds), scale: pixelsPerUnit, mask: newMask(bounds), regular: newFace(false), bold: newFace(true)}
	for i := range c.image.Pix {
		c.image.Pix[i] = math.MaxUint8
	}
	if err := c.draw(picture.Marks, bounds); err != nil {
		return err
	}
	return png.Encode(w, c.image)
}

// canvas is an image being painted.
type canvas struct {
	image         *image.RGBA
	scale         float64 // pixels in a unit of the picture
	mask          *mask
	regular, bold *face
	points        []figure.Point // scratch
}

func (c *canvas) draw(marks []figure.Mark, clip image.Rectangle) error {
	for _, mark := range marks {
		c.mask.clip = clip
		var err error
		switch mark := mark.(type) {
		case figure.Path:
			err = c.path(mark)
		case figure.Text:
			err = c.text(mark)
		case figure.Group:
			if inner := c.narrow(clip, mark.Clip); !inner.Empty() {
				err = c.draw(mark.Marks, inner)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// narrow returns the whole pixels of clip that a group's own clip leaves.
func (c *canvas) narrow(clip image.Rectangle, to figure.Rect) image.Rectangle {
	if to.Width <= 0 || to.Height <= 0 {
		return clip
	}
	x := func(v float64) int { return within(math.Round(v*c.scale), clip.Min.X, clip.Max.X) }
	y := func(v float64) int { return within(math.Round(v*c.scale), clip.Min.Y, clip.Max.Y) }
	return image.Rect(x(to.X), y(to.Y), x(to.X+to.Width), y(to.Y+to.Height))
}

func (c *canvas) path(p figure.Path) error {
	fill, fillErr := parseColour(p.Fill)
	hatch, hatchErr := parseColour(p.Hatch)
	stroke, strokeErr := parseColour(p.Stroke)
	if err := errors.Join(fillErr, hatchErr, strokeErr); err != nil {
		return err
	}
	opacity := 1.0
	if p.Opacity > 0 && p.Opacity < 1 {
		opacity = p.Opacity
	}
	if p.Fill != "" {
		c.fill(p.Lines)
		c.paint(fill, opacity)
	}
	if p.Hatch != "" {
		c.fill(p.Lines)
		c.mask.hatch(figure.HatchSpacing*c.scale, figure.HatchWidth*c.scale)
		c.paint(hatch, opacity)
	}
	if p.Stroke != "" && p.Width > 0 {
		pen := newPen(c.mask, p.Width, p.Dash, c.scale)
		for _, line := range p.Lines {
			pen.stroke(c.inPixels(line))
		}
		c.paint(stroke, opacity)
	}
	return nil
}

func (c *canvas) fill(lines [][]figure.Point) {
	for _, line := range lines {
		c.mask.addPolygon(c.inPixels(line))
	}
	c.mask.fillPolygons()
}

// inPixels returns a scaled copy of the line, which lasts until the next call.
func (c *canvas) inPixels(line []figure.Point) []figure.Point {
	c.points = c.points[:0]
	for _, p := range line {
		c.points = append(c.points, figure.Point{X: p.X * c.scale, Y: p.Y * c.scale})
	}
	return c.points
}

// paint lays a colour on the image through the mask, and clears the mask.
func (c *canvas) paint(colour color.RGBA, opacity float64) {
	const whole = 1 << 16
	weight := uint32(opacity * whole)
	channels := [3]uint32{uint32(colour.R), uint32(colour.G), uint32(colour.B)}
	m := c.mask
	for y := m.rows.from; y < m.rows.to; y++ {
		for i := y*m.width + m.spans[y].from; i < y*m.width+m.spans[y].to; i++ {
			if m.coverage[i] == 0 {
				continue
			}
			alpha := weight * uint32(m.coverage[i]) / opaque
			pixel := c.image.Pix[4*i : 4*i+3]
			for k, value := range channels {
				pixel[k] = uint8((value*alpha + uint32(pixel[k])*(whole-alpha) + whole/2) / whole)
			}
			m.coverage[i] = 0
		}
		m.spans[y] = span{}
	}
	m.rows = span{}
}

// parseColour reads "#rrggbb". An empty colour is black.
func parseColour(text string) (color.RGBA, error) {
	if text == "" {
		return color.RGBA{}, nil
	}
	value, err := strconv.ParseUint(text[1:], 16, 24)
	if err != nil || text[0] != '#' || len(text) != len("#rrggbb") {
		return color.RGBA{}, fmt.Errorf("the colour %q is not of the form #rrggbb", text)
	}
	return color.RGBA{R: uint8(value >> 16), G: uint8(value >> 8), B: uint8(value)}, nil
}
