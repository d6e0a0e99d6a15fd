package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/results"
)

// watchInterval is how often the files are looked at. Polling works on network
// drives too, and with editors that save by renaming a new file over the old.
const watchInterval = 250 * time.Millisecond

// Watch checks a case again whenever it or a file that it names is saved, until ctx ends.
// An open section.html reloads itself, and shows the faults of a case that has any.
func Watch(ctx context.Context, request Request) error {
	if request.Example != "" {
		return BadInput(errors.New("--watch needs a file; save the example first, with talus example NAME > case.toml"))
	}
	if _, err := os.Stat(request.File); err != nil {
		return Check(ctx, request)
	}
	files := watched{request.File: {}}
	for {
		files.look()
		request.Options.Opened = files.add
		if err := redraw(ctx, request); err != nil && ctx.Err() == nil {
			PrintError(request.Stderr, err)
		}
		fmt.Fprintf(request.Stderr, "\n%s: watching %s; Ctrl-C stops.\n", time.Now().Format(time.TimeOnly), printable(request.File))
		if !files.awaitSave(ctx) {
			return nil
		}
		fmt.Fprintln(request.Stdout)
	}
}

// redraw never leaves the drawing of an earlier version standing for a case that now has faults.
func redraw(ctx context.Context, request Request) error {
	drawing, faults := describeCase(ctx, request)
	switch {
	case ctx.Err() != nil:
		return nil
	case faults != nil && drawing == nil:
		drawing = &document.Document{Kind: "Case check", Title: filepath.Base(request.File), Sections: []document.Section{
			{ID: "faults", Title: "Faults", Blocks: []document.Block{document.List(strings.Split(faults.Error(), "\n"))}},
		}}
	case drawing == nil:
		return nil
	}
	folder, err := results.OpenFolder(request.outputFolder())
	if err != nil {
		return errors.Join(faults, batch.BlameOccupied(err))
	}
	defer folder.Close()
	revision := page.Revision{File: results.SectionRevisionFile, Number: time.Now().UnixMilli()}
	err = folder.Write(results.SectionFile, func(w io.Writer) error { return revision.WriteLive(w, *drawing) })
	if err == nil {
		err = errors.Join(folder.Write(revision.File, revision.Announce), printPath(request.Stdout, "Drawing", folder.Path(results.SectionFile)))
	}
	return errors.Join(faults, err)
}

// watched holds each file as it was last seen, by its path.
type watched map[string]fileState

// fileState is zero for a file that is absent.
type fileState struct{ size, modified int64 }

func stateOf(path string) fileState {
	info, err := os.Stat(path)
	if err != nil {
		return fileState{}
	}
	return fileState{info.Size(), info.ModTime().UnixNano()}
}

func (w watched) add(path string) {
	if _, known := w[path]; !known {
		w[path] = stateOf(path)
	}
}

// look reports whether any file has changed since it was last seen.
func (w watched) look() bool {
	before := maps.Clone(w)
	for path := range w {
		w[path] = stateOf(path)
	}
	return !maps.Equal(before, w)
}

// awaitSave waits until a file has changed and then rested, so as not to read half of it. It fails if ctx ends.
func (w watched) awaitSave(ctx context.Context) bool {
	for changed := false; ; {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(watchInterval):
		}
		if w.look() {
			changed = true
		} else if changed {
			return true
		}
	}
}
