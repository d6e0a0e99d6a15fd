package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
)

// assumption is a line of the case file whose comment says that it is assumed.
type assumption struct {
	line           int
	table          string // the header that it stands under, without its brackets
	input, comment string
}

func assumptionsIn(source string) (found []assumption) {
	table := ""
	for i, line := range slices.Collect(strings.Lines(shortened(source, maxSource))) {
		input, comment, _ := strings.Cut(line, "#")
		inString := strings.Count(input, `"`)%2 == 1
		input = strings.TrimSpace(input)
		if strings.HasPrefix(input, "[") && strings.HasSuffix(input, "]") && !strings.Contains(input, ",") {
			table = strings.Trim(input, "[] ")
		}
		if input != "" && !inString && strings.Contains(strings.ToLower(comment), "assum") {
			found = append(found, assumption{i + 1, table, input, strings.TrimSpace(comment)})
		}
	}
	return found
}

// covers tells whether the line gives the value that a key has in a scenario. A comment on a header covers its whole table.
func (a assumption) covers(s *results.Scenario, key string) bool {
	own := a.table
	if name, _, isKey := strings.Cut(a.input, "="); isKey {
		own = strings.TrimPrefix(a.table+"."+strings.TrimSpace(name), ".")
	}
	under := func(parent string) bool { return strings.HasPrefix(key+".", parent+".") }
	return under(own) && !slices.ContainsFunc(s.Settings, func(set results.Setting) bool { return under(set.Key) })
}

func declaredAssumptions(source string) document.Table {
	table := document.Table{Caption: "Marked as assumed in the case file", Head: []string{"Line", "Table", "Input", "Comment"}}
	for _, a := range assumptionsIn(source) {
		table.Add(strconv.Itoa(a.line), a.table, shortened(a.input, maxValue), a.comment)
	}
	return table
}

// isAssumed reports whether an input is a default. A zone's layer does not count, since its default is the name that the user gave the zone.
func isAssumed(input results.Setting) bool {
	isLayer := strings.HasPrefix(input.Key, "zone.") && strings.HasSuffix(input.Key, ".layer")
	return input.Assumed && !isLayer
}
