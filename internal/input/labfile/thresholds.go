package labfile

// Values beyond these limits are refused, because they point to a wrong unit or column.
const (
	minReadings                = 3    // of one test
	maxNotes                   = 200  // of one file
	maxStrain                  = 0.95 // in magnitude
	maxVolumeChange            = 0.5  // of the specimen's volume
	minVoidRatio, maxVoidRatio = 0.01, 30
	maxSaturation              = 1.05 // measurements scatter a little above 1
	maxWaterContent            = 10   // peat holds several times its own mass of water
	minPF, maxPF               = -3, 8
	tensionTolerance           = 0.05 // of the cell pressure, by which p' may be negative
	// The strain must agree with that from the void ratios within these factors.
	minAgreement, maxAgreement = 0.5, 2
)

// These heuristic thresholds infer what a file does not state.
const (
	maxFraction         = 1.5 // a ratio without a unit that goes higher is in per cent
	minPercentVoidRatio = 10  // a void ratio headed % that stays lower is a plain ratio

	// A new test starts where the strain falls from above the first share of its maximum to below the second of its last value.
	restartFromShare, restartToShare = 0.3, 0.05
	seatingLoadShare                 = 0.02 // of the peak load, up to which the first reading is the gauge's zero

	// A gauge does not count from zero if its first reading exceeds this many of its first steps.
	// Under a load, that is refused above this strain, since it would spoil the corrected area.
	gaugeOffsetSteps, gaugeOffsetStrain = 3, 0.01

	curveStepShare = 0.1 // of σ3, by which it may change between two readings of one test
	curveGrowth    = 1.5 // q/σ3 grows by this factor along a curve, and not among repeated tests
	longRun        = 8   // rows at one σ3 beside a rising column are a curve even if q is level

	consolidationTolerance = 0.3 // a larger share between the two statements of an AGS4 test's initial stress is noted

	earlyLoadShare = 0.6 // of the peak load, up to which soil is expected to contract
	oneSignShare   = 0.3 // of the sum of magnitudes, which the signed sum must reach to show a sign

	// A stress is constant if its range is below the sum of these shares of the peak q and of its first value.
	steadyPeakShare, steadyStartShare = 0.15, 0.05
	porePressureShare                 = 0.05 // of the peak q, above which the pore pressure has changed
	effectiveVariation                = 0.3  // of the range of the pore pressure, above which p − q/3 follows it and is effective
	backPressureShare                 = 0.5  // of the first pore pressure, by which an effective p − q/3 differs from the total σ3
	cellPressureTolerance             = 0.02 // a larger difference between the file and --cell-pressure is noted
)
