package docx

import (
	"fmt"
	"strings"

	"github.com/talus-fem/talus/internal/output/document"
)

// body is the main text as it is written.
type body struct {
	text       strings.Builder
	pictures   []part
	figures    int // the number of the last figure
	tables     int // the number of the last table with a caption
	inAppendix bool
	inCell     bool
	afterTable bool
}

func (b *body) add(style, properties, runs string) {
	b.addParagraph(paragraph(style, properties, runs))
}

func (b *body) addParagraph(xml string) {
	b.text.WriteString(xml)
	b.afterTable = false
}

// closeTable adds the paragraph that Word needs between two tables, and after the last.
func (b *body) closeTable(space int) {
	if b.afterTable {
		b.add("Normal", fmt.Sprintf(`<w:spacing w:line="%d" w:lineRule="exact"/>`, space), "")
	}
}

func (b *body) xml() string {
	return declaration + `<w:document ` + namespaces + `><w:body>` + b.text.String() +
		fmt.Sprintf(`<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="%d" w:h="%d"/>`+
			`<w:pgMar w:top="%[3]d" w:right="%[3]d" w:bottom="%[3]d" w:left="%[3]d" w:header="%[4]d" w:footer="%[4]d" w:gutter="0"/></w:sectPr>`,
			pageWidth, pageHeight, margin, margin/2) + `</w:body></w:document>`
}

func (b *body) document(doc document.Document) error {
	if doc.Kind != "" {
		b.add("Subtitle", "", plain(doc.Kind))
	}
	b.add("Title", "", plain(doc.Title))
	if len(doc.Facts) > 0 {
		b.add("Note", "", plain(strings.Join(doc.Facts, " · ")))
	}
	b.titleBlock(doc.TitleBlock)
	// A template has its own footer, and text at the very end would be lost after the appendix.
	if doc.Footer != "" {
		b.add("Note", "", plain(doc.Footer))
	}
	for _, section := range doc.Sections {
		blocks := printed(section.Blocks)
		if len(blocks) == 0 {
			continue
		}
		b.inAppendix = section.Appendix
		b.heading(1, section.Title)
		for _, block := range blocks {
			if err := b.block(block); err != nil {
				return err
			}
		}
	}
	b.closeTable(twipsPerPoint)
	return nil
}

// printed returns the blocks that Word shows. Those of a grid go one below another, except for pairs of small figures.
func printed(blocks []document.Block) []document.Block {
	var shown []document.Block
	for _, block := range blocks {
		switch block := block.(type) {
		case nil, document.Folded, document.Interactive:
		case document.Grid:
			shown = append(shown, paired(printed(block.Blocks), block.Columns)...)
		default:
			if !block.IsEmpty() {
				shown = append(shown, block)
			}
		}
	}
	return shown
}

func (b *body) heading(level int, text string) {
	properties := ""
	if b.inAppendix {
		if level == 1 {
			properties = `<w:pageBreakBefore/>`
		}
		const lettered = 2 // the list of numbering.xml that counts appendices
		properties += fmt.Sprintf(`<w:numPr><w:ilvl w:val="%d"/><w:numId w:val="%d"/></w:numPr>`, level-1, lettered)
	}
	b.add(fmt.Sprint("Heading", level), properties, plain(text))
}

func (b *body) block(block document.Block) error {
	switch block := block.(type) {
	case document.Heading:
		b.heading(2, string(block))
	case document.Paragraph:
		b.add("BodyText", "", plain(string(block)))
	case document.Note:
		b.add("Note", "", plain(string(block)))
	case document.Listing:
		for line := range strings.Lines(string(block)) {
			b.add("PlainText", "", plain(strings.TrimRight(line, "\r\n")))
		}
	case document.List:
		for _, item := range block {
			b.add("ListBullet", "", plain(item))
		}
	case document.Card:
		b.card(block)
	case document.Table:
		b.table(block)
	case document.Figure:
		return b.figure(block.Figure, textWidth)
	case pair:
		return b.pair(block)
	default:
		return fmt.Errorf("a Word file cannot show a block of type %T", block)
	}
	return nil
}

// card is paragraphs beside a rule in the colour of its tone.
func (b *body) card(card document.Card) {
	colour := toneColour(card.Tone)
	rule := `<w:pBdr><w:left w:val="single" w:sz="24" w:space="8" w:color="` + colour[1:] + `"/></w:pBdr>`
	title := plain(card.Title)
	if card.Tag != "" {
		title += run(coloured(colour), "   "+card.Tag)
	}
	b.add("CardTitle", rule, title)
	if card.Lead != "" {
		b.add("CardText", rule, plain(card.Lead))
	}
	for _, detail := range card.Details {
		b.add("CardDetail", rule, plain(detail))
	}
	for _, warning := range card.Warnings {
		b.add("CardDetail", rule, run(strong+coloured(toneColour(document.Caution)), "Warning. ")+plain(warning))
	}
}
