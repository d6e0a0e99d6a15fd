package results

import "io"

// backgroundFile writes one file at a time and sees it onto the disk, while the solver takes its next step.
type backgroundFile struct {
	done chan struct{} // nil while no file is under way; the rest may be read once it is closed
	text []byte
	file stamp
	err  error // stays, so that a checkpoint which meets it does not hide it from the run
}

// start takes over the text of a file, and returns the memory of the one before.
func (b *backgroundFile) start(folder *Folder, name string, text []byte) (spare []byte) {
	spare = b.text
	*b = backgroundFile{done: make(chan struct{}), text: text, file: stamp{Name: name}}
	go func() {
		defer close(b.done)
		b.err = folder.Write(name, func(out io.Writer) error {
			_, err := io.MultiWriter(out, &b.file).Write(text)
			return err
		})
		if b.err == nil {
			b.err = folder.sync(name)
		}
	}()
	return spare
}
