package viewer

import (
	"compress/zlib"
	"slices"

	"github.com/talus-fem/talus/internal/output/results"
)

const (
	// A sample is the first sampleRun of every sampleRun × sampleRatio triangles or nodes.
	sampleRun, sampleRatio = 32, 16
	// sampledFrom is the number of triangles in all frames below which packing costs too little to be worth an estimate.
	sampledFrom = 100_000
	// meshBytes is about what the mesh takes in the page for each triangle.
	meshBytes = 30
)

// lowerLimit returns the number of frames to try after so many took more than their room.
// Frames that are further apart predict each other less well, hence the margin.
func lowerLimit(limit, room, size int) int {
	return max(int(0.85*float64(limit)*float64(room)/float64(size)), leastFrames)
}

// fittingLimit lowers a number of frames until a sample says that they fit. It spares a large run from packing them twice.
func (o Options) fittingLimit(room int, scenarios []*results.Scenario, limit int) (int, error) {
	all, largest := 0, 0
	for _, s := range scenarios {
		all, largest = all+len(s.Model.Mesh.Triangles), max(largest, len(s.Model.Mesh.Triangles))
	}
	if all*limit < sampledFrom {
		return limit, nil
	}
	room -= meshBytes * largest // scenarios most often share their mesh
	for limit > leastFrames {
		p, stops := newPacker(o), o.Clock.thinnedStops(scenarios, limit)
		for _, s := range scenarios {
			var frames []*results.Frame
			for _, frame := range o.Clock.thinned(s, stops) {
				frames = append(frames, sampleFrame(frame))
			}
			for _, f := range fieldsOf(s, o.Units, o.Clock) {
				p.packField(&f, frames)
			}
		}
		text, err := compress(p.arrays, zlib.HuffmanOnly)
		if err != nil || sampleRatio*len(text) <= room {
			return limit, err
		}
		limit = lowerLimit(limit, room, sampleRatio*len(text))
	}
	return limit, nil
}

func sampleFrame(f *results.Frame) *results.Frame {
	small := &results.Frame{
		Active: sample(f.Active, 1), Points: sample(f.Points, 3), Displacement: sample(f.Displacement, 1), PorePressure: sample(f.PorePressure, 1),
		Named: map[string][]float32{},
	}
	for key, values := range f.Named {
		width := 1
		if len(values) == len(f.Points) {
			width = 3
		}
		small.Named[key] = sample(values, width)
	}
	return small
}

// sample takes values of which so many belong to one triangle or node.
func sample[T any](values []T, width int) []T {
	some := make([]T, 0, len(values)/sampleRatio+width*sampleRun)
	for chunk := range slices.Chunk(values, width*sampleRun*sampleRatio) {
		some = append(some, chunk[:min(len(chunk), width*sampleRun)]...)
	}
	return some
}
