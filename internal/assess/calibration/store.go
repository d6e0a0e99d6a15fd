package calibration

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path"
	"regexp"
	"slices"

	"github.com/talus-fem/talus/internal/output/results"
)

// storeFormat is the version of the stored trials.
const storeFormat = 1

const trialsFolder = "trials"

var trialName = regexp.MustCompile(`^\d{4,}\.json$`)

// storedTrial is the file of one trial.
type storedTrial struct {
	Format   int    `json:"format"`
	Version  string `json:"talus_version"`
	Identity string `json:"identity"`
	solved
}

// Store keeps each trial in a result folder. The search is deterministic, so a
// calibration resumes by starting again and taking its trials from here. A nil Store keeps nothing.
type Store struct {
	folder            *results.Folder
	identity, version string
	stored            map[int]*solved
}

// NewStore returns a store with no trials.
func NewStore(folder *results.Folder, identity, version string) *Store {
	return &Store{folder: folder, identity: identity, version: version, stored: map[int]*solved{}}
}

// Check refuses a trial's file that was damaged or edited, since the search could neither use nor replace it.
func (s *Store) Check() error {
	entries, _ := os.ReadDir(s.folder.Path(trialsFolder)) // none if it is not there yet
	own := s.folder.OwnFiles(trialsFolder)
	for _, entry := range entries {
		name := path.Join(trialsFolder, entry.Name())
		if trialName.MatchString(entry.Name()) && !slices.Contains(own, name) {
			return fmt.Errorf("%s is damaged, or has been edited; delete it, and that trial will be solved again", s.folder.Path(name))
		}
	}
	return nil
}

// Load reads the folder's trials and returns their files. One that was damaged or edited
// is not among the folder's own files. The error is for trials that cannot be used.
func (s *Store) Load() (files []string, _ error) {
	for _, name := range s.folder.OwnFiles(trialsFolder) {
		text, err := s.folder.ReadFile(name)
		if err != nil {
			return nil, err
		}
		var t storedTrial
		err = json.Unmarshal(text, &t)
		switch {
		case t.Format > storeFormat:
			return nil, fmt.Errorf("its trials are in format %d, and this talus reads format %d", t.Format, storeFormat)
		case err != nil:
			return nil, fmt.Errorf("%s cannot be read: %w", name, err)
		case t.Identity != s.identity:
			return nil, errors.New("the case, its flags or a file that it names has changed since its trials were solved")
		case t.Version != s.version:
			return nil, fmt.Errorf("its trials were solved by talus %s, and small differences from this release would spoil the derivatives", t.Version)
		}
		s.stored[t.Number], files = &t.solved, append(files, name)
	}
	return files, nil
}

func (s *Store) trial(number int) *solved {
	if s == nil {
		return nil
	}
	return s.stored[number]
}

func (s *Store) keep(t *solved) error {
	if s == nil {
		return nil
	}
	text, err := json.Marshal(storedTrial{storeFormat, s.version, s.identity, *t})
	if err != nil {
		return err
	}
	return s.folder.WriteEditable(path.Join(trialsFolder, fmt.Sprintf("%04d.json", t.Number)), text)
}

// number is null in JSON where it is not finite.
type number float64

func (x number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(x))
}

func (x *number) UnmarshalJSON(text []byte) error {
	value := math.NaN() // null leaves it so
	err := json.Unmarshal(text, &value)
	*x = number(value)
	return err
}
