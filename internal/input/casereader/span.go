package casereader

import (
	"math"

	"github.com/talus-fem/talus/materials"
)

// span is the range of a number.
type span struct {
	materials.Range
	whole  bool
	advice string // ends the remedy for a number out of range
}

var (
	anyNumber   = span{}
	positive    = span{Range: materials.Range{Above: new(0.0)}}
	notNegative = span{Range: materials.Range{AtLeast: new(0.0)}}

	fraction       = span{Range: materials.Range{Above: new(0.0), Below: new(1.0)}}
	signedFraction = span{Range: materials.Range{Above: new(-1.0), Below: new(1.0)}}
)

func fromTo(low, high float64) span {
	return span{Range: materials.Range{AtLeast: &low, AtMost: &high}}
}

func zeroToBelow(high float64) span {
	return span{Range: materials.Range{AtLeast: new(0.0), Below: &high}}
}

func aboveTo(low, high float64) span { return span{Range: materials.Range{Above: &low, AtMost: &high}} }

// integers keeps only the whole numbers of a span.
func (s span) integers() span {
	s.whole = true
	return s
}

// or adds an alternative to the remedy for a number out of range.
func (s span) or(advice string) span { return s.noting("or " + advice) }

func (s span) noting(advice string) span {
	s.advice += ", " + advice
	return s
}

func (s span) holds(x float64) bool {
	return s.Range == materials.Range{} || s.Contains(x) && (!s.whole || x == math.Trunc(x))
}

// words follow "give a value".
func (s span) words() string {
	if s.whole {
		return "that is whole, " + s.String() + s.advice
	}
	return s.String() + s.advice
}
