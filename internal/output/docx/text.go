package docx

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"strings"

	"github.com/talus-fem/talus/internal/output/document"
)

// Properties of paragraphs and runs.
const (
	keepNext = `<w:keepNext/>`
	apart    = `<w:keepNext w:val="0"/>`
	strong   = `<w:rStyle w:val="Strong"/>`
)

// escape makes text safe in an element or an attribute. Characters that XML forbids become U+FFFD.
func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // A Builder does not fail.
	return b.String()
}

func paragraph(style, properties, runs string) string {
	return `<w:p><w:pPr><w:pStyle w:val="` + style + `"/>` + properties + `</w:pPr>` + runs + `</w:p>`
}

// run is text in one format. All of a document's text passes through here or through escape.
func run(properties, text string) string {
	if text == "" {
		return ""
	}
	if properties != "" {
		properties = `<w:rPr>` + properties + `</w:rPr>`
	}
	const open = `<w:t xml:space="preserve">`
	content := escape(text)
	if strings.ContainsAny(text, "\r\n\t") {
		const lineBreak = `</w:t><w:br/>` + open
		content = strings.NewReplacer("&#xD;&#xA;", lineBreak, "&#xD;", lineBreak, "&#xA;", lineBreak, "&#x9;", `</w:t><w:tab/>`+open).Replace(content)
	}
	return `<w:r>` + properties + open + content + `</w:t></w:r>`
}

func plain(text string) string { return run("", text) }

// field is a number that Word keeps up to date, with its present value.
func field(code string, value int) string {
	mark := func(kind string) string { return `<w:r><w:fldChar w:fldCharType="` + kind + `"/></w:r>` }
	return mark("begin") + `<w:r><w:instrText xml:space="preserve"> ` + code + ` </w:instrText></w:r>` +
		mark("separate") + plain(fmt.Sprint(value)) + mark("end")
}

// caption is numbered in the way of Word's Insert Caption, so that cross-references and lists of figures find it.
func caption(kind string, number int, text, properties string) string {
	if text != "" {
		text = ". " + text
	}
	return paragraph("Caption", properties, plain(kind+" ")+field("SEQ "+kind+` \* ARABIC`, number)+plain(text))
}

var colourPattern = regexp.MustCompile(`^#[0-9a-fA-F]{6}$`)

// coloured is the property of a run in a colour written as "#rrggbb".
func coloured(colour string) string {
	if !colourPattern.MatchString(colour) {
		return ""
	}
	return `<w:color w:val="` + colour[1:] + `"/>`
}

func toneColour(tone document.Tone) string {
	switch tone {
	case document.Good:
		return "#1a6b34"
	case document.Bad:
		return "#b3261e"
	case document.Caution:
		return "#8a5300"
	case document.Plain:
	}
	return "#4a5560"
}
