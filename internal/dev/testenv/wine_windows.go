//go:build wine

package testenv

import _ "unsafe" // for go:linkname

// Wine 8 lacks the call with which os.RemoveAll deletes a file, so every test would fail as its
// temporary folder is removed. This switch makes Go use the older call, as it does on FAT.
// Only the tests of .ci/wine are built with it. The talus.exe that it runs is not.
//
//go:linkname useOlderDeletion internal/syscall/windows.TestDeleteatFallback
var useOlderDeletion bool

func init() { useOlderDeletion = true }
