package testenv

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"os"
	"regexp"
	"strconv"
	"testing"
)

// VTUArray returns the Float32 array of that name in one of talus's VTU files.
func VTUArray(t testing.TB, file, name string) []float32 {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	heading, blocks, _ := bytes.Cut(text, []byte("<AppendedData encoding=\"raw\">\n_"))
	found := regexp.MustCompile(`type="Float32" Name="` + regexp.QuoteMeta(name) + `"[^>]* offset="(\d+)"`).FindSubmatch(heading)
	if found == nil {
		t.Fatalf("%s has no array %s", file, name)
	}
	offset, _ := strconv.Atoi(string(found[1]))
	block := blocks[offset:] // four counts, of which the second is the array's size, and then its zlib stream
	values := make([]float32, binary.LittleEndian.Uint32(block[4:])/4)
	stream, err := zlib.NewReader(bytes.NewReader(block[16:]))
	if err == nil {
		err = binary.Read(stream, binary.LittleEndian, values)
	}
	if err != nil || len(values) == 0 {
		t.Fatalf("%s in %s has %d values: %v", name, file, len(values), err)
	}
	return values
}
