package results

import (
	"compress/gzip"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"path"
	"time"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/casereader"
)

// The manifest is sealed as a checkpoint is, around one compressed gob.
const (
	manifestFile   = ".talus-run"
	manifestMark   = "talus run"
	manifestFormat = 1
)

// Manifest holds what a run was given. With the checkpoints it gives back the Run, wherever
// the folder is moved. The names of its fields are part of the format: add, but never rename.
type Manifest struct {
	Title, File, Source, Version string
	Overrides, Notices           []string
	Report                       casereader.Report
	Scenarios                    []ManifestScenario
	Files                        []NamedFile

	// Published is empty until the run has written its summary and its report.
	Published []stamp
}

// NamedFile is a mesh, drawing or record that a case names.
type NamedFile struct {
	Path string
	Data []byte
}

// ManifestScenario is what a scenario's checkpoint does not hold.
type ManifestScenario struct {
	Name, Folder     string
	Settings, Inputs []Setting
	Start            time.Time
	Laws             []LawTraits // by zone

	// These are set once the run has ended.
	Outcomes []hm.Outcome
	Steps    int  // converged
	Stored   bool // it has a checkpoint
}

// LawTraits describes a soil law to a program that does not have it.
type LawTraits struct {
	Present, NeverYields bool
	Variables, Units     []string
}

// WriteManifest replaces the manifest. Once the run has ended, it stamps the summary and the report.
func (f *Folder) WriteManifest(m Manifest, ended bool) error {
	for _, name := range []string{SummaryFile, ReportFile} {
		if data, err := f.root.ReadFile(name); ended && err == nil {
			m.Published = append(m.Published, stamp{name, int64(len(data)), crc32.ChecksumIEEE(data)})
		}
	}
	if !f.HasManifest() {
		_ = f.disk.remove(manifestFile) // a release that does not know the file leaves it behind
	}
	return f.Write(manifestFile, func(file io.Writer) error {
		return seal(file, manifestMark, manifestFormat, func(out io.Writer) error {
			packed := gzip.NewWriter(out)
			return errors.Join(gob.NewEncoder(packed).Encode(&m), packed.Close())
		})
	})
}

// HasManifest is false for the folders of the first release, and of commands that keep no run.
func (f *Folder) HasManifest() bool { return f.ours[manifestFile] }

// HasHistories tells whether a run has written the history of a scenario here. A study and the other commands write none.
func (f *Folder) HasHistories() bool {
	for name := range f.ours {
		if path.Base(name) == historyFile && path.Dir(name) != "." {
			return true
		}
	}
	return false
}

// ReadManifest returns the manifest, and checks the files that it has stamped.
func (f *Folder) ReadManifest() (*Manifest, error) {
	m := &Manifest{}
	err := f.unseal(manifestFile, manifestMark, manifestFormat, func(body io.Reader, _ uint16) error {
		unpacked, err := gzip.NewReader(body)
		if err != nil {
			return err
		}
		return gob.NewDecoder(unpacked).Decode(m)
	})
	if err != nil {
		return nil, err
	}
	return m, f.verifyPresent(m.Published)
}

// HasCheckpoint tells whether a scenario's folder has a checkpoint, sound or not.
func (f *Folder) HasCheckpoint(dir string) bool {
	_, err := f.root.Lstat(path.Join(dir, checkpointFile))
	return err == nil
}

// ReadFile returns the contents of a file of the folder.
func (f *Folder) ReadFile(name string) ([]byte, error) { return f.root.ReadFile(name) }

// verifyPresent passes over files that are gone, since people remove large ones before they send a folder.
func (f *Folder) verifyPresent(files []stamp) error {
	for _, file := range files {
		if _, err := f.root.Lstat(file.Name); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err := f.verify(file); err != nil {
			return fmt.Errorf("%w since the run wrote it (if you edited it, move it out of the folder)", err)
		}
	}
	return nil
}
