package measured

import (
	"encoding/csv"
	"os"
	"strconv"
	"testing"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

// readRows returns the rows of a file of measurements, without its heading.
func readRows(t *testing.T, name string) [][]string {
	t.Helper()
	file, err := os.Open(testenv.NeedShared(t, "data/measured/"+name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}
