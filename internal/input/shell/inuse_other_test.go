//go:build !windows

package shell

import (
	"os/exec"
	"testing"
)

func systemShell(t *testing.T, program string, words []string) (Shell, *exec.Cmd) {
	return POSIX, exec.CommandContext(t.Context(), "sh", "-c", Quote(program)+" "+Quote(words...))
}
