//go:build linux

package bench_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

// BenchmarkAgainstCodeAster times the whole command on the coupled plastic slope, against the peer's drawdown alone.
func BenchmarkAgainstCodeAster(b *testing.B) {
	installation := os.Getenv("TALUS_ASTER")
	if installation == "" {
		b.Skip("TALUS_ASTER does not name an installation of Code_Aster")
	}
	peer := scripted(b, `STAT_NON_LINE: (\S+)`, testenv.NeedPython(b, "json"), testenv.PeerDriver(b, "aster/run.py"), installation, "mohr-coulomb")
	file := filepath.Join(testenv.Root(b), "validation", "cases", "aster-slope.toml")
	own, other := compare(b, talus(b, "run", file, "--scenario", "mohr-coulomb", "--threads", "1"), peer)
	b.ReportMetric(other.seconds/own.seconds, "x-faster")
}
