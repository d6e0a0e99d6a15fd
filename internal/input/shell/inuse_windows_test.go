package shell

import (
	"os/exec"
	"syscall"
	"testing"
)

func systemShell(t *testing.T, program string, words []string) (Shell, *exec.Cmd) {
	command := exec.CommandContext(t.Context(), "cmd")
	command.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /s /c "` + Cmd.Quote(program) + " " + Cmd.Quote(words...) + `"`}
	return Cmd, command
}

func TestTheNearestShellCounts(t *testing.T) {
	processes := map[uint32]process{
		1: {"cmd.exe", 0}, 2: {"PowerShell.EXE", 1}, 3: {"go.exe", 2}, 4: {"bash.exe", 2}, 5: {"a.exe", 6}, 6: {"b.exe", 5},
	}
	for id, want := range map[uint32]Shell{1: Cmd, 2: PowerShell, 3: PowerShell, 4: POSIX, 5: Cmd, 7: Cmd} {
		if got := nearestShell(processes, id); got != want {
			t.Errorf("process %d has shell %d, want %d", id, got, want)
		}
	}
}
