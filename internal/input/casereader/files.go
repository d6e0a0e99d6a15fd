package casereader

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/textfile"
	"github.com/talus-fem/talus/internal/input/timeseries"
)

// File is a file that a case names, as it was when the case was read.
type File struct {
	Path   string // as the case gives it, with forward slashes
	SHA256 string // of its bytes, in hexadecimal
}

// fileCache holds the files that a case names, by path, so that each is read once for all scenarios.
type fileCache map[string]*namedFile

type namedFile struct {
	File
	data    []byte
	records map[timeseries.Options]parsedRecord
	err     error

	source *source // once it has been read as a mesh or a drawing
}

// load returns the file of at most limit bytes that v names, relative to the case
// file, and lists it among the scenario's Files. It reports a failure at v and returns nil.
func (r *reader) load(v value, limit int) *namedFile {
	name, ok := v.text()
	if !ok {
		return nil
	}
	return r.loadNamed(v, name, limit)
}

// loadNamed is load for a path that is made from v.
func (r *reader) loadNamed(v value, name string, limit int) *namedFile {
	if strings.ContainsAny(name, "\b\t\n\f\r\x1b") {
		v.refuse(fmt.Sprintf("%q has a backslash that was read as an escape", name), "write the path with / or in single quotes")
		return nil
	}
	name = strings.ReplaceAll(name, `\`, "/") // so that a case written on Windows runs anywhere
	full := filepath.FromSlash(name)
	if r.copies != "" {
		full = filepath.Join(r.copies, copyName(name))
	} else if !filepath.IsAbs(full) {
		full = filepath.Join(r.dir, full)
	}
	f := r.fileCache[name]
	if f == nil {
		if r.opened != nil {
			r.opened(full)
		}
		f = openNamed(name, full, limit)
		r.fileCache[name] = f
	}
	if f.err != nil {
		v.refuse(fmt.Sprintf("%q: %v", full, f.err), "give the path of the file, from the folder of the case file")
		return nil
	}
	r.fileKeys = append(r.fileKeys, v.key)
	if !slices.Contains(r.files, f.File) {
		r.files = append(r.files, f.File)
	}
	return f
}

func openNamed(name, full string, limit int) *namedFile {
	// A pipe or a device could keep the reader waiting for ever.
	if info, err := os.Stat(full); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return &namedFile{err: errors.New("is not an ordinary file")}
	}
	data, err := textfile.Load(full, limit)
	if err != nil {
		return &namedFile{err: err}
	}
	return newNamedFile(name, data)
}

func newNamedFile(name string, data []byte) *namedFile {
	digest := sha256.Sum256(data)
	return &namedFile{File: File{name, hex.EncodeToString(digest[:])}, data: data}
}
