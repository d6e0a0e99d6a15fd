package results

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path"
	"slices"

	"github.com/talus-fem/talus/internal/output/quantity"
)

// streamBuffer is how much of history.csv may wait in memory, in bytes.
const streamBuffer = 32 << 10

// A stamp tells whether the start of a file is still what was written.
type stamp struct {
	Name string // in the result folder
	Size int64
	CRC  uint32
}

func (s *stamp) Write(data []byte) (int, error) {
	s.Size, s.CRC = s.Size+int64(len(data)), crc32.Update(s.CRC, crc32.IEEETable, data)
	return len(data), nil
}

func (f *Folder) verify(want stamp) error {
	file, err := f.root.Open(want.Name)
	if err != nil {
		return fmt.Errorf("%s is missing", f.Path(want.Name))
	}
	defer file.Close()
	got := stamp{Name: want.Name}
	if _, err := io.CopyN(&got, file, want.Size); err != nil || got != want {
		return fmt.Errorf("%s has changed", f.Path(want.Name))
	}
	return nil
}

// extend cuts a file back to its stamp and adds data, all of it or none.
func (f *Folder) extend(s *stamp, data []byte) error {
	file, err := f.disk.open(s.Name, 0)
	if err != nil {
		return f.failure(s.Name, err)
	}
	_, err = file.WriteAt(data, s.Size)
	if err == nil {
		_, _ = s.Write(data)
	}
	cutting := file.Truncate(s.Size)
	if closing := file.Close(); err == nil {
		err = errors.Join(cutting, closing)
	}
	return f.failure(s.Name, err)
}

// sync passes over a file that another program holds. Should a power cut tear it, its stamp will show that.
func (f *Folder) sync(name string) error {
	file, err := f.disk.files.OpenFile(name, os.O_WRONLY, 0)
	if mayBeHeld(err) {
		return nil
	}
	if err != nil {
		return f.failure(name, err)
	}
	defer file.Close()
	return f.failure(name, file.Sync())
}

// A historyStream writes history.csv as the rows come.
type historyStream struct {
	folder   *Folder
	scenario *Scenario
	columns  []quantity.Series
	file     stamp
	rows     int // in the file or the buffer
	held     int // bytes in the buffer when the file was last found held
	buffer   bytes.Buffer
	out      *csv.Writer // into the buffer
}

func newHistoryStream(folder *Folder, s *Scenario) *historyStream {
	h := &historyStream{folder: folder, scenario: s, columns: s.Quantities().Columns(), file: stamp{Name: path.Join(s.Folder, historyFile)}}
	h.out = csv.NewWriter(&h.buffer)
	return h
}

// add takes the rows that are new to it.
func (h *historyStream) add(rows []Row) error {
	first, _ := slices.BinarySearchFunc(rows, h.rows, func(r Row, step int) int { return r.Step - step })
	for i := first; i < len(rows); i++ {
		if err := h.out.Write(historyCells(h.scenario, h.columns, &rows[i])); err != nil {
			return err
		}
		h.rows = rows[i].Step + 1
	}
	if h.buffer.Len() < 2*h.held+streamBuffer {
		return nil
	}
	return h.flushUnlessHeld()
}

// flushUnlessHeld leaves the rows in the buffer while the file is open in a program such as Excel.
func (h *historyStream) flushUnlessHeld() error {
	err := h.flush()
	if isHeld(err) {
		h.held = h.buffer.Len()
		return nil
	}
	return err
}

func (h *historyStream) flush() error {
	h.out.Flush()
	if h.file.Size == 0 {
		begun := h.file
		if err := h.folder.Write(begun.Name, func(w io.Writer) error {
			return csv.NewWriter(io.MultiWriter(w, &begun)).WriteAll([][]string{historyHeading(h.columns)})
		}); err != nil {
			return err
		}
		h.file = begun
	}
	if err := h.folder.extend(&h.file, h.buffer.Bytes()); err != nil {
		return err
	}
	h.buffer.Reset()
	h.held = 0
	return nil
}
