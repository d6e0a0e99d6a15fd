package results

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// Old results go all together or not at all. They are first moved into asideFolder, and while
// undoFile exists they belong back in their places. Removing undoFile is the step that discards them.
const (
	asideFolder = ".talus-old"
	undoFile    = ".talus-undo"
)

// removeTogether removes all the named files, or none of them.
func (f *Folder) removeTogether(names []string) error {
	if err := f.undoRemoval(); err != nil {
		return err
	}
	if err := f.emptyAside(f.disk.remove); err != nil {
		return err
	}
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		info, err := f.root.Lstat(name)
		return errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir()
	})
	if len(names) == 0 {
		return nil
	}
	if err := f.moveAside(names); err != nil {
		if undoing := f.undoRemoval(); undoing != nil {
			return errors.Join(err, undoing)
		}
		return fmt.Errorf("%w (the earlier results are unchanged)", err)
	}
	_ = f.emptyAside(f.disk.removeOnce) // what is held now goes with the next removal
	return nil
}

func (f *Folder) moveAside(names []string) error {
	if err := f.disk.writeFile(undoFile, ""); err != nil {
		return f.failure(undoFile, err)
	}
	for _, name := range names {
		aside := path.Join(asideFolder, name)
		err := f.root.MkdirAll(path.Dir(aside), 0o777)
		if err == nil {
			err = f.disk.rename(name, aside)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) { // two names may differ only in case
			return fmt.Errorf("cannot replace %s: %w", f.Path(name), withoutPath(err))
		}
	}
	return f.failure(undoFile, f.disk.remove(undoFile))
}

// undoRemoval puts back the files of a removal that failed or was killed. It overwrites nothing.
func (f *Folder) undoRemoval() error {
	if !f.exists(undoFile) {
		return nil
	}
	files, _, err := f.listAside()
	if err != nil {
		return err
	}
	for _, aside := range files {
		name := strings.TrimPrefix(aside, asideFolder+"/")
		if f.exists(name) {
			continue
		}
		err := f.root.MkdirAll(path.Dir(name), 0o777)
		if err == nil {
			err = f.disk.rename(aside, name)
		}
		if err != nil {
			return fmt.Errorf("cannot move %s back to its place: %w", f.Path(aside), withoutPath(err))
		}
	}
	if err := f.disk.remove(undoFile); err != nil {
		return f.failure(undoFile, err)
	}
	_ = f.emptyAside(f.disk.removeOnce) // the results are whole without this
	return nil
}

func (f *Folder) exists(name string) bool {
	_, err := f.root.Lstat(name)
	return err == nil
}

// listAside returns the files that were moved aside, and their folders from the top down.
func (f *Folder) listAside() (files, dirs []string, err error) {
	switch info, err := f.root.Lstat(asideFolder); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil, nil
	case err == nil && !info.IsDir():
		return nil, nil, &OccupiedError{f.Path(asideFolder), "was not written by talus"}
	}
	err = fs.WalkDir(f.root.FS(), asideFolder, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir():
			dirs = append(dirs, name)
		default:
			files = append(files, name)
		}
		return err
	})
	return files, dirs, f.failure(asideFolder, err)
}

func (f *Folder) emptyAside(remove func(name string) error) error {
	files, dirs, err := f.listAside()
	for _, name := range files {
		if refusal := remove(name); refusal != nil && err == nil {
			err = fmt.Errorf("cannot remove %s: %w", f.Path(name), withoutPath(refusal))
		}
	}
	for _, dir := range slices.Backward(dirs) {
		_ = f.disk.removeOnce(dir) // an empty folder does no harm
	}
	return err
}
