package results

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
)

// What an export writes.
const (
	WordFile      = "report.docx"
	FiguresFolder = "figures"
	DetailPrefix  = "detail-" // begins the names of the figures that the report folds away
)

// OpenResult opens a folder that is already a talus result. It writes nothing until it is
// asked to, so the folder may be read-only. Like OpenFolder, it keeps other commands out.
func OpenResult(dir string) (*Folder, error) {
	switch info, err := os.Stat(dir); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no folder %s; name the result folder of a run", dir)
	case err == nil && !info.IsDir():
		return nil, fmt.Errorf("%s is a file; name the result folder of a run", dir)
	}
	return openRoot(dir, (*Folder).adoptResult)
}

func (f *Folder) adoptResult() error {
	if _, marked, _ := f.readLedger(); !marked {
		text, _ := f.root.ReadFile(ledgerFile)
		if format, ok := strings.CutPrefix(string(text), strings.TrimSuffix(ledgerHeading, "1\n")); ok && strings.IndexAny(format, "123456789") == 0 {
			return fmt.Errorf("%s is damaged, or %w", f.Path(ledgerFile), ErrNewerCheckpoint)
		}
		return fmt.Errorf("%s is not a talus result, since %s is missing or damaged; name the folder that holds report.html, and copy it with its hidden files",
			f.root.Name(), ledgerFile)
	}
	// A folder that takes no lock cannot be written by another command either.
	if err := f.takeLock(); errors.As(err, new(*BusyError)) {
		return fmt.Errorf("%s is in use by another talus command; wait for it to end", f.root.Name())
	}
	if err := f.undoRemoval(); err != nil {
		return err
	}
	lines, _, err := f.readLedger()
	f.adopt(lines)
	return err
}

// ReplaceExport puts files in place of those of an earlier export. It changes nothing if one would
// replace a file of the user's, or cannot be written. People may edit them, as with WriteEditable.
func (f *Folder) ReplaceExport(files []NamedFile) (err error) {
	if info, err := f.root.Lstat(FiguresFolder); err == nil && !info.IsDir() {
		return &OccupiedError{f.Path(FiguresFolder), "is in the way of the folder of figures"}
	}
	for _, file := range files {
		if err := f.checkFree(file.Path); err != nil {
			return err
		}
	}
	if f.ledger == nil {
		f.ledger, err = f.root.OpenFile(ledgerFile, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return fmt.Errorf("%w; choose another folder with -o", f.failure(ledgerFile, err))
		}
	}
	err = f.stageFiles(files)
	if err == nil {
		err = f.swapExport(files)
	}
	if err != nil {
		for _, file := range files {
			_ = f.disk.removeOnce(file.Path + partSuffix) // the first error is the one to tell
		}
		_ = f.disk.removeOnce(FiguresFolder) // only if it is empty
	}
	return err
}

func (f *Folder) stageFiles(files []NamedFile) error {
	for _, file := range files {
		if err := f.claim(file.Path, editableLine(file.Path, file.Data)); err != nil {
			return err
		}
		if err := f.writePart(file.Path+partSuffix, false, func(w io.Writer) error {
			_, err := w.Write(file.Data)
			return err
		}); err != nil {
			return f.failure(file.Path, err)
		}
	}
	return nil
}

// swapExport removes the old files before it names the new, since two names may differ only in case.
func (f *Folder) swapExport(files []NamedFile) error {
	old := slices.DeleteFunc(slices.Sorted(maps.Keys(f.ours)), func(name string) bool {
		replaced := slices.ContainsFunc(files, func(file NamedFile) bool { return file.Path == name })
		return !replaced && (path.Dir(name) != FiguresFolder || !isFigureName(name))
	})
	if err := f.removeTogether(old); err != nil {
		return err
	}
	for _, file := range files {
		if err := f.disk.rename(file.Path+partSuffix, file.Path); err != nil {
			return f.failure(file.Path, err)
		}
	}
	return nil
}

// isFigureName tells a figure, whose name begins with its number, from the files of a scenario named "figures".
func isFigureName(name string) bool {
	return strings.IndexAny(strings.TrimPrefix(path.Base(name), DetailPrefix), "0123456789") == 0
}
