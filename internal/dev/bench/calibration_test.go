//go:build linux

package bench_test

import "testing"

// BenchmarkCalibration fits two keys to three years of readings, and gives its cost in replays of that record.
func BenchmarkCalibration(b *testing.B) {
	file := dailyCase(b)
	calibrate := talus(b, "calibrate", file, "--quiet",
		"--set", "calibrate.soil.rock.permeability={min=1e-8 m/s, max=1e-5 m/s}",
		"--set", "calibrate.boundary.relief_wells.leakage={min=1e-8 1/s, max=1e-4 1/s}")
	own, replay := compare(b, calibrate, talus(b, "run", file, "--quiet"))
	b.ReportMetric(own.seconds/replay.seconds, "replays")
	b.ReportMetric(own.cpuSeconds/replay.cpuSeconds, "replays-of-cpu")
}
