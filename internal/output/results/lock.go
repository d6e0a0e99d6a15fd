package results

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"github.com/gofrs/flock"
)

// The lock is the operating system's, so it ends with its process however that
// ends. The file stays: removing it would let two commands lock two files.
const lockFile = ".talus-lock"

// BusyError says that another command is writing into a folder.
type BusyError struct{ Path string }

func (e *BusyError) Error() string {
	return e.Path + " is in use by another talus command; wait for it to end, or choose another folder with -o"
}

func (f *Folder) takeLock() error {
	if info, err := f.root.Lstat(lockFile); err == nil && !info.Mode().IsRegular() {
		return &OccupiedError{f.Path(lockFile), "was not written by talus"}
	}
	lock, busy, err := TryLock(f.Path(lockFile))
	if busy {
		return &BusyError{f.root.Name()}
	}
	f.lock = lock
	return f.failure(lockFile, err)
}

// TryLock locks a file, which it creates if need be, unless another process has locked it.
// On a drive without locks it succeeds and holds nothing, since such a drive must still take results.
func TryLock(path string) (lock *flock.Flock, busy bool, err error) {
	busy, err = tryLock(func(flag int) locker {
		lock = flock.New(path, flock.SetFlag(os.O_CREATE|flag), flock.SetPermissions(0o666))
		return lock
	})
	return lock, busy, err
}

type locker interface {
	TryLock() (bool, error)
	TryRLock() (bool, error)
}

// tryLock opens the file for writing, without which NFS gives no exclusive lock (flock(2), "NFS details").
func tryLock(open func(flag int) locker) (busy bool, err error) {
	taken, err := open(os.O_RDWR).TryLock()
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) { // the file may be a colleague's
		readOnly := open(os.O_RDONLY)
		taken, err = readOnly.TryLock()
		if errors.Is(err, syscall.EBADF) || errors.Is(err, fs.ErrPermission) {
			taken, err = readOnly.TryRLock() // which still excludes the file's owner
		}
	}
	if isUnsupported(err) || errors.Is(err, syscall.ENOLCK) {
		return false, nil
	}
	return err == nil && !taken, err
}
