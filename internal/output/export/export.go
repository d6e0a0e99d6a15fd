// Package export turns the report of a run into files for other programs: report.docx,
// each figure as SVG and PNG, and the numbers of each chart as CSV.
package export

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/docx"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/figure/raster"
	"github.com/talus-fem/talus/internal/output/html/report"
	"github.com/talus-fem/talus/internal/output/results"
)

const (
	pixelsPerUnit = 2  // of a PNG file, which then prints at about 300 dots an inch
	longestTitle  = 48 // characters of a figure's title that go into its file's name
)

// Guard calls work, and turns a panic into an error.
type Guard func(work func() error) error

// Files returns the files of an export, with the Word file first. It makes them on up to so many threads.
func Files(ctx context.Context, run *results.Run, origin results.Origin, threads int, guard Guard) ([]results.NamedFile, error) {
	doc, err := report.Document(run)
	if err != nil {
		return nil, err
	}
	addOrigin(&doc, run, origin)
	tasks := plan(doc)
	files, errs := make([]results.NamedFile, len(tasks)), make([]error, len(tasks))
	slots := make(chan struct{}, threads)
	var workers sync.WaitGroup
	for i, t := range tasks {
		slots <- struct{}{}
		if ctx.Err() != nil {
			break
		}
		workers.Go(func() {
			defer func() { <-slots }()
			var content bytes.Buffer
			if err := guard(func() error { return t.write(&content) }); err != nil {
				errs[i] = fmt.Errorf("cannot make %s: %w", t.name, err)
			}
			files[i] = results.NamedFile{Path: t.name, Data: content.Bytes()}
		})
	}
	workers.Wait()
	return files, errors.Join(append(errs, ctx.Err())...)
}

// A task is one file that is still to be made.
type task struct {
	name  string
	write func(io.Writer) error
}

func plan(doc document.Document) []task {
	var all numbering
	for _, section := range doc.Sections {
		all.add(section.Blocks, false)
	}
	return slices.Concat([]task{{results.WordFile, func(w io.Writer) error { return docx.Write(w, doc) }}},
		figureTasks(all.figures, "", "Figure"), figureTasks(all.details, results.DetailPrefix, "Detail"))
}

func figureTasks(figures []figure.Figure, prefix, label string) (tasks []task) {
	digits := max(2, len(strconv.Itoa(len(figures))))
	for i, f := range figures {
		stem := path.Join(results.FiguresFolder, prefix+fileStem(i+1, digits, f.Title))
		sheet := sync.OnceValue(func() figure.Picture { return f.Sheet(fmt.Sprintf("%s %d", label, i+1)) })
		tasks = append(tasks,
			task{stem + ".svg", func(w io.Writer) error { return figure.WriteSVG(w, sheet()) }},
			task{stem + ".png", func(w io.Writer) error { return raster.WritePNG(w, sheet(), pixelsPerUnit) }})
		if len(f.Series) > 0 {
			tasks = append(tasks, task{stem + ".csv", func(w io.Writer) error { return figure.WriteCSV(w, f.Series) }})
		}
	}
	return tasks
}

// numbering lists the figures in the order of their numbers. Those in folded blocks, which Word leaves out, count apart.
type numbering struct{ figures, details []figure.Figure }

func (n *numbering) add(blocks []document.Block, folded bool) {
	for _, block := range blocks {
		switch b := block.(type) {
		case document.Figure:
			switch {
			case b.IsEmpty():
			case folded:
				n.details = append(n.details, b.Figure)
			default:
				n.figures = append(n.figures, b.Figure)
			}
		case document.Grid:
			n.add(b.Blocks, folded)
		case document.Folded:
			n.add(b.Blocks, true)
		}
	}
}

var notInFileName = regexp.MustCompile(`[^\pL\pN]+`)

// fileStem names a figure's files by its number and its title, as in "03-pore-pressure".
func fileStem(number, digits int, title string) string {
	slug := fmt.Sprintf("%.*s", longestTitle, notInFileName.ReplaceAllString(strings.ToLower(title), "-"))
	return strings.TrimSuffix(fmt.Sprintf("%0*d-%s", digits, number, strings.Trim(slug, "-")), "-")
}
