package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// A refused operation is tried again after pauses that double, for about five seconds in all.
// That outlasts a virus scanner or an indexer, and does not keep a person waiting.
const (
	firstPause = 10 * time.Millisecond
	maxRetries = 9
)

// The error codes of Windows, from winerror.h.
const (
	errorInvalidFunction  syscall.Errno = 1
	errorSharingViolation syscall.Errno = 32
	errorLockViolation    syscall.Errno = 33
	errorInvalidParameter syscall.Errno = 87
	errorDeletePending    syscall.Errno = 303
	errorUserMappedFile   syscall.Errno = 1224
)

func isWindowsError(err error, codes ...syscall.Errno) bool {
	code, ok := errors.AsType[syscall.Errno](err)
	return ok && runtime.GOOS == "windows" && slices.Contains(codes, code)
}

// mayBeHeld tells whether an error is one that a file open in another program causes.
// Windows and SMB mounts report some of these as a lack of permission.
func mayBeHeld(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EBUSY) || errors.Is(err, syscall.ETXTBSY) ||
		isWindowsError(err, errorSharingViolation, errorLockViolation, errorDeletePending, errorUserMappedFile)
}

// isUnsupported tells whether the file system lacks an operation.
func isUnsupported(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || isWindowsError(err, errorInvalidFunction, errorInvalidParameter)
}

// heldError is a refusal that outlasted the retries.
type heldError struct{ cause error }

func (e *heldError) Error() string {
	return fmt.Sprintf("%v; close the program that has it open, such as Excel or ParaView, or check that you may change it, and run again", e.cause)
}

func (e *heldError) Unwrap() error { return e.cause }

func isHeld(err error) bool { return errors.As(err, new(*heldError)) }

// withoutPath strips the operation and the path, which may be those of a temporary file.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}

func retry(pause func(time.Duration), operation func() error) error {
	for retries := 0; ; retries++ {
		err := operation()
		if !mayBeHeld(err) {
			return err
		}
		if retries == maxRetries {
			return &heldError{withoutPath(err)}
		}
		pause(firstPause << retries)
	}
}

// Rename is os.Rename that waits for a file that another program holds.
func Rename(from, to string) error {
	return retry(time.Sleep, func() error { return os.Rename(from, to) })
}

// Remove is os.Remove that waits for a file that another program holds.
func Remove(path string) error {
	err := retry(time.Sleep, func() error { return os.Remove(path) })
	if err != nil {
		return fmt.Errorf("cannot remove %s: %w", path, withoutPath(err))
	}
	return nil
}

// fileSystem is the part of os.Root that other programs can obstruct.
type fileSystem interface {
	Name() string
	Rename(from, to string) error
	Remove(name string) error
	OpenFile(name string, flag int, perm fs.FileMode) (*os.File, error)
}

// disk changes the files of one folder, and waits for those that are held.
//
// On Windows, os.Root renames and removes with POSIX semantics, which Wine and some drives lack.
// It has by then found the name to lie inside the folder, so the call by path is safe to use instead.
type disk struct {
	files fileSystem
	pause func(time.Duration)
}

func (d disk) path(name string) string {
	return filepath.Join(d.files.Name(), filepath.FromSlash(name))
}

func (d disk) rename(from, to string) error {
	return retry(d.pause, func() error {
		err := d.files.Rename(from, to)
		if isUnsupported(err) {
			return os.Rename(d.path(from), d.path(to))
		}
		return err
	})
}

// remove accepts a file that is already gone.
func (d disk) remove(name string) error {
	return retry(d.pause, func() error { return d.removeOnce(name) })
}

func (d disk) removeOnce(name string) error {
	err := d.files.Remove(name)
	if isUnsupported(err) {
		err = os.Remove(d.path(name))
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// open opens a file for writing, with any further flags.
func (d disk) open(name string, flag int) (file *os.File, err error) {
	err = retry(d.pause, func() error {
		file, err = d.files.OpenFile(name, os.O_WRONLY|flag, 0o666)
		return err
	})
	return file, err
}

func (d disk) writeFile(name, text string) error {
	file, err := d.open(name, os.O_CREATE|os.O_TRUNC)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}
