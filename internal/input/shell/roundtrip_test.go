package shell

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

const echoVariable = "TALUS_TEST_ECHO"

// TestMain lets the test's executable stand for a program that prints its shell and its arguments.
func TestMain(m *testing.M) {
	if os.Getenv(echoVariable) == "" {
		os.Exit(m.Run())
	}
	fmt.Printf("%d %+q", InUse(), os.Args[1:])
}

func TestTheSystemsShellReadsTheWordsBack(t *testing.T) {
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv(echoVariable, "1")
	words := []string{"", "20 d", "Zoë's R&D (old)", `C:\my dams\`, `a "b" & c`, `a\"b`, "$HOME `pwd` *", "%PATH%", "50% <a|b> ^", "=x", "~"}
	s, command := systemShell(t, program, words)
	out, err := command.Output()
	if want := fmt.Sprintf("%d %+q", s, words); strings.TrimSpace(string(out)) != want {
		t.Errorf("got  %s (%v)\nwant %s", out, err, want)
	}
}
