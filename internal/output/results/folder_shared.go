package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// MarkFolder creates dir as a talus result, or accepts one that is empty or is
// one already. It takes no lock, so any number of processes may call it at once.
func MarkFolder(dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return &OccupiedError{dir, "is a file, not a folder"}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot create the result folder: %w", err)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return fmt.Errorf("cannot open the result folder: %w", err)
	}
	defer root.Close()
	f := newFolder(root)
	if _, marked, err := f.readLedger(); marked || err != nil {
		return err
	}
	// All write the same bytes to the same place, so their order does not matter.
	ledger, err := root.OpenFile(ledgerFile, os.O_WRONLY|os.O_CREATE, 0o666)
	if err == nil {
		_, err = ledger.WriteString(ledgerHeading)
		err = errors.Join(err, ledger.Close())
	}
	return f.failure(ledgerFile, err)
}

// RemoveFolder removes what talus wrote in a result folder, and then the folder if nothing else is in it.
func RemoveFolder(dir string) error {
	f, err := OpenFolder(dir)
	if err != nil {
		return err
	}
	err = f.removeOurs(nil)
	entries, _ := fs.ReadDir(f.root.FS(), ".")
	const ownFiles = 2 // the ledger and the lock
	if err := errors.Join(err, f.Close()); err != nil || len(entries) != ownFiles {
		return err
	}
	return errors.Join(Remove(f.Path(ledgerFile)), Remove(f.Path(lockFile)), Remove(dir))
}
