package page

import (
	"errors"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
)

// renderer writes blocks as HTML, numbers them, and gathers the code that they need.
type renderer struct {
	strings.Builder
	figures, tables int
	details         int // the figures in folded blocks, counted apart so that the others have the same numbers in Word
	folded          bool
	styles          []template.CSS
	scripts         []template.JS
	err             error
}

func (r *renderer) blocks(blocks []document.Block) {
	for _, block := range blocks {
		if block != nil && !block.IsEmpty() {
			r.block(block)
			r.WriteString("\n")
		}
	}
}

func (r *renderer) block(block document.Block) {
	switch b := block.(type) {
	case document.Heading:
		r.WriteString(element("h3", "h3", string(b)))
	case document.Paragraph:
		r.WriteString(element("p", "p", string(b)))
	case document.Note:
		r.WriteString(element(`p class="note"`, "p", string(b)))
	case document.Listing:
		r.WriteString(element("pre", "pre", string(b)))
	case document.List:
		r.WriteString(list("ul", b))
	case document.Table:
		r.table(b)
	case document.Figure:
		r.figure(b.Figure)
	case document.Card:
		fmt.Fprintf(r, `<article class="card %s"><h3><span>%s</span>%s</h3>%s%s%s</article>`,
			figure.Escape(string(b.Tone)), figure.Escape(b.Title), tag(b.Tag, b.Tone), element(`p class="lead"`, "p", b.Lead),
			list("ul", b.Details), list(`ul class="warnings" aria-label="Warnings"`, b.Warnings))
	case document.Grid:
		fmt.Fprintf(r, `<div class="grid" style="--columns:%d">`, max(1, b.Columns))
		r.blocks(b.Blocks)
		r.WriteString("</div>")
	case document.Folded:
		outer := r.folded
		r.folded = true
		r.WriteString("<details>" + element("summary", "summary", b.Summary))
		r.blocks(b.Blocks)
		r.WriteString("</details>")
		r.folded = outer
	case document.Interactive:
		r.interactive(b)
	default:
		r.err = errors.Join(r.err, fmt.Errorf("a page cannot show a block of type %T", block))
	}
}

func (r *renderer) interactive(b document.Interactive) {
	r.WriteString(`<div class="screen-only">` + b.Markup + "</div>")
	if css := template.CSS(b.Style); css != "" && !slices.Contains(r.styles, css) {
		r.styles = append(r.styles, css)
	}
	if script := template.JS(b.Script); script != "" && !slices.Contains(r.scripts, script) {
		r.scripts = append(r.scripts, script)
	}
}

func element(open, name, text string) string {
	if text == "" {
		return ""
	}
	return "<" + open + ">" + figure.Escape(text) + "</" + name + ">"
}

func list(open string, items []string) string {
	if len(items) == 0 {
		return ""
	}
	var b strings.Builder
	for _, item := range items {
		b.WriteString(element("li", "li", item))
	}
	return "<" + open + ">" + b.String() + "</ul>"
}

func tag(text string, tone document.Tone) string {
	class := "tag " + figure.Escape(string(tone))
	if len(text) > longestWhole {
		class += " wraps"
	}
	return element(`span class="`+class+`"`, "span", text)
}
