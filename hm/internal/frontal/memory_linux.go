package frontal

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// newStore returns n zeros, in large pages where the system grants them: the
// columns of a big front are otherwise a page apart each.
func newStore(n int) []float64 {
	const largePage = 2 << 20
	store := make([]float64, n)
	if size := 8 * n; size >= largePage {
		// Only advice: if it is refused, small pages do the same job.
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&store[0])), size), unix.MADV_HUGEPAGE)
	}
	return store
}

// reserve returns n zeros that take no memory until they are written, and that last as long as s.
// Memory from the heap would not do: Go clears what it uses again, and paces its collector by the whole length.
func (s *Solver) reserve(n int) []float64 {
	const worthMapping = 4 << 20
	if 8*n < worthMapping {
		return make([]float64, n)
	}
	mapped, err := unix.Mmap(-1, 0, 8*n, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return make([]float64, n)
	}
	_ = unix.Madvise(mapped, unix.MADV_HUGEPAGE) // only advice
	runtime.AddCleanup(s, func(mapped []byte) { _ = unix.Munmap(mapped) }, mapped)
	return unsafe.Slice((*float64)(unsafe.Pointer(&mapped[0])), n)
}
