package results

import (
	"bytes"
	"compress/flate"
	"encoding/gob"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
)

// A checkpoint file is this mark, the format in two bytes, gobs of Progress,
// stored and each frame, and a CRC-32 of all that. Format 2 adds the
// quantities that are stored by name, which a reader of format 1 could not go on writing.
// Format 3 is that of a finished scenario: the gobs are deflated, and the frames are in byte planes.
// Format 4 is not deflated, and has each frame as a packedFrame, and then the engine's checkpoint unless the scenario is finished.
const (
	checkpointMark   = "talus scenario checkpoint"
	deflatedFormat   = 3
	checkpointFormat = 4
)

func (c *Checkpoint) encode(file io.Writer) error {
	return seal(file, checkpointMark, checkpointFormat, c.encodeBody)
}

func (c *Checkpoint) encodeBody(out io.Writer) error {
	encoder := gob.NewEncoder(out)
	if err := encoder.Encode(&c.Progress); err != nil {
		return err
	}
	if err := encoder.Encode(&c.stored); err != nil {
		return err
	}
	var packer framePacker
	for _, frame := range c.frames {
		packed := packer.pack(frame)
		if err := encoder.Encode(packed); err != nil {
			return err
		}
		if _, err := out.Write(packed.numbers); err != nil {
			return err
		}
	}
	if c.Engine == nil {
		return nil
	}
	_, err := c.Engine.WriteTo(out)
	return err
}

func (c *Checkpoint) readFrames(decoder *gob.Decoder, body io.Reader) error {
	var unpacker frameUnpacker
	var numbers bytes.Buffer
	for range c.stored.Frames {
		var packed packedFrame
		if err := decoder.Decode(&packed); err != nil {
			return err
		}
		numbers.Reset()
		if _, err := io.CopyN(&numbers, body, int64(packed.Size)); err != nil {
			return err
		}
		packed.numbers = numbers.Bytes()
		frame, err := unpacker.unpack(&packed)
		if err != nil {
			return err
		}
		c.frames = append(c.frames, frame)
	}
	return nil
}

// ReadCheckpoint returns the checkpoint in a scenario's folder.
func (f *Folder) ReadCheckpoint(dir string) (*Checkpoint, error) {
	c := &Checkpoint{}
	return c, f.decode(dir, func(body io.Reader, format uint16) error {
		decoder := gob.NewDecoder(body) // which reads no further than it must, since body has a buffer of its own
		if err := errors.Join(decoder.Decode(&c.Progress), decoder.Decode(&c.stored)); err != nil {
			return err
		}
		markUndriven(c.stored.Unbalanced)
		for _, row := range c.stored.History {
			markUndriven(row.Factors)
		}
		c.Engine, c.Tracker = c.stored.Engine, c.stored.Tracker
		if format <= deflatedFormat {
			return c.readStoredFrames(decoder, format == deflatedFormat)
		}
		if err := c.readFrames(decoder, body); err != nil {
			return err
		}
		return c.readEngine(body)
	})
}

func (c *Checkpoint) readEngine(rest io.Reader) error {
	data, err := io.ReadAll(rest)
	if err != nil || len(data) == 0 {
		return err
	}
	c.Engine = new(hm.Checkpoint)
	return c.Engine.UnmarshalBinary(data)
}

// markUndriven sets the field that format 1 lacks, from the two texts that it stored instead.
func markUndriven(factors []safety.Factor) {
	for i, f := range factors {
		if f.Problem == "nothing drives a slide" || strings.HasPrefix(f.Problem, "the section still stands") {
			factors[i].Undriven = true
		}
	}
}

// ReadProgress returns the head alone of that checkpoint.
func (f *Folder) ReadProgress(dir string) (*Progress, error) {
	p := &Progress{}
	return p, f.decode(dir, func(body io.Reader, _ uint16) error { return gob.NewDecoder(body).Decode(p) })
}

func (f *Folder) decode(dir string, read func(body io.Reader, format uint16) error) error {
	return f.unseal(path.Join(dir, checkpointFile), checkpointMark, checkpointFormat, func(body io.Reader, format uint16) error {
		if format == deflatedFormat {
			body = flate.NewReader(body)
		}
		return read(body, format)
	})
}
