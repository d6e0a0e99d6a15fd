package runner

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/output/html/studyreport"
	"github.com/talus-fem/talus/internal/output/results"
)

// gather writes the table, the summary and the report from the runs that are there.
func (p *campaign) gather(folder *results.Folder) error {
	t := study.Gather(p.c, p.store)
	about := studyreport.About{File: p.fileName(), Version: p.Version, Rerun: commandLine(p.rerunCommand())}
	writing := errors.Join(
		folder.Write(study.TableFile, t.WriteCSV),
		folder.Write(results.SummaryFile, func(w io.Writer) error { return t.WriteSummary(w, p.Version) }),
		folder.Write(results.ReportFile, func(w io.Writer) error {
			return loop.Guard(func() error { return studyreport.Write(w, t, about) })
		}))
	out := describeStudy(t)
	if writing == nil {
		fmt.Fprintf(out, "\nAny row in full, by its number: %s 1\n", printable(about.Rerun))
		fmt.Fprintf(out, "Table: %s\nReport: %s\n", printable(folder.Path(study.TableFile)), printable(folder.Path(results.ReportFile)))
	}
	var incomplete error
	if missing := t.With(study.Missing); missing != nil {
		incomplete = fmt.Errorf("%d of %d runs are missing: %s; --resume solves them", len(missing), len(t.Rows), study.Numbers(missing))
	}
	return errors.Join(writing, out.send(p.Stdout), incomplete, notConverged(len(t.With(hm.NotConverged))))
}

func describeStudy(t *study.Table) *sheet {
	const mostRows = 40
	out := &sheet{}
	out.paragraph("", t.Case.Title)
	out.WriteString("\n")
	for _, line := range t.Findings() {
		out.paragraph("", line)
	}
	for _, warning := range slices.Sorted(maps.Keys(t.Warnings)) {
		out.paragraph("  Warning: ", fmt.Sprintf("In %d of the runs: %s", t.Warnings[warning], warning))
	}
	if rows := t.MisfitRows(); rows != nil {
		out.WriteString("\n")
		out.table("", rows)
	}
	rows := [][]string{{"Scenario", "Failure", "Failed", "No answer", "Probability", fmt.Sprintf("%g %% interval", 100*study.Confidence)}}
	for _, p := range t.Probabilities() {
		rows = append(rows, []string{p.Group, p.Limit, fmt.Sprintf("%d of %d", p.Failed, p.Runs), strconv.Itoa(p.Unknown), p.Estimate(), p.Range()})
	}
	if len(rows) > 1 && len(rows) <= mostRows {
		out.WriteString("\n")
		out.table("", rows)
	}
	return out
}

var (
	plainWord    = regexp.MustCompile(`^[\w./:=+-]+$`)
	quotableWord = regexp.MustCompile(`^[\pL\d_ ./:=+,()\[\]{}-]+$`)
)

// commandLine quotes for a POSIX shell, in the double quotes that Windows also takes where they are safe.
func commandLine(words []string) string {
	for i, word := range words {
		switch {
		case plainWord.MatchString(word):
		case quotableWord.MatchString(word):
			words[i] = `"` + word + `"`
		default:
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
