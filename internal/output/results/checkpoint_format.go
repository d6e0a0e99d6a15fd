package results

import (
	"compress/flate"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"io"
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
)

// A checkpoint file is this mark, the format in two bytes, gobs of Progress,
// stored and each storedFrame, and a CRC-32 of all that. Format 2 adds the
// quantities that are stored by name, which a reader of format 1 could not go on writing.
// Format 3 is that of a finished scenario: the gobs are deflated, and the frames are in byte planes.
const (
	checkpointMark   = "talus scenario checkpoint"
	runningFormat    = 2
	checkpointFormat = 3
)

// storedFrame packs its numbers by hand, since frames are most of a checkpoint
// and gob takes them one at a time.
type storedFrame struct {
	Row, Stage     int
	Time, Fraction float64
	Active         []bool
	Nodes, Points  []byte        // by position, in a layout that is frozen
	Named          []storedArray // by rising key
	Linings        [][]hm.LiningPoint
}

// storedArray is an entry of Frame.Named.
type storedArray struct {
	Key    string
	Values []byte
}

// A stored point is its numbers, then a byte of flags.
const (
	numberBytes  = 4
	pointNumbers = 12 + int(criteria.Count)
	pointBytes   = numberBytes*pointNumbers + 1
	nodeBytes    = 3 * numberBytes
	yieldedFlag  = 1 << 7
)

func storedNumbers(p *Point) [pointNumbers]*float32 {
	return [...]*float32{
		&p.Stress[0], &p.Stress[1], &p.Stress[2], &p.Stress[3], &p.PorePressure, &p.Saturation, &p.LocalFS, &p.TotalFS,
		&p.DeviatoricStrain, &p.StrainInvariant, &p.SecondOrderWork, &p.DeviatoricWork,
		&p.FirstFailed[0], &p.FirstFailed[1], &p.FirstFailed[2], &p.FirstFailed[3],
	}
}

func appendNumbers(b []byte, numbers ...*float32) []byte {
	for _, x := range numbers {
		b = binary.LittleEndian.AppendUint32(b, math.Float32bits(*x))
	}
	return b
}

func readNumbers(b []byte, numbers ...*float32) {
	for i, x := range numbers {
		*x = math.Float32frombits(binary.LittleEndian.Uint32(b[numberBytes*i:]))
	}
}

func (s *storedFrame) pack(f *Frame) {
	*s = storedFrame{f.Row, f.Stage, f.Time, f.Fraction, f.Active,
		slices.Grow(s.Nodes[:0], nodeBytes*len(f.Displacement)), slices.Grow(s.Points[:0], pointBytes*len(f.Points)), nil, f.Linings}
	for _, key := range slices.Sorted(maps.Keys(f.Named)) {
		values := f.Named[key]
		packed := make([]byte, 0, numberBytes*len(values))
		for i := range values {
			packed = appendNumbers(packed, &values[i])
		}
		s.Named = append(s.Named, storedArray{key, packed})
	}
	for i := range f.Displacement {
		s.Nodes = appendNumbers(s.Nodes, &f.Displacement[i][0], &f.Displacement[i][1], &f.PorePressure[i])
	}
	for i := range f.Points {
		p := &f.Points[i]
		var flags byte
		for c, failing := range p.Failing {
			if failing {
				flags |= 1 << c
			}
		}
		if p.Yielded {
			flags |= yieldedFlag
		}
		numbers := storedNumbers(p)
		s.Points = append(appendNumbers(s.Points, numbers[:]...), flags)
	}
}

func (s *storedFrame) unpack() *Frame {
	nodes := len(s.Nodes) / nodeBytes
	f := &Frame{
		Row: s.Row, Stage: s.Stage, Time: s.Time, Fraction: s.Fraction, Active: s.Active, Linings: s.Linings,
		Displacement: make([][2]float32, nodes), PorePressure: make([]float32, nodes), Points: make([]Point, len(s.Points)/pointBytes),
	}
	f.Named = map[string][]float32{}
	for _, array := range s.Named {
		values := make([]float32, len(array.Values)/numberBytes)
		for i := range values {
			readNumbers(array.Values[i*numberBytes:], &values[i])
		}
		f.Named[array.Key] = values
	}
	for i := range nodes {
		readNumbers(s.Nodes[i*nodeBytes:], &f.Displacement[i][0], &f.Displacement[i][1], &f.PorePressure[i])
	}
	for i := range f.Points {
		p, data := &f.Points[i], s.Points[i*pointBytes:]
		numbers, flags := storedNumbers(p), data[pointBytes-1]
		readNumbers(data, numbers[:]...)
		for c := range p.Failing {
			p.Failing[c] = flags&(1<<c) != 0
		}
		p.Yielded = flags&yieldedFlag != 0
	}
	return f
}

// encode compresses only the last checkpoint of a scenario, since the others must cost the solver little time.
func (c *Checkpoint) encode(file io.Writer) error {
	if !c.Finished {
		return seal(file, checkpointMark, runningFormat, c.encodeBody)
	}
	return seal(file, checkpointMark, checkpointFormat, func(out io.Writer) error {
		deflated, err := flate.NewWriter(out, flate.BestSpeed)
		if err != nil {
			return err
		}
		return errors.Join(c.encodeBody(deflated), deflated.Close())
	})
}

func (c *Checkpoint) encodeBody(out io.Writer) error {
	encoder := gob.NewEncoder(out)
	if err := encoder.Encode(&c.Progress); err != nil {
		return err
	}
	if err := encoder.Encode(&c.stored); err != nil {
		return err
	}
	packed, before := &storedFrame{}, &storedFrame{}
	for _, frame := range c.frames {
		packed.pack(frame)
		written := packed
		if c.Finished {
			written = packed.reordered(before, toPlanes)
			packed, before = before, packed
		}
		if err := encoder.Encode(written); err != nil {
			return err
		}
	}
	return nil
}

// ReadCheckpoint returns the checkpoint in a scenario's folder.
func (f *Folder) ReadCheckpoint(dir string) (*Checkpoint, error) {
	c := &Checkpoint{}
	return c, f.decode(dir, func(decoder *gob.Decoder, compressed bool) error {
		if err := errors.Join(decoder.Decode(&c.Progress), decoder.Decode(&c.stored)); err != nil {
			return err
		}
		markUndriven(c.stored.Unbalanced)
		for _, row := range c.stored.History {
			markUndriven(row.Factors)
		}
		c.Engine, c.Tracker = c.stored.Engine, c.stored.Tracker
		before := &storedFrame{}
		for range c.stored.Frames {
			packed := &storedFrame{}
			if err := decoder.Decode(packed); err != nil {
				return err
			}
			if compressed {
				packed = packed.reordered(before, fromPlanes)
				before = packed
			}
			c.frames = append(c.frames, packed.unpack())
		}
		return nil
	})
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
	return p, f.decode(dir, func(decoder *gob.Decoder, _ bool) error { return decoder.Decode(p) })
}

func (f *Folder) decode(dir string, read func(decoder *gob.Decoder, compressed bool) error) error {
	return f.unseal(path.Join(dir, checkpointFile), checkpointMark, checkpointFormat, func(body io.Reader, format uint16) error {
		compressed := format > runningFormat
		if compressed {
			body = flate.NewReader(body)
		}
		return read(gob.NewDecoder(body), compressed)
	})
}
