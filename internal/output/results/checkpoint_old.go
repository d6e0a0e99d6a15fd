package results

import (
	"encoding/binary"
	"encoding/gob"
	"math"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
)

// storedFrame is a frame in a checkpoint of formats 1 to 3, which are read and no longer written.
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
)

func storedNumbers(p *Point) [pointNumbers]*float32 {
	var unused float32
	return [...]*float32{
		&p.Stress[0], &p.Stress[1], &p.Stress[2], &p.Stress[3], &p.PorePressure, &p.Saturation, &p.LocalFS, &p.TotalFS,
		&p.DeviatoricStrain, &unused, &p.SecondOrderWork, &unused,
		&p.FirstFailed[0], &p.FirstFailed[1], &p.FirstFailed[2], &p.FirstFailed[3],
	}
}

func readNumbers(b []byte, numbers ...*float32) {
	for i, x := range numbers {
		*x = math.Float32frombits(binary.LittleEndian.Uint32(b[numberBytes*i:]))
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
		setFlags(p, flags)
	}
	return f
}

// fromPlanes returns records of a width from the byte planes of format 3: the first byte of every record,
// then every second byte, and so on, each as its exclusive or with the frame before.
func fromPlanes(planes, before []byte, width int) []byte {
	data, records := make([]byte, len(planes)), len(planes)/width
	related := len(before) == len(planes)
	for i := range records {
		for k := range width {
			b := planes[k*records+i]
			if related {
				b ^= before[i*width+k]
			}
			data[i*width+k] = b
		}
	}
	return data
}

// restoreOrder applies fromPlanes to the frame's numbers.
func (s *storedFrame) restoreOrder(before *storedFrame) {
	s.Nodes, s.Points = fromPlanes(s.Nodes, before.Nodes, nodeBytes), fromPlanes(s.Points, before.Points, pointBytes)
	for i, array := range s.Named {
		var earlier []byte
		if i < len(before.Named) {
			earlier = before.Named[i].Values
		}
		s.Named[i].Values = fromPlanes(array.Values, earlier, numberBytes)
	}
}

func (c *Checkpoint) readStoredFrames(decoder *gob.Decoder, inPlanes bool) error {
	before := &storedFrame{}
	for range c.stored.Frames {
		frame := &storedFrame{}
		if err := decoder.Decode(frame); err != nil {
			return err
		}
		if inPlanes {
			frame.restoreOrder(before)
		}
		c.frames, before = append(c.frames, frame.unpack()), frame
	}
	return nil
}
