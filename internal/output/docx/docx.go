// Package docx writes a report as a Word file (ECMA-376, WordprocessingML).
//
// It uses Word's built-in styles, so that pasted text takes on the look of an office's template.
// The parts are written directly, because the established library for Go, unioffice, is not under a
// permissive licence, and a report needs only a small, fixed part of the format. Word
// refuses elements that are out of the schema's order, so keep to it when adding a property.
package docx

import (
	"archive/zip"
	"embed"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/talus-fem/talus/internal/output/document"
)

// parts holds what is the same in every report.
//
//go:embed parts
var parts embed.FS

// The sheet is A4. Lengths are in twips, twentieths of a point.
const (
	pageWidth  = 11906
	pageHeight = 16838
	margin     = 1134
	textWidth  = pageWidth - 2*margin
	textHeight = pageHeight - 2*margin

	twipsPerPoint = 20
)

const (
	declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	relations   = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	namespaces  = `xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="` + relations + `"`

	// longestProperty is the number of characters that Word allows in a property of the file.
	longestProperty = 255
)

// part is a file in the archive.
type part struct{ name, data string }

// Write writes the document. The same document always gives the same bytes.
// Folded and interactive blocks are left out.
func Write(w io.Writer, doc document.Document) error {
	var b body
	if err := b.document(doc); err != nil {
		return err
	}
	all, err := fixedParts()
	if err != nil {
		return err
	}
	all = append(all,
		part{"docProps/core.xml", properties(doc)},
		part{"word/document.xml", b.xml()},
		part{"word/_rels/document.xml.rels", relationships(b.pictures)},
		part{"word/footer.xml", footer(doc.Title)},
	)
	archive := zip.NewWriter(w)
	for _, p := range append(all, b.pictures...) {
		// The date is the earliest that the format has.
		file, err := archive.CreateHeader(&zip.FileHeader{Name: p.name, Method: zip.Deflate, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)})
		if err != nil {
			return err
		}
		if _, err := io.WriteString(file, p.data); err != nil {
			return err
		}
	}
	return archive.Close()
}

func fixedParts() ([]part, error) {
	var all []part
	for _, p := range []struct{ name, source string }{
		{"[Content_Types].xml", "types.xml"},
		{"_rels/.rels", "relationships.xml"},
		{"word/styles.xml", "styles.xml"},
		{"word/numbering.xml", "numbering.xml"},
		{"word/settings.xml", "settings.xml"},
	} {
		data, err := parts.ReadFile("parts/" + p.source)
		if err != nil {
			return nil, err
		}
		all = append(all, part{p.name, string(data)})
	}
	return all, nil
}

func relationships(pictures []part) string {
	var b strings.Builder
	b.WriteString(declaration + `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`)
	const format = `<Relationship Id="%s" Type="` + relations + `/%s" Target="%s"/>`
	for _, name := range []string{"styles", "numbering", "settings", "footer"} {
		fmt.Fprintf(&b, format, name, name, name+".xml")
	}
	for i, p := range pictures {
		fmt.Fprintf(&b, format, pictureID(i+1), "image", strings.TrimPrefix(p.name, "word/"))
	}
	return b.String() + `</Relationships>`
}

func properties(doc document.Document) string {
	property := func(name, value string) string {
		return fmt.Sprintf("<%s>%s</%[1]s>", name, escape(fmt.Sprintf("%.*s", longestProperty, value)))
	}
	author := ""
	for _, entry := range doc.TitleBlock {
		if strings.EqualFold(entry.Name, "author") {
			author = entry.Value
		}
	}
	return declaration + `<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">` +
		property("dc:title", doc.Title) + property("dc:subject", doc.Kind) + property("dc:creator", author) + `</cp:coreProperties>`
}

// footer is one line, with the start of the title and the page's number.
func footer(title string) string {
	const longest = 80 // characters
	if letters := []rune(title); len(letters) > longest {
		title = string(letters[:longest]) + "…"
	}
	return declaration + `<w:ftr ` + namespaces + `>` + paragraph("Footer", fmt.Sprintf(`<w:tabs><w:tab w:val="right" w:pos="%d"/></w:tabs>`, textWidth),
		plain(strings.Join(strings.Fields(title), " ")+"\tPage ")+field("PAGE", 1)+plain(" of ")+field("NUMPAGES", 1)) + `</w:ftr>`
}
