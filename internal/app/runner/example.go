package runner

import (
	"bytes"
	"fmt"
	"io"
	"unicode"

	"github.com/talus-fem/talus/examples"
	"github.com/talus-fem/talus/internal/input/shell"
)

// ListExamples shows the built-in cases.
func ListExamples(w io.Writer) error {
	var rows [][]string
	for _, example := range examples.List() {
		rows = append(rows, []string{example.Name, example.Title})
	}
	var out sheet
	out.table("", rows)
	return out.send(w)
}

// PrintExample writes a built-in case file as it is.
func PrintExample(w, notices io.Writer, name string) error {
	text, err := readExample(name)
	if err != nil {
		return err
	}
	ascii := !bytes.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
	if !ascii && !isTerminal(w) && shell.InUse() == shell.PowerShell {
		fmt.Fprintf(notices, "notice: PowerShell before 7.4 garbles the accents and symbols in this example; to keep them, write cmd /c \"talus example %s > case.toml\"\n", name)
	}
	_, err = w.Write(text)
	return err
}
