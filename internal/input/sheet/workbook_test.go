package sheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const staleBook = `<calcPr fullCalcOnLoad="1"/>`

// xlsxOf packs one sheet. Its style 1 has the given number format.
func xlsxOf(sheet, settings, format string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, text := range map[string]string{
		"xl/workbook.xml": `<workbook><sheets><sheet name="S" r:id="a"/></sheets>` + settings + `</workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="/xl/Sheet.xml"/>` +
			`<Relationship Type="x/styles" Target="styles.xml"/><Relationship Type="x/sharedStrings" Target="texts.xml"/></Relationships>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="` + html.EscapeString(format) + `"/></numFmts>` +
			`<cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>`,
		"xl/texts.xml": `<sst><si><r><t>u</t></r> <r><t>w_x000D_(kPa)</t></r><rPh><t>no</t></rPh></si></sst>`,
		"xl/Sheet.xml": "<worksheet>" + sheet + "</worksheet>",
	} {
		file, _ := archive.Create(name)
		_, _ = file.Write([]byte(text))
	}
	_ = archive.Close()
	return data.Bytes()
}

// sheetOf takes rows parted by | and cells by commas. A cell is a text, a number, a number
// in style 1 (~5), a formula with its stored result (=A2*2>0), or XML.
func sheetOf(table string, merged ...string) string {
	var b strings.Builder
	b.WriteString("<sheetData>")
	for row := range strings.SplitSeq(table, "|") {
		b.WriteString("<row>")
		for cell := range strings.SplitSeq(row, ",") {
			switch _, err := strconv.ParseFloat(cell, 64); {
			case cell == "", err == nil:
				fmt.Fprintf(&b, "<c><v>%s</v></c>", cell)
			case cell[0] == '~':
				fmt.Fprintf(&b, `<c s="1"><v>%s</v></c>`, cell[1:])
			case cell[0] == '=':
				text, stored, _ := strings.Cut(cell[1:], ">")
				fmt.Fprintf(&b, "<c><f>%s</f><v>%s</v></c>", text, stored)
			case cell[0] == '<':
				b.WriteString(cell)
			default:
				fmt.Fprintf(&b, `<c t="inlineStr"><is><t>%s</t></is></c>`, cell)
			}
		}
		b.WriteString("</row>")
	}
	b.WriteString("</sheetData>")
	for _, name := range merged {
		fmt.Fprintf(&b, `<mergeCell ref="%s"/>`, name)
	}
	return b.String()
}

func gridText(data []byte) string {
	g, err := Decode(data, Options{})
	if err != nil {
		return "refused: " + err.Error()
	}
	var rows []string
	for _, r := range g.Rows {
		var texts []string
		for _, c := range r.Cells {
			texts = append(texts, c.Text)
		}
		rows = append(rows, strings.TrimRight(strings.Join(texts, ","), ","))
	}
	return strings.Join(rows, "|")
}

const uncalculated = "refused: cell B1 holds a formula that was never calculated"

var workbooks = []struct{ name, sheet, settings, want string }{
	{"no result", sheetOf("3,=2*A1"), "", "3,6"},
	{"zeros, saved again without the flag", sheetOf("3,=2*A1>0"), "", "3,6"},
	{"an old result", sheetOf("3,=2*A1>4"), staleBook, "3,6"},
	{"a true zero", sheetOf("0,=2*A1>0|3,=2*A2>6"), staleBook, "0,0|3,6"},
	{"precedence", sheetOf("3,=-A1^2,=2^A1^2,=1-A1-2*(1+A1)/50%,=C2+1"), "", "3,9,64,-18,1"},
	{"forward references", sheetOf("=A2+1|=A3+1|5"), "", "7|6|5"},
	{"shared", sheetOf(`2,<c><f t="shared" si="0">A1*$A$1</f></c>|3,<c><f t="shared" si="0"/></c>`), "", "2,4|3,6"},
	{"division by zero", sheetOf("0,=1/(1/A1)"), "", "0,#NUM!"},
	{"a function, calculated", sheetOf("0,=SIN(A1)>0"), "", "0,0"},
	{"a function without a result", sheetOf("3,=SIN(A1)"), "", uncalculated},
	{"a function with a placeholder", sheetOf("3,=LOG10(A1)>0,=A1>3"), staleBook, uncalculated},
	{"a function among wrong zeros", sheetOf("3,=LOG10(A1)>0,=A1>0"), "", uncalculated},
	{"another sheet", sheetOf("3,=Q1!A1>0"), staleBook, uncalculated},
	{"a circle", sheetOf("3,=C1,=B1"), "", uncalculated},
	{"an empty text", sheetOf(`3,<c t="str"><f>""</f><v></v></c>`), "", "3"},
	{"types", sheetOf(`<c t="e"><v>#N/A</v></c>,<c t="b"><v>1</v></c>,<c t="s"><v>0</v></c>`), "", "#N/A,true,uw\r(kPa)"},
	{"ISO dates", sheetOf(`<c t="d"><v>2024-03-01T06:00:00</v></c>,<c t="d"><v>18:00:00</v></c>`), "", "45352.25,0.75"},
	{"ISO dates from 1904", sheetOf(`<c t="d"><v>1904-01-03</v></c>`), `<workbookPr date1904="true"/>`, "2"},
	{"a year down", sheetOf("2024,1,5|,2,6", "A1:A2"), "", "2024,1,5|2024,2,6"},
	{"a total down", sheetOf("1,20|2,", "B1:B2"), "", "1,20|2"},
	{"a covered cell", sheetOf("1,20|2,99", "B1:B2"), "", "1,20|2"},
	{"a heading across", sheetOf("t (d),u (kPa),|,P1,P2|1,2,3", "A1:A2", "B1:C1"), "", "t (d),u (kPa),u (kPa)|t (d),P1,P2|1,2,3"},
	{"a name beside units", sheetOf("date,level|,m|1,2", "A1:A2"), "", "date,level|,m|1,2"},
	{"a title", sheetOf("Dam (ft),|t,level|1,2", "A1:XFD1"), "", "Dam (ft)|t,level|1,2"},
	{"a wide column", sheetOf("t,level,|1,2,", "B1:C1", "B2:C2"), "", "t,level|1,2"},
	{"all merged", sheetOf("1,2", "A1:XFD1048576"), "", "refused: has more than the limit of 2000000 merged cells"},
	{"a far cell", sheetOf(`<c r="XFD1048576"><v>1</v></c>`), "", "refused: row 1048576 has more than the limit"},
	{"an unknown text", sheetOf(`<c t="s"><v>7</v></c>`), "", "refused: is a damaged"},
}

func TestWorkbookCells(t *testing.T) {
	for _, c := range workbooks {
		got := gridText(xlsxOf(c.sheet, c.settings, ""))
		if got != c.want && (!strings.HasPrefix(c.want, "refused") || !strings.HasPrefix(got, c.want)) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestNumberFormats(t *testing.T) {
	for code, want := range map[string]numberFormat{
		"General": {}, "Standard": {}, "0.00E+00": {}, `[Red]#,##0.0_);\(0.0\)`: {}, `0.0" dams"`: {}, `\+0.0;\-0.0`: {},
		"[h]": {date: true, duration: true}, "[MM]:ss": {date: true, duration: true}, "h:mm": {date: true}, "[$-409]d-mmm-yy;@": {date: true},
		"0.0%": {percent: true}, `0.0"%"`: {unit: "%"}, `0.0\ \m`: {unit: "m"}, `General" ft"`: {unit: "ft"}, `0.0" ft NGVD"`: {unit: "ft"},
		`0" h"`: {unit: "h"}, `#,##0.0," MPa"`: {unit: "MPa", thousands: 1},
	} {
		if got := parseFormat(code); got != want {
			t.Errorf("%s: got %+v", code, got)
		}
	}
}

func TestUnitsInFormats(t *testing.T) {
	for _, c := range []struct{ heading, format, want string }{
		{"level", `0.0" ft"`, "level[ft] | 2: 1 2500"},
		{"level (feet)", `0.0" ft"`, "| 2: 1 2500"},
		{"level (m)", `0.0" ft"`, "format shows ft"},
		{"q", `0.0," MPa"`, "q[MPa] | 2: 1 2.5"},
		{"strain", `0"%"`, "strain[%] | 2: 1 2500"},
	} {
		got, err := show(xlsxOf(sheetOf("t,"+c.heading+"|1,~2500|2,~3000"), "", c.format), Options{})
		if !strings.Contains(fmt.Sprint(got, err), c.want) {
			t.Errorf("%s as %s: got %q, %v", c.heading, c.format, got, err)
		}
	}
}

func largeWorkbooks() map[string][]byte {
	return map[string][]byte{
		"bytes":  xlsxOf(strings.Repeat(" ", MaxUnzipped), "", ""),
		"rows":   xlsxOf(strings.Repeat("<row><c><v>1</v></c></row>", MaxRows+1), "", ""),
		"merges": xlsxOf(sheetOf("1,2", slices.Repeat([]string{"A1:B900000"}, 1000)...), "", ""),
	}
}

func TestLargeWorkbooksAreRefused(t *testing.T) {
	for name, data := range largeWorkbooks() {
		if got := gridText(data); !strings.Contains(got, "more than the limit") {
			t.Errorf("%s: got %.80q", name, got)
		}
	}
}

func BenchmarkWorkbookRefusal(b *testing.B) {
	for name, data := range largeWorkbooks() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				gridText(data)
			}
		})
	}
}

func FuzzWorkbook(f *testing.F) {
	for _, c := range workbooks {
		f.Add(c.sheet, c.settings, `0.0," MPa"`)
	}
	f.Fuzz(func(t *testing.T, sheet, settings, format string) {
		g, err := Decode(xlsxOf(sheet, settings, format), Options{})
		if err != nil {
			return
		}
		for _, r := range g.Rows {
			for _, c := range r.Cells {
				if v, err := strconv.ParseFloat(c.Text, 64); c.Stored && (err != nil || math.IsNaN(v) || math.IsInf(v, 0)) {
					t.Errorf("%q is stored as a number", c.Text)
				}
			}
		}
		_, _ = g.Table()
	})
}
