package batch

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/results"
)

// ErrInterrupted is returned when the context ended before the work did.
var ErrInterrupted = errors.New("interrupted")

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// locatedFault is a fault of the model, worded with its place in the case file.
type locatedFault struct {
	error
	fault hm.Fault
}

func (e locatedFault) Unwrap() error { return e.fault }

// BadInput marks an error as one that the user's input caused.
func BadInput(err error) error { return inputError{err} }

// IsBadInput reports whether BadInput marked an error.
func IsBadInput(err error) bool { return errors.As(err, new(inputError)) }

// BlameOccupied makes a folder that belongs to the user or to another command bad input, where one
// that cannot be written is a failure.
func BlameOccupied(err error) error {
	if errors.As(err, new(*results.OccupiedError)) || errors.As(err, new(*results.BusyError)) {
		return BadInput(err)
	}
	return err
}

// Faults tells each fault once, however many scenarios share it.
type Faults []sharedFault

type sharedFault struct {
	text      string
	scenarios []string
}

// Add notes each line of an error against a scenario.
func (l *Faults) Add(scenario string, err error) {
	for text := range strings.SplitSeq(err.Error(), "\n") {
		i := slices.IndexFunc(*l, func(f sharedFault) bool { return f.text == text })
		if i < 0 {
			i, *l = len(*l), append(*l, sharedFault{text: text})
		}
		(*l)[i].scenarios = append((*l)[i].scenarios, scenario)
	}
}

// Join returns the faults as one error, and names the scenarios of any that not all of them share.
func (l Faults) Join(scenarios int) error {
	lines := make([]string, len(l))
	for i, fault := range l {
		lines[i] = fault.text
		if len(fault.scenarios) < scenarios && !strings.Contains(fault.text, "scenario") {
			lines[i] += fmt.Sprintf(" (in scenario %s)", strings.Join(fault.scenarios, "; "))
		}
	}
	return errors.New(strings.Join(lines, "\n"))
}
