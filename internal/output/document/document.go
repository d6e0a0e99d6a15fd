// Package document describes a report apart from any file format. The HTML
// page and the Word file are both made from it. All its text is plain text.
package document

import "github.com/talus-fem/talus/internal/output/figure"

// Document is a whole report.
type Document struct {
	Kind       string // what sort of document it is, shown above the title
	Title      string
	Facts      []string // a line under the title
	TitleBlock []Entry  // such as the project and the author
	Sections   []Section
	Footer     string
}

// Entry is a named value of the title block.
type Entry struct{ Name, Value string }

// Section is a numbered part of a Document. One with no blocks is left out.
type Section struct {
	ID       string
	Title    string
	Appendix bool // lettered, and begun on a new sheet
	Blocks   []Block
}

// Block is a part of a section. Every format shows every kind of block in this package.
type Block interface {
	// IsEmpty reports whether there is nothing to show.
	IsEmpty() bool
}

// Add appends the blocks that are not empty.
func (s *Section) Add(blocks ...Block) {
	for _, block := range blocks {
		if block != nil && !block.IsEmpty() {
			s.Blocks = append(s.Blocks, block)
		}
	}
}

// The blocks of text.
type (
	// Heading starts a part of a section.
	Heading string
	// Paragraph is running text.
	Paragraph string
	// Note is text in small print.
	Note string
	// Listing shows text as it was typed.
	Listing string
	// List is a bulleted list.
	List []string
)

// Figure is a numbered figure.
type Figure struct{ figure.Figure }

// Grid sets blocks in columns where the format has room for them.
type Grid struct {
	Columns int
	Blocks  []Block
}

// Abreast returns a Grid of some blocks.
func Abreast(columns int, blocks ...Block) Grid { return Grid{Columns: columns, Blocks: blocks} }

// Folded is detail that a screen shows on request. It is printed only when open, and Word leaves it out.
type Folded struct {
	Summary string
	Blocks  []Block
}

// Tone colours a tag or a card.
type Tone string

// The tones.
const (
	Plain   Tone = ""
	Good    Tone = "good"
	Bad     Tone = "bad"
	Caution Tone = "caution"
)

// Card is a conclusion, with its evidence and what to beware of.
type Card struct {
	Title, Tag        string
	Tone              Tone
	Lead              string
	Details, Warnings []string
}

// Interactive is a part that only a browser can show, such as the viewer. Print and Word leave it out.
// Its three members are talus's own code, in which any text of a user has been escaped.
type Interactive struct{ Markup, Style, Script string }

// IsEmpty implements Block.
func (b Heading) IsEmpty() bool { return b == "" }

// IsEmpty implements Block.
func (b Paragraph) IsEmpty() bool { return b == "" }

// IsEmpty implements Block.
func (b Note) IsEmpty() bool { return b == "" }

// IsEmpty implements Block.
func (b Listing) IsEmpty() bool { return b == "" }

// IsEmpty implements Block.
func (b List) IsEmpty() bool { return len(b) == 0 }

// IsEmpty implements Block.
func (b Figure) IsEmpty() bool { return len(b.Panels) == 0 }

// IsEmpty implements Block.
func (b Grid) IsEmpty() bool { return allEmpty(b.Blocks) }

// IsEmpty implements Block.
func (b Folded) IsEmpty() bool { return allEmpty(b.Blocks) }

// IsEmpty implements Block.
func (b Card) IsEmpty() bool { return b.Title == "" && b.Lead == "" }

// IsEmpty implements Block.
func (b Interactive) IsEmpty() bool { return b.Markup == "" }

func allEmpty(blocks []Block) bool {
	for _, block := range blocks {
		if block != nil && !block.IsEmpty() {
			return false
		}
	}
	return true
}
