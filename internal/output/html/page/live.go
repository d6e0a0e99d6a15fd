package page

import (
	"embed"
	"fmt"
	"html"
	"io"
	"slices"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/script"
)

//go:embed assets/live.js
var liveFiles embed.FS

// Revision numbers the successive versions of a page that reloads itself.
type Revision struct {
	File   string // beside the page, written by Announce
	Number int64
}

// WriteLive writes a page that reloads itself once another revision is announced. The document needs a section.
func (r Revision) WriteLive(w io.Writer, d document.Document) error {
	code, err := script.Inline(liveFiles, "assets/live.js")
	if err != nil {
		return err
	}
	d.Sections = slices.Clone(d.Sections)
	last := &d.Sections[len(d.Sections)-1]
	last.Blocks = append(slices.Clip(last.Blocks), document.Interactive{
		Markup: fmt.Sprintf(`<p id="live" class="note" data-file="%s" data-revision="%d">While talus watches the case, this page follows each save.</p>`,
			html.EscapeString(r.File), r.Number),
		Script: code,
	})
	return write(w, d, true)
}

// Announce writes the content of File. The page of this revision must be in place first.
func (r Revision) Announce(w io.Writer) error {
	_, err := fmt.Fprintf(w, "dispatchEvent(new CustomEvent(\"talus-revision\", { detail: \"%d\" }));\n", r.Number)
	return err
}
