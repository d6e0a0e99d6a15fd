// Package page writes a document as HTML: one file that holds its own styles,
// scripts and data, asks nothing of the network and prints on A4.
package page

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strconv"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/figuretools"
)

//go:embed page.html
var shell string

//go:embed page.css
var style string

type section struct {
	document.Section
	Number, Class string
	Body          template.HTML
}

func isPrinted(block document.Block) bool {
	_, interactive := block.(document.Interactive)
	return block != nil && !block.IsEmpty() && !interactive
}

// Write writes a document as an HTML page.
func Write(w io.Writer, d document.Document) error { return write(w, d, false) }

// write lets a live page run scripts from the disk.
func write(w io.Writer, d document.Document, live bool) error {
	layout, err := template.New("page").Parse(shell)
	if err != nil {
		return fmt.Errorf("page layout: %w", err)
	}
	r := renderer{styles: []template.CSS{template.CSS(style)}}
	var parts []section
	var numbered, lettered int
	for _, s := range d.Sections {
		r.Reset()
		r.blocks(s.Blocks)
		if r.Len() == 0 {
			continue
		}
		part := section{Section: s, Body: template.HTML(r.String())}
		switch {
		case !slices.ContainsFunc(s.Blocks, isPrinted):
			part.Class = "screen-only" // it has no number, so that the others have the same ones on paper and in Word
		case s.Appendix:
			part.Class, part.Number = "appendix", "Appendix "+string(rune('A'+lettered))
			lettered++
		default:
			numbered++
			part.Number = strconv.Itoa(numbered)
		}
		parts = append(parts, part)
	}
	if r.figures+r.details > 0 {
		tools, err := figuretools.Script()
		if err != nil {
			return err
		}
		r.styles, r.scripts = append(r.styles, template.CSS(figuretools.Style())), append(r.scripts, template.JS(tools))
	}
	if r.err != nil {
		return r.err
	}
	return layout.Execute(w, struct {
		document.Document
		Live    bool
		Parts   []section
		Styles  []template.CSS
		Scripts []template.JS
	}{d, live, parts, r.styles, r.scripts})
}
