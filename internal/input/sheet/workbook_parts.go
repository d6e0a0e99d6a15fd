package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// maxIndexTags bounds the parts that list a workbook's sheets and styles. Excel allows 65,490 styles.
const maxIndexTags = 1_000_000

var (
	errDamagedWorkbook = errors.New("is a damaged workbook; save it again as xlsx")
	errLargeWorkbook   = fmt.Errorf("is a workbook of more than the limit of %d MB unzipped; save the table alone as xlsx or CSV", MaxUnzipped/1_000_000)
)

// xlsxBook is what the sheets of a workbook share (ECMA-376 part 1, 18.2).
type xlsxBook struct {
	Sheets     []sheetEntry `xml:"sheets>sheet"`
	Properties struct {
		Date1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad    bool  `xml:"fullCalcOnLoad,attr"`
		Completed *bool `xml:"calcCompleted,attr"`
	} `xml:"calcPr"`

	parts   map[string]*zip.File // by lower-case name
	read    int                  // bytes unzipped so far
	links   []relationship
	texts   []string
	formats []numberFormat // by style
}

type sheetEntry struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	Link  string `xml:"id,attr"`
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// isStale tells whether the workbook itself says that the stored results of its formulas are not to be trusted.
func (b *xlsxBook) isStale() bool {
	return b.Calculation.OnLoad || b.Calculation.Completed != nil && !*b.Calculation.Completed
}

func openWorkbook(data []byte) (*xlsxBook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errors.New("is not an xlsx workbook, or is cut short; copy it again, or save it as xlsx or CSV")
	}
	b := &xlsxBook{parts: map[string]*zip.File{}}
	var size uint64
	for _, file := range archive.File {
		size += min(file.UncompressedSize64, MaxUnzipped+1) // package zip reads no more than a file declares
		b.parts[partName(".", strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	if size > MaxUnzipped {
		return nil, errLargeWorkbook
	}
	links, _ := b.relationships("") // without them the usual name is tried
	main := "xl/workbook.xml"
	for _, link := range links {
		if path.Base(link.Type) == "officeDocument" {
			main = link.Target
		}
	}
	if b.parts[main] == nil || path.Ext(main) != ".xml" {
		return nil, errors.New("is a zip archive but not an xlsx workbook; save the table as xlsx or CSV")
	}
	if err := b.decode(main, b); err != nil {
		return nil, err
	}
	b.links, err = b.relationships(main)
	for _, link := range b.links {
		switch kind := path.Base(link.Type); {
		case err != nil, b.parts[link.Target] == nil:
		case kind == "styles":
			err = b.readStyles(link.Target)
		case kind == "sharedStrings":
			err = b.readTexts(link.Target)
		}
	}
	return b, err
}

func partName(dir, target string) string {
	if path.IsAbs(target) {
		dir = "."
	}
	return strings.ToLower(path.Join(dir, target))
}

func (b *xlsxBook) relationships(part string) ([]relationship, error) {
	var list struct {
		Links []relationship `xml:"Relationship"`
	}
	dir, name := path.Split(part)
	err := b.decode(dir+"_rels/"+name+".rels", &list)
	for i, link := range list.Links {
		list.Links[i].Target = partName(path.Dir(part), link.Target)
	}
	return list.Links, err
}

func (b *xlsxBook) part(name string) ([]byte, error) {
	file := b.parts[name]
	if file == nil {
		return nil, errDamagedWorkbook
	}
	b.read += int(file.UncompressedSize64)
	if b.read > 2*MaxUnzipped { // a sheet is read once to choose it, and once more
		return nil, errLargeWorkbook
	}
	content, err := file.Open()
	if err != nil {
		return nil, errDamagedWorkbook
	}
	defer content.Close()
	data := bytes.NewBuffer(make([]byte, 0, file.UncompressedSize64+bytes.MinRead))
	if _, err := data.ReadFrom(content); err != nil {
		return nil, errDamagedWorkbook
	}
	return data.Bytes(), nil
}

func newXMLDecoder(data []byte) *xml.Decoder {
	d := xml.NewDecoder(bytes.NewReader(data))
	d.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	return d
}

func (b *xlsxBook) decode(name string, into any) error {
	data, err := b.part(name)
	if err == nil && (bytes.Count(data, []byte("<")) > maxIndexTags || newXMLDecoder(data).Decode(into) != nil) {
		return errDamagedWorkbook
	}
	return err
}

func (b *xlsxBook) readStyles(name string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	err := b.decode(name, &styles)
	custom := map[int]numberFormat{}
	for _, f := range styles.Custom {
		custom[f.ID] = parseFormat(f.Code)
	}
	for _, style := range styles.Cells {
		f, ok := custom[style.ID]
		if !ok {
			f = builtInFormat(style.ID)
		}
		b.formats = append(b.formats, f)
	}
	return err
}

// readTexts reads the table of shared strings.
func (b *xlsxBook) readTexts(name string) error {
	data, err := b.part(name)
	if err != nil {
		return err
	}
	if bytes.Count(data, []byte("si>"))/2+bytes.Count(data, []byte("si/>")) > MaxCells {
		return errTooLong
	}
	return eachElement(newXMLDecoder(data), func(d *xml.Decoder, start xml.StartElement) error {
		if start.Name.Local != "si" {
			return nil
		}
		text, err := innerText(d)
		b.texts = append(b.texts, unescape(text))
		return err
	})
}

// eachElement visits every element that an earlier visit has not consumed.
func eachElement(d *xml.Decoder, visit func(*xml.Decoder, xml.StartElement) error) error {
	for {
		token, err := d.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return errDamagedWorkbook
		}
		if start, ok := token.(xml.StartElement); ok {
			if err := visit(d, start); err != nil {
				return err
			}
		}
	}
}

// innerText consumes an element. It returns its own text, or that of its runs without their phonetic guides.
func innerText(d *xml.Decoder) (string, error) {
	var own, runs []byte
	inRun, phonetic := false, false
	for depth := 1; depth > 0; {
		token, err := d.RawToken()
		if err != nil {
			return "", errDamagedWorkbook
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			phonetic = phonetic || t.Name.Local == "rPh"
			inRun = t.Name.Local == "t" && !phonetic
		case xml.EndElement:
			depth--
			inRun, phonetic = false, phonetic && t.Name.Local != "rPh"
		case xml.CharData:
			if inRun {
				runs = append(runs, t...)
			} else if depth == 1 {
				own = append(own, t...)
			}
		}
	}
	if runs != nil {
		return string(runs), nil
	}
	return string(own), nil
}

var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores characters that XML cannot hold, such as the carriage return in a heading of two lines.
func unescape(text string) string {
	return escapedCharacter.ReplaceAllStringFunc(text, func(code string) string {
		n, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(n))
	})
}
