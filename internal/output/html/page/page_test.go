package page

import (
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
)

func written(t *testing.T, d document.Document) string {
	t.Helper()
	var b strings.Builder
	if err := Write(&b, d); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func sectionOf(blocks ...document.Block) document.Section {
	return document.Section{Title: "Part", Blocks: blocks}
}

func figureOf(text string) document.Figure {
	picture := figure.Picture{Width: 100, Height: 50, Marks: []figure.Mark{figure.Label(0, 20, text, figure.Start)}}
	return document.Figure{Figure: figure.Figure{
		Title: text, Caption: text, Keys: []figure.Key{{Label: text}}, Bar: &figure.ColourBar{Title: text}, Series: []figure.Series{{Name: text}},
		Panels: []figure.Panel{{Name: text, Remark: text, Picture: picture, Section: &figure.Section{XLabel: text, YLabel: text}}},
	}}
}

func TestATableDropsBlankColumnsAndAlignsNumbers(t *testing.T) {
	table := document.Table{Head: []string{"Name", "Blank", "Value"}}
	table.Add("toe", "", "−1.5e−3")
	table.Add("short")
	if html := written(t, document.Document{Sections: []document.Section{sectionOf(table)}}); !strings.Contains(html, `<th>Name</th><th class="number">Value</th>`) {
		t.Error(html)
	}
}

func TestNumbersRunThroughThePageAndSkipFoldedBlocks(t *testing.T) {
	table := document.Table{Caption: "Soils", Head: []string{"Name"}, Rows: [][]document.Cell{document.Cells("clay")}}
	folded := document.Folded{Summary: "More", Blocks: []document.Block{figureOf("Slices"), table}}
	viewer := sectionOf(document.Interactive{Markup: "<canvas></canvas>"})
	appendix := sectionOf(table, figureOf("Last"))
	appendix.Appendix = true
	html := written(t, document.Document{Sections: []document.Section{sectionOf(), viewer, sectionOf(figureOf("First"), table, folded), appendix}})
	for _, want := range []string{
		`class="screen-only">` + "\n<h2>Part", `data-number="1"`, `id="figure-1"`, "Figure 1. First.", "Table 1. Soils", "Detail 1. Slices.", "<caption>Soils", `data-number="Appendix A"`, "Table 2. Soils", "Figure 2. Last.",
	} {
		_, rest, found := strings.Cut(html, want)
		if !found {
			t.Fatalf("%s is missing or out of order", want)
		}
		html = rest
	}
}

func TestEveryBlockEscapesItsTextAndEmptySectionsGo(t *testing.T) {
	const text = `<i title="x">`
	full := document.Section{ID: text, Title: text}
	full.Add(document.Heading(text), document.Paragraph(text), document.Note(text), document.Listing(text), document.List{text}, figureOf(text),
		document.Folded{Summary: text, Blocks: []document.Block{document.Note(text)}},
		document.Card{Title: text, Tag: text, Lead: text, Details: []string{text}, Warnings: []string{text}},
		document.Table{Caption: text, Head: []string{text}, Rows: [][]document.Cell{{{Text: text, Tag: text, Swatch: text}}}})
	empty := document.Section{Title: "Nothing here", Blocks: []document.Block{document.Paragraph(""), document.Abreast(2, nil), document.Table{}}}
	html := written(t, document.Document{
		Kind: text, Title: text, Facts: []string{text}, TitleBlock: []document.Entry{{Name: text, Value: text}}, Footer: text, Sections: []document.Section{full, empty},
	})
	if strings.Contains(html, "<i ") || strings.Contains(html, "Nothing here") || !strings.Contains(html, "<pre>&lt;i ") {
		t.Error(html)
	}
}
