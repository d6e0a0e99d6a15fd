package docx

import (
	"fmt"
	"strings"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/figure/raster"
)

const (
	twipsPerPixel = 15  // a figure has 96 pixels to the inch
	emusPerTwip   = 635 // a drawing's size is in English metric units
	dotsPerTwip   = 240.0 / 1440

	// tallestPicture leaves room on the page for headings above and a caption below.
	tallestPicture = textHeight * 4 / 5

	usualScale = 0.8  // at which the type of a figure is a little smaller than that of its caption
	leastScale = 0.65 // to which a figure is reduced to stand beside another
	leastFit   = 0.9  // to which a figure is reduced to stay in one piece
	pairMargin = 108  // twips, as in the style Normal Table
	halfWidth  = textWidth / 2
)

func pictureID(number int) string { return fmt.Sprint("picture", number) }

// pair is two figures side by side.
type pair [2]figure.Figure

func (pair) IsEmpty() bool { return false }

// paired joins the neighbouring figures of a grid that stay legible in half of the page's width.
func paired(blocks []document.Block, columns int) []document.Block {
	small := func(block document.Block) (figure.Figure, bool) {
		f, ok := block.(document.Figure)
		return f.Figure, ok && columns > 1 && len(f.Panels) == 1 && sheet(f.Figure).Width*twipsPerPixel*leastScale <= halfWidth
	}
	var joined []document.Block
	for i := 0; i < len(blocks); i++ {
		block := blocks[i]
		if left, ok := small(block); ok && i+1 < len(blocks) {
			if right, ok := small(blocks[i+1]); ok {
				block = pair{left, right}
				i++
			}
		}
		joined = append(joined, block)
	}
	return joined
}

// pair sets the figures in a table without borders.
func (b *body) pair(p pair) error {
	b.openTable("TableNormal", []int{halfWidth, halfWidth})
	b.text.WriteString(`<w:tr><w:trPr><w:cantSplit/></w:trPr>`)
	for _, f := range p {
		fmt.Fprintf(&b.text, `<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/></w:tcPr>`, halfWidth)
		b.inCell = true
		err := b.figure(f, halfWidth-2*pairMargin)
		b.inCell = false
		if err != nil {
			return err
		}
		b.text.WriteString(`</w:tc>`)
	}
	b.text.WriteString(`</w:tr></w:tbl>`)
	b.afterTable = true
	return nil
}

// sheet is a picture of the panels and the legend, without the caption.
func sheet(f figure.Figure) figure.Picture {
	f.Title, f.Caption = "", ""
	return f.Sheet("")
}

// sheets divides a figure that is far too tall for a page between its rows. Each piece has the legend.
func sheets(f figure.Figure, width float64) []figure.Picture {
	whole := sheet(f)
	columns := max(1, f.Columns)
	rows := (len(f.Panels) + columns - 1) / columns
	if rows == 1 || whole.Height*min(usualScale*twipsPerPixel, width/whole.Width)*leastFit <= tallestPicture {
		return []figure.Picture{whole}
	}
	upper, lower, middle := f, f, (rows+1)/2*columns
	upper.Panels, lower.Panels = f.Panels[:middle], f.Panels[middle:]
	return append(sheets(upper, width), sheets(lower, width)...)
}

// figure adds a figure no wider than some twips. The caption follows as text, so that it can be edited.
func (b *body) figure(f figure.Figure, width float64) error {
	title, explanation := f.Title, f.Caption
	b.figures++
	// Word takes a wish to stay with the next paragraph, inside a table, as one to stay with the next row.
	together := keepNext
	if b.inCell {
		together = apart
	}
	pieces := sheets(f, width)
	for i, piece := range pieces {
		properties := apart
		if i == len(pieces)-1 {
			properties = together
		}
		if err := b.picture(piece, width, strings.TrimSpace(title+"\n"+explanation), properties); err != nil {
			return fmt.Errorf("figure %d, %q: %w", b.figures, title, err)
		}
	}
	if explanation == "" {
		b.addParagraph(caption("Figure", b.figures, title, ""))
		return nil
	}
	b.addParagraph(caption("Figure", b.figures, title, together))
	b.add("Note", `<w:keepLines/><w:spacing w:before="0"/>`, plain(explanation))
	return nil
}

func (b *body) picture(p figure.Picture, width float64, description, properties string) error {
	scale := min(usualScale*twipsPerPixel, width/p.Width, tallestPicture/p.Height) // twips in a pixel
	var png strings.Builder
	if err := raster.WritePNG(&png, p, scale*dotsPerTwip); err != nil {
		return err
	}
	number := len(b.pictures) + 1
	b.pictures = append(b.pictures, part{"word/media/" + pictureID(number) + ".png", png.String()})

	const drawingML = "http://schemas.openxmlformats.org/drawingml/2006/"
	size := fmt.Sprintf(`cx="%d" cy="%d"`, int(p.Width*scale*emusPerTwip), int(p.Height*scale*emusPerTwip))
	names := fmt.Sprintf(`id="%d" name="Picture %[1]d" descr="%s"`, number, escape(description))
	b.add("Figure", properties, `<w:r><w:drawing><wp:inline xmlns:wp="`+drawingML+`wordprocessingDrawing" xmlns:a="`+drawingML+`main">`+
		`<wp:extent `+size+`/><wp:docPr `+names+`/>`+
		`<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>`+
		`<a:graphic><a:graphicData uri="`+drawingML+`picture"><pic:pic xmlns:pic="`+drawingML+`picture">`+
		`<pic:nvPicPr><pic:cNvPr `+names+`/><pic:cNvPicPr/></pic:nvPicPr>`+
		`<pic:blipFill><a:blip r:embed="`+pictureID(number)+`"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>`+
		`<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext `+size+`/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>`+
		`</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>`)
	return nil
}
