package runner

import (
	"os"
	"runtime/debug"

	"github.com/talus-fem/talus/internal/output/results"
)

const (
	largeMesh = 15_000 // triangles, from which memory matters more than the collector's time

	// The heap may then grow between collections by what spareTriangles need, and at least by leastGCGrowth per cent.
	spareTriangles = 6_000
	leastGCGrowth  = 4
)

// spareMemory keeps Go from doubling the heap between collections while a
// large model runs, which lowers the peak memory by over a quarter. The setting
// holds for the whole process, so only the command makes it, and never the
// library. The function returned undoes it.
func spareMemory(scenarios []*results.Scenario) (undo func()) {
	triangles := 0
	for _, s := range scenarios {
		triangles = max(triangles, len(s.Model.Mesh.Triangles))
	}
	if triangles < largeMesh || os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(max(leastGCGrowth, 100*spareTriangles/triangles))
	return func() { debug.SetGCPercent(before) }
}
