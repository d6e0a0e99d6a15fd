package docx

import (
	"fmt"
	"strings"

	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/figure/raster"
)

const (
	twipsPerPixel = 15  // a figure has 96 pixels to the inch
	emusPerTwip   = 635 // a drawing's size is in English metric units
	dotsPerTwip   = 240.0 / 1440

	// tallestPicture leaves room on the page for headings above and a caption below.
	tallestPicture = textHeight * 4 / 5
)

func pictureID(number int) string { return fmt.Sprint("picture", number) }

// figure adds a picture of the panels and the legend. The caption follows as text, so that it can be edited.
func (b *body) figure(f figure.Figure) error {
	title, explanation := f.Title, f.Caption
	f.Title, f.Caption = "", ""
	b.figures++
	if err := b.picture(f.Sheet(""), strings.TrimSpace(title+"\n"+explanation)); err != nil {
		return fmt.Errorf("figure %d, %q: %w", b.figures, title, err)
	}
	if explanation == "" {
		b.addParagraph(caption("Figure", b.figures, title, ""))
		return nil
	}
	b.addParagraph(caption("Figure", b.figures, title, keepNext))
	b.add("Note", `<w:keepLines/><w:spacing w:before="0"/>`, plain(explanation))
	return nil
}

func (b *body) picture(p figure.Picture, description string) error {
	scale := min(twipsPerPixel, textWidth/p.Width, tallestPicture/p.Height) // twips in a pixel
	var png strings.Builder
	if err := raster.WritePNG(&png, p, scale*dotsPerTwip); err != nil {
		return err
	}
	number := len(b.pictures) + 1
	b.pictures = append(b.pictures, part{"word/media/" + pictureID(number) + ".png", png.String()})

	const drawingML = "http://schemas.openxmlformats.org/drawingml/2006/"
	size := fmt.Sprintf(`cx="%d" cy="%d"`, int(p.Width*scale*emusPerTwip), int(p.Height*scale*emusPerTwip))
	names := fmt.Sprintf(`id="%d" name="Picture %[1]d" descr="%s"`, number, escape(description))
	b.add("Figure", "", `<w:r><w:drawing><wp:inline xmlns:wp="`+drawingML+`wordprocessingDrawing" xmlns:a="`+drawingML+`main">`+
		`<wp:extent `+size+`/><wp:docPr `+names+`/>`+
		`<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>`+
		`<a:graphic><a:graphicData uri="`+drawingML+`picture"><pic:pic xmlns:pic="`+drawingML+`picture">`+
		`<pic:nvPicPr><pic:cNvPr `+names+`/><pic:cNvPicPr/></pic:nvPicPr>`+
		`<pic:blipFill><a:blip r:embed="`+pictureID(number)+`"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>`+
		`<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext `+size+`/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>`+
		`</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>`)
	return nil
}
