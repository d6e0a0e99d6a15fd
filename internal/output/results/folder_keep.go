package results

import (
	"maps"
	"path"
	"slices"
)

// OwnFiles returns the files in a subfolder that talus wrote, less any that have been edited since.
func (f *Folder) OwnFiles(dir string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(f.ours)), func(name string) bool { return path.Dir(name) != dir })
}

// ResetKeeping is Reset for a command without scenarios that goes on from some of its own files.
func (f *Folder) ResetKeeping(kept []string, files ...string) error {
	set := map[string]bool{}
	for _, name := range kept {
		set[name] = true
	}
	return f.reset(nil, files, set)
}
