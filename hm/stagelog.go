package hm

import (
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm/internal/assembly"
)

// stageLog keeps the outcomes of a run's stages as they are made.
type stageLog struct {
	outcomes []Outcome
	stage    int // the present one
}

func (l *stageLog) outcome() *Outcome { return &l.outcomes[l.stage] }

func (l *stageLog) begin(stage int, time float64) {
	l.stage = stage
	l.outcome().Time = time
}

// note adds a note to the present stage, unless it has the same.
func (l *stageLog) note(text string) {
	if o := l.outcome(); !slices.Contains(o.Notes, text) {
		o.Notes = append(o.Notes, text)
	}
}

// noteOnce adds a note unless the run has one that begins alike.
func (l *stageLog) noteOnce(beginning, rest string) {
	for _, outcome := range l.outcomes {
		if slices.ContainsFunc(outcome.Notes, func(note string) bool { return strings.HasPrefix(note, beginning) }) {
			return
		}
	}
	l.note(beginning + rest)
}

// dropNotes removes some notes of all stages. It copies, since a checkpoint may share them,
// and leaves nil where none is left, as a stored checkpoint does.
func (l *stageLog) dropNotes(outdated func(string) bool) {
	for i, o := range l.outcomes {
		if slices.ContainsFunc(o.Notes, outdated) {
			l.outcomes[i].Notes = append([]string(nil), slices.DeleteFunc(slices.Clone(o.Notes), outdated)...)
		}
	}
}

func (o *Outcome) count(w assembly.Work) {
	o.Iterations, o.Factorisations, o.PatchFactorisations = w.Iterations, w.Factorisations, w.SubdomainFactorisations
	o.FactorisationOperations = w.Operations
}

func (o *Outcome) work() assembly.Work {
	return assembly.Work{
		Iterations: o.Iterations, Factorisations: o.Factorisations, SubdomainFactorisations: o.PatchFactorisations,
		Operations: o.FactorisationOperations,
	}
}
