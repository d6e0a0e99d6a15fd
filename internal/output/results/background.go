package results

import "io"

// backgroundFile writes one file at a time while the solver takes its next step. The files then
// go onto the disk one after another, which the solver waits for only at a checkpoint.
type backgroundFile struct {
	done chan struct{} // nil while no file is under way; the next two may be read once it is closed
	file stamp
	err  error // stays, so that a checkpoint which meets it does not hide it from the run

	synced chan error // gives the first failure, once all files so far are on the disk; nil if there are none
}

// start uses the text of a file until done is closed.
func (b *backgroundFile) start(folder *Folder, name string, text []byte) {
	earlier, synced := b.synced, make(chan error, 1)
	*b = backgroundFile{done: make(chan struct{}), file: stamp{Name: name}, synced: synced}
	go func() {
		b.err = folder.Write(name, func(out io.Writer) error {
			_, err := io.MultiWriter(out, &b.file).Write(text)
			return err
		})
		written := b.err == nil
		close(b.done)
		var err error
		if earlier != nil {
			err = <-earlier
		}
		if err == nil && written {
			err = folder.sync(name)
		}
		synced <- err
	}()
}

// awaitDisk waits until the files that were written are on the disk.
func (b *backgroundFile) awaitDisk() error {
	if b.synced == nil {
		return nil
	}
	err := <-b.synced
	b.synced <- err
	return err
}
