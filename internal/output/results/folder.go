package results

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// The files at the top of a result folder.
const (
	ReportFile  = "report.html"
	SummaryFile = "summary.json"
	SectionFile = "section.html"
	// SectionRevisionFile tells an open SectionFile to reload.
	SectionRevisionFile = "section.js"
)

// The files in a scenario's folder, besides its steps.
const (
	historyFile   = "history.csv"
	seriesFile    = "fields.pvd"
	readingsFile  = "instruments.csv"
	mechanismFile = "mechanism.vtu"
)

// partSuffix marks a file that is not yet whole.
const partSuffix = ".talus-part"

// OccupiedError says that results would replace something that talus did not write.
type OccupiedError struct{ Path, Problem string }

func (e *OccupiedError) Error() string {
	return fmt.Sprintf("%s %s; move it away, or choose another folder with -o", e.Path, e.Problem)
}

// Folder is a result folder that is open for writing. It touches nothing
// outside itself. Several goroutines may call Write at once.
type Folder struct {
	root *os.Root
	disk disk
	lock *flock.Flock

	mu     sync.Mutex
	ledger *os.File
	ours   map[string]bool // the ledger's names, with forward slashes
	torn   bool            // its last line has no end
}

func newFolder(root *os.Root) *Folder {
	return &Folder{root: root, disk: disk{root, time.Sleep}, ours: map[string]bool{}}
}

// OpenFolder creates dir, or opens it if it is empty or a talus result.
// It leaves earlier results as they are, and keeps other commands out until Close.
func OpenFolder(dir string) (*Folder, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, &OccupiedError{dir, "is a file, not a folder"}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot create the result folder: %w", err)
	}
	return openRoot(dir, (*Folder).openLedger)
}

// openRoot opens a folder, and closes it again if claim refuses it.
func openRoot(dir string, claim func(*Folder) error) (*Folder, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot open the result folder: %w", err)
	}
	f := newFolder(root)
	if err := claim(f); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// isResultName tells whether talus ever writes a file of that name.
func isResultName(name string) bool {
	dir, file := path.Split(name)
	if dir == "" {
		return file == ReportFile || file == SummaryFile || file == SectionFile || file == SectionRevisionFile || file == manifestFile || path.Ext(file) == ".csv"
	}
	if table, _ := path.Match(slicesPattern, file); table {
		return fs.ValidPath(name)
	}
	step, _ := path.Match("fields_[0-9][0-9][0-9]*[0-9].vtu", file)
	profile, _ := path.Match(profilePattern, file)
	lining, _ := path.Match(liningPattern, file)
	return fs.ValidPath(name) && (step || profile || lining || file == historyFile || file == seriesFile || file == readingsFile || file == mechanismFile || file == checkpointFile)
}

// Reset readies the folder for a run: it removes what talus wrote before and
// creates the scenarios' folders. If a user's file is in the way, or an old one is held, it removes nothing.
// The files are those that the run will write beside its report and summary.
func (f *Folder) Reset(scenarios []*Scenario, files ...string) error {
	return f.reset(scenarios, files, nil)
}

func (f *Folder) reset(scenarios []*Scenario, files []string, kept map[string]bool) error {
	if err := f.checkRoom(scenarios, files); err != nil {
		return err
	}
	if err := f.removeOurs(kept); err != nil {
		return err
	}
	if len(kept) == 0 {
		if err := f.emptyLedger(); err != nil {
			return err
		}
	}
	for _, s := range scenarios {
		// An empty history proves, before any solving, that the folder takes files.
		if name := path.Join(s.Folder, historyFile); !kept[name] {
			if err := f.Write(name, func(w io.Writer) error { return WriteHistory(w, s) }); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *Folder) removeOurs(kept map[string]bool) error {
	var files, dirs []string
	for _, name := range slices.Sorted(maps.Keys(f.ours)) {
		for _, file := range []string{name, name + partSuffix} {
			if !kept[file] {
				files = append(files, file)
			}
		}
		if dir := path.Dir(name); dir != "." && !slices.Contains(dirs, dir) {
			dirs = append(dirs, dir)
		}
	}
	if err := f.removeTogether(files); err != nil {
		return err
	}
	for _, dir := range dirs {
		if info, err := f.root.Lstat(dir); err == nil && info.IsDir() {
			_ = f.disk.removeOnce(dir) // fails, as it should, if files are kept there
		}
	}
	return nil
}

func (f *Folder) checkRoom(scenarios []*Scenario, files []string) error {
	names := append([]string{ReportFile, SummaryFile}, files...)
	for _, s := range scenarios {
		if info, err := f.root.Lstat(s.Folder); err == nil && !info.IsDir() {
			return &OccupiedError{f.Path(s.Folder), "is in the way of a scenario's folder"}
		}
		entries, _ := fs.ReadDir(f.root.FS(), s.Folder) // none if it is not there yet
		for _, entry := range entries {
			if name := path.Join(s.Folder, entry.Name()); isResultName(name) {
				names = append(names, name)
			}
		}
	}
	for _, name := range names {
		if err := f.checkFree(name); err != nil {
			return err
		}
	}
	return nil
}

// checkFree refuses a name that something of the user's has.
func (f *Folder) checkFree(name string) error {
	info, err := f.root.Lstat(name)
	if err == nil && (!info.Mode().IsRegular() || !f.owns(name, info)) {
		return &OccupiedError{f.Path(name), "was not written by talus, or has been edited"}
	}
	return nil
}

// owns allows for file systems that ignore case, where a scenario renamed
// from "Fast" to "fast" meets its own old files.
func (f *Folder) owns(name string, info fs.FileInfo) bool {
	if f.ours[name] {
		return true
	}
	for other := range f.ours {
		if strings.EqualFold(other, name) {
			if same, err := f.root.Lstat(other); err == nil && os.SameFile(info, same) {
				return true
			}
		}
	}
	return false
}

// Write writes a file whole or not at all. Its name has forward slashes.
func (f *Folder) Write(name string, content func(io.Writer) error) error {
	if err := f.claim(name, name); err != nil {
		return err
	}
	return f.replace(name, false, content)
}

// replace puts a file in place. One that is durable is on the disk before it has its name.
func (f *Folder) replace(name string, durable bool, content func(io.Writer) error) error {
	part := name + partSuffix
	err := f.writePart(part, durable, content)
	if err == nil {
		err = f.disk.rename(part, name)
	}
	if err != nil {
		_ = f.disk.removeOnce(part) // the first error is the one to tell
	}
	return f.failure(name, err)
}

func (f *Folder) writePart(name string, durable bool, content func(io.Writer) error) error {
	if err := f.root.MkdirAll(path.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := f.root.Create(name)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(file, 1<<16)
	err = content(buffered)
	if err == nil {
		err = buffered.Flush()
	}
	if err == nil && durable {
		err = file.Sync()
	}
	if closing := file.Close(); err == nil {
		err = closing
	}
	return err
}

// failure names the file that the user knows, not the part that failed.
func (f *Folder) failure(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", f.Path(name), withoutPath(err))
}

// Path returns the path of a file in the folder, to show to the user.
func (f *Folder) Path(name string) string {
	return f.disk.path(name)
}

// Close releases the folder.
func (f *Folder) Close() error {
	var ledger, lock error
	if f.ledger != nil {
		ledger = f.ledger.Close()
	}
	if f.lock != nil {
		lock = f.lock.Close()
	}
	return errors.Join(ledger, lock, f.root.Close())
}
