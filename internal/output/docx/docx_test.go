package docx_test

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"image/png"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/docx"
	"github.com/talus-fem/talus/internal/output/figure"
)

// The room on an A4 sheet with margins of 2 cm, in twips.
const (
	textWidth  = 9638
	textHeight = 14570
)

// element is any element of an XML file.
type element struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []element  `xml:",any"`
}

func (e element) all(name string) []element {
	var found []element
	for _, child := range e.Children {
		if child.XMLName.Local == name {
			found = append(found, child)
		}
		found = append(found, child.all(name)...)
	}
	return found
}

// values returns an attribute of each element of a name.
func (e element) values(name, attribute string) []string {
	var values []string
	for _, found := range e.all(name) {
		for _, a := range found.Attrs {
			if a.Name.Local == attribute {
				values = append(values, a.Value)
			}
		}
	}
	return values
}

func (e element) text() string {
	text := map[string]string{"t": e.Text, "br": "\n", "tab": "\t"}[e.XMLName.Local]
	for _, child := range e.Children {
		text += child.text()
	}
	return text
}

// styled returns the text of each paragraph in a style.
func (e element) styled(style string) []string {
	var texts []string
	for _, p := range e.all("p") {
		if slices.Contains(p.values("pStyle", "val"), style) {
			texts = append(texts, p.text())
		}
	}
	return texts
}

// wordFile is a written document, with its XML parts parsed.
type wordFile struct {
	data    []byte
	archive *zip.Reader
	parts   map[string]element
	body    element
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, doc document.Document) wordFile {
	t.Helper()
	var out bytes.Buffer
	must(t, docx.Write(&out, doc))
	return read(t, out.Bytes())
}

func read(t *testing.T, data []byte) wordFile {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	parts := map[string]element{}
	for _, file := range archive.File {
		if !strings.HasSuffix(file.Name, ".png") {
			r, err := file.Open()
			must(t, err)
			var root element
			must(t, xml.NewDecoder(r).Decode(&root))
			parts[file.Name] = root
		}
	}
	return wordFile{data, archive, parts, parts["word/document.xml"].Children[0]}
}

func holding(blocks ...document.Block) document.Document {
	return document.Document{Title: "Dam", Sections: []document.Section{{Title: "Results", Blocks: blocks}}}
}

func chart(title string, width, height float64) document.Figure {
	return document.Figure{Figure: figure.Figure{Title: title, Caption: title, Panels: []figure.Panel{{Picture: figure.Picture{Width: width, Height: height}}}}}
}

func wideTable(columns int) document.Table {
	table := document.Table{Rows: make([][]document.Cell, 1)}
	for i := range columns {
		table.Head = append(table.Head, fmt.Sprint("Conductivity", i))
		table.Rows[0] = append(table.Rows[0], document.Cell{Text: fmt.Sprint(i), Tag: "met", Swatch: "#aa5500"})
	}
	return table
}

// everything has each kind of block, with the given text wherever text goes.
func everything(s string) document.Document {
	table := document.Table{Caption: s, Head: []string{s, s}, Rows: [][]document.Cell{{{Text: s, Tag: s, Swatch: s, Tone: document.Tone(s)}, {Text: "1"}}}}
	return document.Document{
		Kind: s, Title: s, Facts: []string{s}, TitleBlock: []document.Entry{{Name: s, Value: s}, {Name: "Author", Value: s}}, Footer: s,
		Sections: []document.Section{
			{Title: s, Blocks: []document.Block{
				document.Heading(s), document.Paragraph(s), document.Note(s), document.Listing(s), document.List{s}, table,
				document.Card{Title: s, Tag: s, Lead: s, Details: []string{s}, Warnings: []string{s}},
				document.Grid{Columns: 2, Blocks: []document.Block{chart(s, 300, 40), chart(s, 300, 40)}},
			}},
			{Title: "left out", Blocks: []document.Block{document.Interactive{Markup: "left out"}, document.Folded{Summary: "left out", Blocks: []document.Block{table}}}},
			{Title: s, Appendix: true, Blocks: []document.Block{document.Heading(s), table, wideTable(20)}},
		},
	}
}

func TestStructure(t *testing.T) {
	file := write(t, everything("x"))
	for style, want := range map[string][]string{
		"Title": {"x"}, "Heading1": {"x", "x"}, "Heading2": {"x", "x"}, "ListBullet": {"x"},
		"Caption": {"Table 1. x", "Figure 1. x", "Figure 2. x", "Table 2. x"},
	} {
		if got := file.body.styled(style); !slices.Equal(got, want) {
			t.Errorf("%s: %q, want %q", style, got, want)
		}
	}
	if strings.Contains(file.body.text(), "left out") {
		t.Error("a section with nothing to print is shown")
	}
	defined := file.parts["word/styles.xml"].values("style", "styleId")
	for _, used := range slices.Concat(file.body.values("pStyle", "val"), file.body.values("rStyle", "val"), file.body.values("tblStyle", "val")) {
		if !slices.Contains(defined, used) {
			t.Errorf("the style %s is not defined", used)
		}
	}
	related := file.parts["word/_rels/document.xml.rels"]
	for _, id := range append(file.body.values("blip", "embed"), file.body.values("footerReference", "id")...) {
		if !slices.Contains(related.values("Relationship", "Id"), id) {
			t.Errorf("%s has no relationship", id)
		}
	}
	for _, target := range related.values("Relationship", "Target") {
		_, err := file.archive.Open("word/" + target)
		must(t, err)
	}
	for i, child := range file.body.Children {
		if child.XMLName.Local == "tbl" && file.body.Children[i+1].XMLName.Local != "p" {
			t.Error("no paragraph follows a table")
		}
	}
	if !bytes.Equal(file.data, write(t, everything("x")).data) {
		t.Error("the same document gave different bytes")
	}
}

// Word refuses properties that are out of the order of the sequences in ECMA-376's wml.xsd.
func TestPropertiesKeepTheOrderOfTheSchema(t *testing.T) {
	orders := map[string]string{
		"pPr":   "pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr shd tabs spacing ind contextualSpacing jc outlineLvl rPr",
		"rPr":   "rStyle rFonts b i noProof color sz lang",
		"tblPr": "tblStyle tblW jc tblInd tblBorders tblLayout tblCellMar tblLook",
		"tcPr":  "tcW gridSpan tcBorders shd vAlign",
		"style": "name basedOn next qFormat pPr rPr tblPr",
		"lvl":   "start numFmt pStyle suff lvlText lvlJc pPr rPr",
	}
	for name, part := range write(t, everything("x")).parts {
		for parent, order := range orders {
			for _, e := range part.all(parent) {
				allowed := strings.Fields(order)
				for _, child := range e.Children {
					at := slices.Index(allowed, child.XMLName.Local)
					if at < 0 {
						t.Fatalf("%s: %s is out of place in %s", name, child.XMLName.Local, parent)
					}
					allowed = allowed[at+1:]
				}
			}
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	harmless := write(t, everything("x"))
	for typed, shown := range map[string]string{
		`</w:t></w:r><w:fldSimple w:instr="DATE"/>&amp;]]>'`: "",
		"{ PAGE } %s %[1]d &#xA;":                            "",
		"  σ′ 水 🙂 ":                                          "",
		"a\tb\r\nc\n":                                        "a\tb\nc\n",
		"\x00\x13DATE\x15\xff\uffff":                         "��DATE���",
	} {
		if shown == "" {
			shown = typed
		}
		file := write(t, everything(typed))
		for _, style := range []string{"Title", "Heading1", "Heading2", "BodyText", "Note", "ListBullet", "CardText", "TableText"} {
			if got := file.body.styled(style)[0]; got != shown {
				t.Errorf("%s shows %q as %q", style, typed, got)
			}
		}
		for name, part := range file.parts {
			if len(part.all("fldSimple")) > 0 || len(part.all("instrText")) != len(harmless.parts[name].all("instrText")) {
				t.Errorf("%q makes a field in %s", typed, name)
			}
		}
	}
}

func TestTablesFitThePageAndLoseNoColumn(t *testing.T) {
	for _, columns := range []int{1, 5, 8, 9, 40} {
		table := wideTable(columns)
		table.Rows[0][0].Text = strings.Repeat("W", 300)
		var heads []string
		for _, tbl := range write(t, holding(table)).body.all("tbl") {
			total := 0
			for _, value := range tbl.values("gridCol", "w") {
				width, err := strconv.Atoi(value)
				must(t, err)
				total += width
				if width < 900 { // "Conductivity" in bold Arial of 7 points is 850 twips wide.
					t.Errorf("%d columns: one is %d twips wide", columns, width)
				}
			}
			head := tbl.all("tr")[0]
			names := head.styled("TableText")
			if total > textWidth || len(head.all("tblHeader")) != 1 || names[0] != table.Head[0] {
				t.Errorf("%d columns: a table is %d twips wide under %q", columns, total, names)
			}
			heads = append(heads, names[1:]...)
		}
		if !slices.Equal(heads, table.Head[1:]) {
			t.Errorf("the columns are %q, want %q", heads, table.Head[1:])
		}
	}
}

func TestPicturesFitThePageUndistorted(t *testing.T) {
	for _, size := range [][2]float64{{200, 100}, {3000, 200}, {400, 5000}} {
		file := write(t, holding(chart("Heads", size[0], size[1])))
		twips := func(attribute string) float64 {
			emus, err := strconv.ParseFloat(file.body.values("extent", attribute)[0], 64)
			must(t, err)
			return emus / 635
		}
		r, err := file.archive.Open("word/media/picture1.png")
		must(t, err)
		image, err := png.DecodeConfig(r)
		must(t, err)
		width, height := twips("cx"), twips("cy")
		if width > textWidth || height > textHeight || math.Abs(width/height*float64(image.Height)/float64(image.Width)-1) > 0.01 {
			t.Errorf("%v: %d by %d pixels are shown at %g by %g twips", size, image.Width, image.Height, width, height)
		}
		if !strings.HasPrefix(file.body.values("docPr", "descr")[0], "Heads") {
			t.Error("the picture has no alternative text")
		}
	}
}

func TestTallFigureIsDividedUnderOneCaption(t *testing.T) {
	tall := chart("Stages", 800, 400)
	tall.Panels = slices.Repeat(tall.Panels, 4)
	body := write(t, holding(tall)).body
	if pictures, captions := len(body.all("drawing")), len(body.styled("Caption")); pictures != 2 || captions != 1 {
		t.Errorf("%d pictures under %d captions, want 2 under 1", pictures, captions)
	}
}

func TestOnlySmallFiguresStandSideBySide(t *testing.T) {
	small, large := chart("small", 400, 40), chart("large", 900, 40)
	body := write(t, holding(document.Abreast(2, small, large, small, small, small))).body
	if got, want := body.all("tbl"), []string{"Figure 3. small", "Figure 4. small"}; len(got) != 1 || !slices.Equal(got[0].styled("Caption"), want) {
		t.Errorf("the figures are %q, in %d tables", body.styled("Caption"), len(got))
	}
}

type unknownBlock struct{}

func (unknownBlock) IsEmpty() bool { return false }

func TestUnknownBlockIsAnError(t *testing.T) {
	if docx.Write(io.Discard, holding(unknownBlock{})) == nil {
		t.Error("the block was left out in silence")
	}
}
