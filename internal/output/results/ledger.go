package results

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// The ledger marks a folder as a talus result, and lists the files that talus
// may replace or remove there. A name goes in before its file is begun, so a
// run that is killed leaves nothing that the next cannot clear. A file that
// people edit has its digest after a tab, and is ours only while that holds.
const (
	ledgerFile    = ".talus-files"
	ledgerHeading = "# Files written by talus, format 1\n"
)

// readLedger refuses a stranger's folder. It is not marked if it is new, or if
// the command that was marking it got no further.
func (f *Folder) readLedger() (lines string, marked bool, err error) {
	entries, err := fs.ReadDir(f.root.FS(), ".")
	if err != nil {
		return "", false, f.failure(".", err)
	}
	text, err := f.root.ReadFile(ledgerFile)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", false, f.failure(ledgerFile, err)
	}
	lines, marked = strings.CutPrefix(strings.ReplaceAll(string(text), "\r\n", "\n"), ledgerHeading)
	begun := err == nil && strings.HasPrefix(ledgerHeading, lines)
	if !marked && !begun && slices.ContainsFunc(entries, isContent) {
		return "", false, &OccupiedError{f.root.Name(), "is not empty and is not a talus result"}
	}
	return lines, marked, nil
}

// isContent is false for the lock, and for what Finder and Explorer leave in a folder that they have shown.
func isContent(entry fs.DirEntry) bool {
	return entry.IsDir() || !slices.Contains([]string{lockFile, ".ds_store", "._.ds_store", "thumbs.db", "desktop.ini"}, strings.ToLower(entry.Name()))
}

func (f *Folder) openLedger() error {
	if _, _, err := f.readLedger(); err != nil { // before the lock leaves its file there
		return err
	}
	if err := f.takeLock(); err != nil {
		return err
	}
	lines, marked, err := f.readLedger()
	if err != nil {
		return err
	}
	if !marked {
		err = f.emptyLedger()
	} else {
		err = f.undoRemoval()
		f.adopt(lines)
	}
	if err != nil {
		return err
	}
	f.ledger, err = f.disk.open(ledgerFile, os.O_APPEND)
	return f.failure(ledgerFile, err)
}

func (f *Folder) adopt(lines string) {
	f.torn = lines != "" && !strings.HasSuffix(lines, "\n")
	for line := range strings.SplitSeq(lines, "\n") {
		name, _, editable := strings.Cut(line, "\t")
		if editable {
			if text, err := f.root.ReadFile(name); err == nil && line == editableLine(name, text) {
				f.ours[name] = true
			}
		} else if isResultName(name) {
			f.ours[name] = true
		}
	}
}

func (f *Folder) emptyLedger() error {
	clear(f.ours)
	f.torn = false
	return f.failure(ledgerFile, f.disk.writeFile(ledgerFile, ledgerHeading))
}

// claim enters a file in the ledger, as the given line.
func (f *Folder) claim(name, line string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.checkFree(name); err != nil || f.ours[name] && line == name {
		return err
	}
	if f.torn {
		line = "\n" + line
	}
	_, err := f.ledger.WriteString(line + "\n")
	f.torn = err != nil
	if f.torn {
		return f.failure(ledgerFile, err)
	}
	f.ours[name] = true
	return nil
}

func editableLine(name string, text []byte) string {
	return fmt.Sprintf("%s\t%x", name, sha256.Sum256(text))
}

// WriteEditable is Write for a file that people edit. Once they have, no
// command replaces or removes it.
func (f *Folder) WriteEditable(name string, text []byte) error {
	if err := f.claim(name, editableLine(name, text)); err != nil {
		return err
	}
	return f.replace(name, false, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}
