package hm

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"hash/crc32"
	"io"
	"slices"
)

// Checkpoint is all that Resume needs to go on from a step. It does not hold
// the model: the caller sees to it that the model is the same.
type Checkpoint struct{ saved saved }

// A stored checkpoint is this mark, the format in two bytes, a gob of saved, and a CRC-32 of all that.
// In format 2 the long arrays follow the gob, as little-endian numbers, since gob would hold copies of them.
const (
	checkpointMark   = "talus checkpoint"
	checkpointFormat = 2
)

// MarshalBinary returns the checkpoint in a form that later releases also read.
func (c *Checkpoint) MarshalBinary() ([]byte, error) {
	var out bytes.Buffer
	_, err := c.WriteTo(&out)
	return out.Bytes(), err
}

// WriteTo writes what MarshalBinary returns, without holding it all in memory.
func (c *Checkpoint) WriteTo(w io.Writer) (written int64, err error) {
	const chunkLength = 8192 // numbers
	head := c.saved
	head.Lengths = nil
	for _, array := range head.longArrays() {
		head.Lengths, *array = append(head.Lengths, len(*array)), nil
	}
	start := bytes.NewBuffer(binary.BigEndian.AppendUint16([]byte(checkpointMark), checkpointFormat))
	err = gob.NewEncoder(start).Encode(&head)
	var sum uint32
	write := func(data []byte) {
		if err == nil {
			var n int
			n, err = w.Write(data)
			written, sum = written+int64(n), crc32.Update(sum, crc32.IEEETable, data)
		}
	}
	write(start.Bytes())
	var buffer []byte
	for _, array := range c.saved.longArrays() {
		for chunk := range slices.Chunk(*array, chunkLength) {
			buffer, _ = binary.Append(buffer[:0], binary.LittleEndian, chunk) // it takes any []float64
			write(buffer)
		}
	}
	write(binary.BigEndian.AppendUint32(nil, sum))
	return written, err
}

// longArrays returns the arrays that follow the gob. Their order is part of the format.
func (s *saved) longArrays() []*[]float64 {
	return []*[]float64{&s.Nodal, &s.Imbalance, &s.Support, &s.Soil, &s.Points, &s.PlasticStrain}
}

var errDamagedCheckpoint = errors.New("the checkpoint is damaged")

// UnmarshalBinary reads what MarshalBinary wrote.
func (c *Checkpoint) UnmarshalBinary(data []byte) error {
	rest, marked := bytes.CutPrefix(data, []byte(checkpointMark))
	if !marked || len(rest) < 6 {
		return errors.New("this is not a checkpoint")
	}
	if format := binary.BigEndian.Uint16(rest); format > checkpointFormat {
		return fmt.Errorf("the checkpoint is in format %d, which needs a newer talus", format)
	}
	if end := len(data) - 4; crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return errDamagedCheckpoint
	}
	c.saved = saved{}
	body := bytes.NewReader(rest[2 : len(rest)-4])
	if err := gob.NewDecoder(body).Decode(&c.saved); err != nil {
		return err
	}
	arrays := c.saved.longArrays()
	for i, length := range c.saved.Lengths {
		if i >= len(arrays) || length < 0 || length > body.Len() {
			return errDamagedCheckpoint
		}
		*arrays[i] = make([]float64, length)
		if binary.Read(body, binary.LittleEndian, *arrays[i]) != nil {
			return errDamagedCheckpoint
		}
	}
	return nil
}

// saved is the gob of a checkpoint. Its names are part of the format: add, but never rename.
type saved struct {
	Stage    int
	Outcomes []Outcome // up to that stage

	Time, Deconfinement    float64
	Nodal, Values          []float64
	Imbalance, Support     []float64 // the held forces: those out of balance, and those of excavation
	Soil                   []float64 // by Gauss point: the stress, then the law's variables
	Dry                    bool
	LastMatrix             uint64             // the signature of the last tangent
	Factors                []assembly.Factors // the first release did not store them
	Points                 []float64          // by Gauss point: see pointHistory.stored, then 1 if it has yielded
	PlasticStrain          []float64          // by Gauss point; the first release did not store it
	Inflows                []float64
	AirPressures, Cavities []float64 // by Gauss point and by corner, where the soils have them
	Flows                  []float64 // by profile
	Linings                []float64 // by Gauss point of the beams: their forces

	In, Out, Stored, Shifted, Noise float64 // the mass balance, with its exchange and round-off

	Lengths []int // of the longArrays that follow; nil in format 1

	March *savedMarch // the stepper; nil after the initial stage
}

type savedMarch struct {
	Before                          []float64
	Start, Released, Done, LastStep float64 // time, deconfinement, and two fractions
	Rate                            []float64
	Water                           *waterPlan
	Sliding                         bool
	Step, Barrier                   float64      // of the controller
	Wet, WetRate, WetStart          [][2]float64 // of the error estimator
	Carried                         [][3]float64 // the last step's storage, where the steps are of second order
	CarriedIn, CarriedOut           float64
	SafeUntil, SolvedUntil          float64 // how far a slide has been followed ahead, and those steps kept
}
