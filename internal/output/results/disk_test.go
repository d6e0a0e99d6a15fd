package results

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// obstructed asks refuse before each operation.
type obstructed struct {
	*os.Root
	refuse func(name string) error
}

func (o obstructed) Rename(from, to string) error {
	if err := errors.Join(o.refuse(from), o.refuse(to)); err != nil {
		return err
	}
	return o.Root.Rename(from, to)
}

func (o obstructed) Remove(name string) error {
	if err := o.refuse(name); err != nil {
		return err
	}
	return o.Root.Remove(name)
}

func (o obstructed) OpenFile(name string, flag int, perm fs.FileMode) (*os.File, error) {
	if err := o.refuse(name); err != nil {
		return nil, err
	}
	return o.Root.OpenFile(name, flag, perm)
}

// obstruct returns the sum of the folder's pauses, which it no longer makes.
func obstruct(f *Folder, refuse func(name string) error) *time.Duration {
	waited := new(time.Duration)
	f.disk = disk{obstructed{f.root, refuse}, func(d time.Duration) { *waited += d }}
	return waited
}

func holding(held string) func(string) error {
	return func(name string) error {
		if name == held {
			return syscall.EBUSY
		}
		return nil
	}
}

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, name := range listing(t, dir) {
		text, _ := os.ReadFile(filepath.Join(dir, name)) // a folder has none
		files[name] = string(text)
	}
	return files
}

func oldResults(t *testing.T) (dir string, s *Scenario) {
	t.Helper()
	dir, s = t.TempDir(), block(t, 1, 1)
	play(t, dir, s, knownStep(s.Model), 2, 2)
	return dir, s
}

func TestAHeldFileLeavesTheOldResultsWhole(t *testing.T) {
	dir, s := oldResults(t)
	before := contents(t, dir)
	for _, held := range []string{"base/" + historyFile, "base/" + seriesFile, "base/" + stepFile(1)} {
		folder := open(t, dir)
		waited := obstruct(folder, holding(held))
		err := folder.Reset([]*Scenario{s})
		if err == nil || !strings.Contains(err.Error(), folder.Path(held)) || !strings.Contains(err.Error(), "close the program") {
			t.Errorf("%s: %v", held, err)
		}
		if *waited < time.Second || *waited > 10*time.Second || !maps.Equal(contents(t, dir), before) {
			t.Errorf("%s: waited %v, and left %v", held, *waited, listing(t, dir))
		}
		must(t, folder.Close())
	}
}

func TestAKilledRemovalLeavesAllOrNothing(t *testing.T) {
	outcomes := map[bool]int{}
	for last, killed := 0, true; killed; last++ {
		dir, _ := oldResults(t)
		before, folder, calls := contents(t, dir), open(t, dir), 0
		obstruct(folder, func(string) error {
			calls++
			if calls > last {
				return errors.New("killed")
			}
			return nil
		})
		_ = folder.removeOurs(nil)
		killed = calls > last
		must(t, folder.Close())

		folder = open(t, dir)
		left := contents(t, dir)
		whole := maps.Equal(left, before)
		outcomes[whole]++
		for name := range left {
			if !whole && strings.HasPrefix(name, "base/") {
				t.Fatalf("killed after %d calls: %v", last, listing(t, dir))
			}
		}
		must(t, folder.Reset(nil))
		if got := listing(t, dir); len(got) > 0 {
			t.Fatalf("killed after %d calls, the next run left %v", last, got)
		}
	}
	if outcomes[true] == 0 || outcomes[false] == 0 {
		t.Errorf("whole or not: %v", outcomes)
	}
}

func TestAHeldExportIsLeftWhole(t *testing.T) {
	dir := t.TempDir()
	folder := open(t, dir)
	export := func(text string) error {
		return folder.ReplaceExport([]NamedFile{{FiguresFolder + "/01-section.svg", []byte(text)}, {WordFile, []byte(text)}})
	}
	must(t, export("old"))
	before := contents(t, dir)
	obstruct(folder, holding(WordFile))
	if err := export("new"); !isHeld(err) || !maps.Equal(contents(t, dir), before) {
		t.Errorf("%v, and left %v", err, contents(t, dir))
	}
}

func TestPassingRefusalsChangeNoResult(t *testing.T) {
	want, s := oldResults(t)
	dir, _ := oldResults(t)
	folder, calls := open(t, dir), 0
	obstruct(folder, func(string) error {
		calls++
		if calls%5 < 2 {
			return fs.ErrPermission
		}
		return nil
	})
	must(t, folder.Reset([]*Scenario{s}))
	must(t, NewWriter(folder, s).Close())
	if name := "base/" + historyFile; contents(t, dir)[name] != contents(t, want)[name] {
		t.Errorf("got %q", contents(t, dir)[name])
	}
}

func TestRowsWaitForAHeldHistory(t *testing.T) {
	const name = "base/" + historyFile
	want, s := oldResults(t)
	for _, begun := range []bool{false, true} {
		dir := t.TempDir()
		folder := open(t, dir)
		must(t, folder.Reset([]*Scenario{s}))
		writer := NewWriter(folder, s)
		if begun {
			must(t, writer.history.flush())
		}
		obstruct(folder, holding(name))
		must(t, writer.history.add(s.History))
		must(t, writer.Save(Checkpoint{}))

		obstruct(folder, holding(""))
		saved, err := folder.ReadCheckpoint(s.Folder)
		must(t, err)
		writer, err = folder.Restore(block(t, 1, 1), saved)
		must(t, err)
		must(t, writer.Close())
		if got := contents(t, dir)[name]; got != contents(t, want)[name] {
			t.Errorf("begun %v: got %q", begun, got)
		}
	}
}

func TestADriveWithoutPOSIXSemantics(t *testing.T) {
	dir, _ := oldResults(t)
	folder := open(t, dir)
	obstruct(folder, func(string) error { return errors.ErrUnsupported })
	must(t, folder.disk.rename("base/"+historyFile, "moved.csv"))
	must(t, folder.disk.remove("base/"+seriesFile))
	if !folder.exists("moved.csv") || folder.exists("base/"+seriesFile) {
		t.Errorf("got %v", listing(t, dir))
	}
}

func TestAFileBrowsersFilesAreNoContent(t *testing.T) {
	for _, name := range []string{".DS_Store", "Thumbs.db", "desktop.ini", "Desktop.ini"} {
		dir := t.TempDir()
		put(t, filepath.Join(dir, name), "kept")
		must(t, open(t, dir).Reset(nil))
		if contents(t, dir)[name] != "kept" {
			t.Errorf("%s was changed", name)
		}
	}
}

type fakeLock struct {
	exclusive, shared error
	busy              bool
}

func (l fakeLock) TryLock() (bool, error)  { return l.exclusive == nil && !l.busy, l.exclusive }
func (l fakeLock) TryRLock() (bool, error) { return l.shared == nil && !l.busy, l.shared }

func TestLocksOnNetworkDrives(t *testing.T) {
	nfsReadOnly := fakeLock{exclusive: syscall.EBADF, busy: true}
	for name, c := range map[string]struct {
		writable, readOnly fakeLock
		busy, fails        bool
	}{
		"NFS":                {readOnly: nfsReadOnly},
		"NFS, in use":        {writable: fakeLock{busy: true}, readOnly: nfsReadOnly, busy: true},
		"a colleague's file": {writable: fakeLock{exclusive: syscall.EACCES}, readOnly: nfsReadOnly, busy: true},
		"no lock daemon":     {writable: fakeLock{exclusive: syscall.ENOLCK}},
		"Lustre, noflock":    {writable: fakeLock{exclusive: syscall.ENOSYS}},
		"unsupported":        {writable: fakeLock{exclusive: syscall.EOPNOTSUPP}},
		"a broken drive":     {writable: fakeLock{exclusive: syscall.EIO}, fails: true},
	} {
		busy, err := tryLock(func(flag int) locker {
			if flag == os.O_RDWR {
				return c.writable
			}
			return c.readOnly
		})
		if busy != c.busy || (err != nil) != c.fails {
			t.Errorf("%s: busy %v, %v", name, busy, err)
		}
	}
}
