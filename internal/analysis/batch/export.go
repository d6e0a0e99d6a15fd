package batch

import (
	"context"
	"slices"

	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/output/export"
	"github.com/talus-fem/talus/internal/output/results"
)

// ExportFiles makes the Word file and the figures of a run in memory, so that a failure leaves none half written.
func ExportFiles(ctx context.Context, run *results.Run, origin results.Origin, threads int) (files []results.NamedFile, err error) {
	err = loop.Guard(func() (err error) {
		files, err = export.Files(ctx, run, origin, Threads(threads), loop.Guard)
		return err
	})
	if ctx.Err() != nil {
		return nil, ErrInterrupted
	}
	return files, err
}

// export writes those files from the run in memory, unless it was interrupted.
func (b *batch) export(ctx context.Context) error {
	if !b.Export || slices.ContainsFunc(b.jobs, (*job).interrupted) {
		return nil
	}
	files, err := ExportFiles(ctx, b.run, results.Origin{}, b.Threads)
	if err != nil {
		return err
	}
	return b.folder.ReplaceExport(files)
}
