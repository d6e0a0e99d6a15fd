package results

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
)

// ErrNewerCheckpoint is for a checkpoint or a manifest that is sound, but of a later format.
var ErrNewerCheckpoint = errors.New("needs a newer talus")

var errDamaged = errors.New("is damaged")

// seal writes a mark, the format in two bytes, a body, and a CRC-32 of all that.
func seal(file io.Writer, mark string, format uint16, body func(io.Writer) error) error {
	sum := crc32.NewIEEE()
	out := io.MultiWriter(file, sum)
	if _, err := out.Write(binary.BigEndian.AppendUint16([]byte(mark), format)); err != nil {
		return err
	}
	if err := body(out); err != nil {
		return err
	}
	_, err := file.Write(sum.Sum(nil))
	return err
}

// unseal reads the body of a file whose mark and sum are right, and whose format is at most the newest.
func (f *Folder) unseal(name, mark string, newest uint16, read func(body io.Reader, format uint16) error) error {
	file, err := f.root.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s is missing", f.Path(name))
	}
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	body, format, err := checkedBody(file, info.Size(), mark)
	switch {
	case err != nil:
	case format > newest:
		err = ErrNewerCheckpoint
	case read(bufio.NewReader(body), format) != nil:
		err = errDamaged
	}
	if err != nil {
		return fmt.Errorf("%s %w", f.Path(name), err)
	}
	return nil
}

func checkedBody(file io.ReaderAt, size int64, mark string) (body io.Reader, format uint16, err error) {
	head := make([]byte, len(mark)+2)
	var tail [crc32.Size]byte
	end, sum := size-crc32.Size, crc32.NewIEEE()
	_, heading := file.ReadAt(head, 0)
	_, ending := file.ReadAt(tail[:], max(end, 0))
	_, summing := io.Copy(sum, io.NewSectionReader(file, 0, max(end, 0)))
	if errors.Join(heading, ending, summing) != nil || string(head[:len(mark)]) != mark || sum.Sum32() != binary.BigEndian.Uint32(tail[:]) {
		return nil, 0, errDamaged
	}
	return io.NewSectionReader(file, int64(len(head)), end-int64(len(head))), binary.BigEndian.Uint16(head[len(mark):]), nil
}
