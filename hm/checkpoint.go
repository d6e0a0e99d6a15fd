package hm

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
)

// Checkpoint is all that Resume needs to go on from a step. It does not hold
// the model: the caller sees to it that the model is the same.
type Checkpoint struct{ saved saved }

// A stored checkpoint is this mark, the format in two bytes, a gob of saved, and a CRC-32 of all that.
const (
	checkpointMark   = "talus checkpoint"
	checkpointFormat = 1
)

// MarshalBinary returns the checkpoint in a form that later releases also read.
func (c *Checkpoint) MarshalBinary() ([]byte, error) {
	out := bytes.NewBuffer(binary.BigEndian.AppendUint16([]byte(checkpointMark), checkpointFormat))
	if err := gob.NewEncoder(out).Encode(&c.saved); err != nil {
		return nil, err
	}
	return binary.BigEndian.AppendUint32(out.Bytes(), crc32.ChecksumIEEE(out.Bytes())), nil
}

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
		return errors.New("the checkpoint is damaged")
	}
	c.saved = saved{}
	return gob.NewDecoder(bytes.NewReader(rest[2 : len(rest)-4])).Decode(&c.saved)
}

// saved is format 1. Its names are part of the format: add, but never rename.
type saved struct {
	Stage    int
	Outcomes []Outcome // up to that stage

	Time, Deconfinement    float64
	Nodal, Values          []float64
	Imbalance, Support     []float64 // the held forces: those out of balance, and those of excavation
	Soil                   []float64 // by Gauss point: the stress, then the law's variables
	Dry                    bool
	LastMatrix             uint64    // the signature of the last tangent
	Points                 []float64 // by Gauss point: see pointHistory.stored, then 1 if it has yielded
	PlasticStrain          []float64 // by Gauss point; the first release did not store it
	Inflows                []float64
	AirPressures, Cavities []float64 // by Gauss point and by corner, where the soils have them
	Flows                  []float64 // by profile
	Linings                []float64 // by Gauss point of the beams: their forces

	In, Out, Stored, Shifted, Noise float64 // the mass balance, with its exchange and round-off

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
}
