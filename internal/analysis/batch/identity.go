package batch

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/results"
)

// longestQuote is the most characters of an old and a new value that a message quotes.
const longestQuote = 100

// These begin the keys of an identity that are not keys of the case.
const (
	fileKey = "the file "
	listKey = "the list of "
)

// identity lists all that a scenario's numbers depend on. Its keys are stored
// in checkpoints, so they are never reworded.
func identity(s *results.Scenario) []results.Setting {
	inputs := slices.DeleteFunc(slices.Clone(s.Inputs), func(input results.Setting) bool { return input.Key == "title" })
	for _, file := range s.Files {
		inputs = append(inputs, results.Setting{Key: fileKey + file.Key, Value: file.Value})
	}
	m := s.Model
	if len(m.Linings) > 0 { // the checkpoints of the first release have no such list
		inputs = append(inputs, listed("linings", m.Linings, func(x hm.Lining) string { return x.Name }))
	}
	return append(inputs,
		listed("stages", m.Stages, func(x hm.Stage) string { return x.Name }),
		listed("zones and regions", s.AreaNames(), func(name string) string { return name }),
		listed("boundaries", m.Boundaries, func(x hm.Boundary) string { return x.Name }),
		listed("supports", m.Supports, func(x hm.Support) string { return x.Name }),
		listed("loads", m.Loads, func(x hm.Load) string { return x.Name }),
		listed("probes", m.Probes, func(x hm.Probe) string { return x.Name }))
}

// listed keeps the order of named things, which their keys do not show.
func listed[T any](what string, items []T, name func(T) string) results.Setting {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return results.Setting{Key: listKey + what, Value: fmt.Sprintf("%q", names)}
}

// changes names each difference between two identities. From one release to
// another, a default that only one of them knows is no difference.
func changes(was, now []results.Setting, otherRelease bool) (lines []string) {
	before, after := valuesByKey(was), valuesByKey(now)
	told := map[string]bool{}
	for _, input := range slices.Concat(now, was) {
		old, wasSet := before[input.Key]
		current, isSet := after[input.Key]
		switch {
		case told[input.Key], wasSet && isSet && old == current, wasSet != isSet && otherRelease && input.Assumed:
		case !wasSet:
			lines = append(lines, input.Key+" is new")
		case !isSet:
			lines = append(lines, input.Key+" is gone")
		case len(old)+len(current) > longestQuote:
			lines = append(lines, input.Key+" has changed")
		default:
			lines = append(lines, fmt.Sprintf("%s was %s and is now %s", input.Key, old, current))
		}
		told[input.Key] = true
	}
	return lines
}

func valuesByKey(inputs []results.Setting) map[string]string {
	values := map[string]string{}
	for _, input := range inputs {
		if earlier, ok := values[input.Key]; ok && earlier != input.Value {
			input.Value = earlier + ", " + input.Value
		}
		values[input.Key] = input.Value
	}
	return values
}
