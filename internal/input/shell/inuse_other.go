//go:build !windows

package shell

// InUse returns the shell that started this program.
func InUse() Shell { return POSIX }
