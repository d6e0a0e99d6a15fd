// Package prefetch asks the processor for memory that will be needed soon. The sparse
// solver visits the elements in its own order, and without this hint the example dam takes about 6 % longer.
package prefetch

import (
	"reflect"
	"unsafe"
)

// Span is a stretch of memory.
type Span struct {
	start unsafe.Pointer
	size  uintptr
}

// Of returns the memory that a pointer points to, or none for another value.
func Of[T any](pointer T) Span {
	if v := reflect.ValueOf(pointer); v.Kind() == reflect.Pointer {
		return Span{v.UnsafePointer(), v.Type().Elem().Size()}
	}
	return Span{}
}

// Fetch starts to bring the span into the cache. It changes nothing but the time.
func (s Span) Fetch() {
	if s.size > 0 {
		fetch((*byte)(s.start), s.size)
	}
}

// Value is Fetch for the value at v.
func Value[T any](v *T) { fetch((*byte)(unsafe.Pointer(v)), unsafe.Sizeof(*v)) }
