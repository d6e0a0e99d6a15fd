package study

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/talus-fem/talus/internal/output/results"
)

// What a study adds to a result folder.
const (
	TableFile  = "study.csv"
	FullFolder = "full" // holds an ordinary result folder for each run that was asked for in full

	runsFolder   = "runs"
	manifestFile = "study.json"
	format       = 1
)

// ErrOtherCase is for a folder whose results this study cannot add to.
var ErrOtherCase = errors.New("holds the results of another case, or of this one with other values or flags")

// Store is the runs of one study in a result folder. It takes no lock, and any
// number of processes may use it at once, also over NFS: each file is written
// under a name of its own and then renamed.
type Store struct {
	Dir      string
	Identity string
	Runs     int
}

type manifest struct {
	Format int    `json:"format"`
	Case   string `json:"case"`
	Runs   int    `json:"runs"`
}

func (s Store) path(name string) string { return filepath.Join(s.Dir, runsFolder, name) }

func runFile(index int) string { return fmt.Sprintf("%06d.json", index) }

// Holds reports whether a folder has a study in it.
func Holds(dir string) bool {
	_, err := os.Stat(Store{Dir: dir}.path(manifestFile))
	return err == nil
}

// Begun reports whether the folder holds this study. It refuses one that holds other results.
func (s Store) Begun() (bool, error) {
	other := fmt.Errorf("%s %w; choose another folder with -o, or remove this one", s.Dir, ErrOtherCase)
	_, unsummarised := os.Stat(filepath.Join(s.Dir, results.SummaryFile))
	if !Holds(s.Dir) {
		if unsummarised == nil {
			return false, other
		}
		return false, nil
	}
	text, err := os.ReadFile(s.path(manifestFile))
	if err != nil {
		return false, err
	}
	var m manifest
	if json.Unmarshal(text, &m) == nil && m.Format > format {
		return false, fmt.Errorf("%s holds a study in format %d; install a newer talus", s.Dir, m.Format)
	}
	if m != (manifest{format, s.Identity, s.Runs}) {
		return false, other
	}
	return true, nil
}

// Begin makes the folder this study's. Of two that try at once, one is refused.
func (s Store) Begin() error {
	if begun, err := s.Begun(); begun || err != nil {
		return err
	}
	if err := results.MarkFolder(s.Dir); err != nil {
		return err
	}
	text, err := json.Marshal(manifest{format, s.Identity, s.Runs})
	if err != nil {
		return err
	}
	err = s.write(manifestFile, text, func(part, name string) error {
		if err := os.Link(part, name); err == nil || errors.Is(err, fs.ErrExist) {
			return nil
		}
		return results.Rename(part, name) // some file systems have no links
	})
	if err == nil {
		_, err = s.Begun()
	}
	return err
}

// write does not wait for the disk: a file that a power cut tears reads as missing.
func (s Store) write(name string, text []byte, place func(part, name string) error) error {
	part := s.path(name + "." + rand.Text() + ".talus-part")
	defer os.Remove(part)
	err := os.MkdirAll(filepath.Dir(part), 0o777)
	if err == nil {
		err = os.WriteFile(part, append(text, '\n'), 0o666)
	}
	if err == nil {
		err = place(part, s.path(name))
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", s.path(name), err)
	}
	return nil
}

// Put stores a run.
func (s Store) Put(r *Record) error {
	r.Format, r.Case = format, s.Identity
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return s.write(runFile(r.Index), text, results.Rename)
}

// Get returns a run, or nil if its file is absent, damaged or another study's.
func (s Store) Get(index int) *Record {
	var r Record
	text, err := os.ReadFile(s.path(runFile(index)))
	if err != nil || json.Unmarshal(text, &r) != nil || r.Format != format || r.Case != s.Identity || r.Index != index || r.Summary == nil {
		return nil
	}
	return &r
}

// Missing returns the indices, from 0, of the runs of a shard that have no result.
func (s Store) Missing(shard Shard) (indices []int) {
	for i := range s.Runs {
		if shard.Has(i) && s.Get(i) == nil {
			indices = append(indices, i)
		}
	}
	return indices
}

var storedName = regexp.MustCompile(`^(\d{6}|study)\.json(\.\w+\.talus-part)?$`)

// Discard removes any study from a folder, and returns how many runs it had. It keeps the user's files.
func Discard(dir string) (runs int, err error) {
	if !Holds(dir) {
		return 0, nil
	}
	full, _ := os.ReadDir(filepath.Join(dir, FullFolder)) // most often there is none
	for _, entry := range full {
		err := results.RemoveFolder(filepath.Join(dir, FullFolder, entry.Name()))
		if err != nil && !errors.As(err, new(*results.OccupiedError)) {
			return 0, err
		}
	}
	s := Store{Dir: dir}
	entries, err := os.ReadDir(s.path("."))
	for _, entry := range entries { // in order, so the manifest goes after the runs
		if name := entry.Name(); storedName.MatchString(name) {
			if err := results.Remove(s.path(name)); err != nil {
				return 0, err
			}
			if len(name) == len(runFile(0)) {
				runs++
			}
		}
	}
	_, _ = os.Remove(s.path(".")), os.Remove(filepath.Join(dir, FullFolder)) // they stay if the user keeps files there
	return runs, err
}
