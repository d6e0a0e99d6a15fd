package shell

import (
	"os"
	"strings"
	"unsafe"

	"golang.org/x/sys/windows"
)

// InUse returns the shell that started this program.
func InUse() Shell { return nearestShell(listProcesses(), uint32(os.Getppid())) }

// A process is an entry in the system's list of them.
type process struct {
	program string
	parent  uint32
}

// nearestShell looks among a process and its ancestors, since a launcher such as go run may stand between.
func nearestShell(processes map[uint32]process, id uint32) Shell {
	for range len(processes) { // a reused id can make a cycle
		switch strings.TrimSuffix(strings.ToLower(processes[id].program), ".exe") {
		case "cmd":
			return Cmd
		case "powershell", "powershell_ise", "pwsh":
			return PowerShell
		case "sh", "bash", "zsh":
			return POSIX
		}
		id = processes[id].parent
	}
	return Cmd // its plain double quotes suit the other shells too, for ordinary names
}

// listProcesses returns the running processes by id, or none if Windows will not tell.
func listProcesses() map[uint32]process {
	snapshot, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPPROCESS, 0)
	if err != nil {
		return nil
	}
	defer windows.CloseHandle(snapshot)
	processes := map[uint32]process{}
	var entry windows.ProcessEntry32
	entry.Size = uint32(unsafe.Sizeof(entry))
	for err := windows.Process32First(snapshot, &entry); err == nil; err = windows.Process32Next(snapshot, &entry) {
		processes[entry.ProcessID] = process{windows.UTF16ToString(entry.ExeFile[:]), entry.ParentProcessID}
	}
	return processes
}
