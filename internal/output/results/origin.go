package results

// Origin tells how a run that was read back from its folder may differ from the one that
// was reported at the time. It is empty if the two are the same.
type Origin struct {
	Notes    []string // sentences
	Findings []StoredFinding
	Misfits  []StoredMisfit // of instruments whose readings are lost
}

// StoredFinding is the verdict on a scenario in the words of the run itself.
type StoredFinding struct {
	Scenario, Verdict, Headline string
	Details                     []string
}

// StoredMisfit is the misfit that the run found at an instrument. That of a piezometer is a height of water.
type StoredMisfit struct {
	Scenario, Instrument string
	Unit                 string
	Compared             int
	Bias, RMS, Largest   float64
}
