package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// show writes a table as "name[unit] ... | row number: values | ...".
func show(data []byte, o Options) (string, error) {
	grid, err := Decode(data, o)
	if err != nil {
		return "", err
	}
	table, err := grid.Table()
	if err != nil {
		return "", err
	}
	var out []string
	for _, c := range table.Columns {
		out = append(out, fmt.Sprintf("%s[%s]", c.Name, c.Unit))
	}
	for _, r := range table.Rows {
		out = append(out, fmt.Sprintf("| %d:", r.Number))
		for i := range table.Columns {
			v, err := table.Value(r, i)
			if errors.Is(err, ErrMissing) {
				v = math.NaN()
			} else if err != nil {
				return "", err
			}
			out = append(out, fmt.Sprint(v))
		}
	}
	return strings.Join(out, " "), nil
}

var forms = []struct{ name, text, want string }{
	{"plain", "a,b\n1.5,2\n3,4", "a[] b[] | 2: 1.5 2 | 3: 3 4"},
	{"no header", "\ufeff1,2\r\n3,4\r\n", "[] [] | 1: 1 2 | 2: 3 4"},
	{"German", "a [%];b (kPa)\n0,5;1.234,5\n−1;2.000\n", "a[%] b[kPa] | 2: 0.5 1234.5 | 3: -1 2000"},
	{"French", "a\tb\n0,5\t1\u202f234,5\n1\t2 000\n", "a[] b[] | 2: 0.5 1234.5 | 3: 1 2000"},
	{"quoted thousands", "a,b\n0.5,\"1,234\"\n1,\"12,345.5\"\n", "a[] b[] | 2: 0.5 1234 | 3: 1 12345.5"},
	{"quoted decimal commas", "a,b\n\"0,5\",1\n\"1,25\",2\n", "a[] b[] | 2: 0.5 1 | 3: 1.25 2"},
	{"Fortran", "a b\n1.5D+02 .1-100\n2E0 3.\n", "a[] b[] | 2: 150 1e-101 | 3: 2 3"},
	{"declared", "sep=|\na|b\n1|2\n", "a[] b[] | 3: 1 2"},
	{"titles and notes", "Test 3,,\nHeight,76,mm\n,,\n,a,b\n,%,kPa\n,1,2\n\n# pause\n,3,4\nMean,2,3\nChecked 2020\n", "a[%] b[kPa] | 6: 1 2 | 9: 3 4"},
	{"header on two lines", "\"a\n(%)\",b_kPa\n1,2\n", "a[%] b[kPa] | 3: 1 2"},
	{"unclosed quote in a title", "\"Test\na,b\n1,2\n", "a[] b[] | 3: 1 2"},
	{"spaces over tabs", "a b   c = d\n[%]  [-]\n\n1\t2\n", "a b[%] c = d[-] | 4: 1 2"},
	{"aligned", "Void ratio (-) Cell pressure (kPa)\n 0,5  2\n 0,25 4\n", "Void ratio[-] Cell pressure[kPa] | 2: 0.5 2 | 3: 0.25 4"},
	{"comment header", "# made by hand on Monday\n#  s  Sr\n1 2\n3 4\n", "s[] Sr[] | 3: 1 2 | 4: 3 4"},
	{"runs of tabs", "a\t\tb\n1\t\t2\n30000\t4\n", "a[] b[] | 2: 1 2 | 3: 30000 4"},
	{"gaps between tabs", "a\tb\tc\n1\t2\t\n3\t\t4\n", "a[] b[] c[] | 2: 1 2 NaN | 3: 3 NaN 4"},
	{"no-break spaces", "a\u00a0b  c\n1\u00a0000\u00a0 2\n", "a b[] c[] | 2: 1000 2"},
	{"full width", "a（%）,b\n１,2\n", "a[%] b[] | 2: 1 2"},
	{"units alone", "%,kPa\n1,2\n", "[%] [kPa] | 2: 1 2"},
	{"per cent signs", "a;b\n0;1\n2,5 %;2\n", "a[%] b[] | 2: 0 1 | 3: 2.5 2"},
	{"gaps", "a,b\n#N/A,1\n1,2\n3,4\n5,\n", "a[] b[] | 2: NaN 1 | 3: 1 2 | 4: 3 4 | 5: 5 NaN"},
	{"repeated header", "a,b\n1,2\na,b\n3,4\n", "a[] b[] | 2: 1 2 | 4: 3 4"},
}

func TestForms(t *testing.T) {
	for _, c := range forms {
		if got, err := show([]byte(c.text), Options{}); got != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

func TestOptions(t *testing.T) {
	for _, c := range []struct {
		text, want string
		o          Options
	}{
		{"a;b\n1.234;2\n", "a[] b[] | 2: 1.234 2", Options{Decimal: "point"}},
		{"a;b\n1.234;2\n", "a[] b[] | 2: 1234 2", Options{Decimal: "comma"}},
		{"\xe5;b\n1;2\n", "ε[] b[] | 2: 1 2", Options{Encoding: "windows-1253"}},
		{"\x82;b\n1;2\n", "é[] b[] | 2: 1 2", Options{Encoding: "cp850"}},
	} {
		if got, err := show([]byte(c.text), c.o); got != c.want {
			t.Errorf("%+v: got %q, %v; want %q", c.o, got, err, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"a;b\n1,234;2\n":                         "--decimal",
		"a;b\n1,5;2,5\n3.5;4\n":                  "row 3, column 1 (a)",
		"a,b\n1,2\n3,4x\n5,6\n":                  "row 3, column 2 (b)",
		"a,b\n1x,2\n3,4\n5,6\n":                  "row 2, column 1 (a)",
		"a,b\n1,2\n3,4\n5x,6\n":                  "row 4, column 1 (a)",
		"a,b\n1,2\npower cut\n5,6\n":             "row 3",
		"a,b\n0,5,1,5\n1,5,2,5\n":                "row 2 has 4 cells",
		"a b c\n1 2 3\n4 5\n6 7 8\n":             "row 3 has 2 cells",
		"a,b\n1,1e999\n":                         "too large",
		"a,b\n1%,2\n0.02,3\n":                    "per cent",
		"a (kPa),b\nMPa,mm\n1,2\n":               "two units",
		"only words\n":                           "no table",
		"\n\n":                                   "empty",
		"\x00\x01\x02\x03\x04\x05\x06\x07":       "--encoding",
		"PK\x03\x04rest":                         "not an xlsx",
		"\xD0\xCF\x11\xE0":                       "old xls",
		strings.Repeat("1,", MaxColumns+1):       "limit of 500 columns",
		strings.Repeat("1,2\n", MaxRows+1) + "1": "limit of 200000 rows",
	} {
		if _, err := show([]byte(text), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func TestWorkbook(t *testing.T) {
	book := excelize.NewFile()
	percent, err1 := book.NewStyle(&excelize.Style{NumFmt: 10})
	date, err2 := book.NewStyle(&excelize.Style{NumFmt: 14})
	_, err3 := book.NewSheet("Levels")
	var data bytes.Buffer
	if err := errors.Join(err1, err2, err3,
		book.SetSheetRow("Sheet1", "B2", &[]string{"a", "b (kPa)"}),
		book.SetSheetRow("Sheet1", "B3", &[]float64{0.25, 1.234}),
		book.SetSheetRow("Sheet1", "B4", &[]float64{0.5}),
		book.SetCellStr("Sheet1", "C4", "2,5"),
		book.SetCellStyle("Sheet1", "B3", "B4", percent),
		book.SetSheetRow("Levels", "A1", &[]int{45000, 7}),
		book.SetSheetRow("Levels", "A2", &[]int{45001, 8}),
		book.SetCellStyle("Levels", "A1", "A2", date),
		book.Write(&data)); err != nil {
		t.Fatal(err)
	}
	if _, err := Decode(data.Bytes(), Options{}); err == nil || !strings.Contains(err.Error(), "--sheet") {
		t.Errorf("two tables: got %v", err)
	}
	if got, err := show(data.Bytes(), Options{Sheet: "1"}); got != "a[%] b[kPa] | 3: 25 1.234 | 4: 50 2.5" {
		t.Errorf("got %q, %v", got, err)
	}
	grid, err := Decode(data.Bytes(), Options{Sheet: "levels"})
	if err != nil {
		t.Fatal(err)
	}
	if got := grid.Rows[1].Cells[0]; got != (Cell{Text: "45001", Row: 2, Stored: true, Date: true}) {
		t.Errorf("date: got %+v", got)
	}
}

func FuzzTable(f *testing.F) {
	for _, c := range forms {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		got, _ := show(data, Options{})
		if strings.Contains(got, "Inf") && !bytes.Contains(data, []byte("I")) {
			t.Errorf("an infinite value in %q", got)
		}
	})
}

func FuzzPlainNumbersAgreeWithThePatterns(f *testing.F) {
	for _, text := range []string{"1.234", "-0,5", "012.345", "1234.567", "2024-01-02", "1e-3", "1.5-", ".1-100", "1 000"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		quick, settled := plainMarks(text)
		if _, want := anyNumber(text); settled && quick != want {
			t.Errorf("%q allows the marks %d, not %d", text, want, quick)
		}
	})
}
