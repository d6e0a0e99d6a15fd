package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/talus-fem/talus/internal/app/runner"
	"github.com/talus-fem/talus/internal/input/shell"
)

// arrange checks the names on a command line and moves its flags ahead of the
// other arguments, since the parser reads no flag after the first of those.
func arrange(app *cli.App, args []string) ([]string, error) {
	if len(args) == 0 {
		return nil, nil
	}
	name, rest := args[0], args[1:]
	switch {
	case name == "help" && len(rest) == 0, name == "version" && len(rest) == 0:
		return []string{"--" + name}, nil
	case name == "help":
		name, rest = rest[0], []string{"--help"}
	case isFlag(name):
		if findFlag(app.Flags, flagName(name)) == nil {
			return nil, badUsage("%s is not a flag of talus itself%s; a command comes first, as in talus run --example dam",
				name, hint("--", flagName(name), flagNames(app.Flags)))
		}
		return args[:1], nil
	}
	command := app.Command(name)
	if command == nil {
		return nil, unknownCommand(app, name)
	}
	flags, others, err := splitFlags(command, rest)
	return slices.Concat([]string{name}, flags, []string{"--"}, others), err
}

func splitFlags(command *cli.Command, args []string) (flags, others []string, err error) {
	seen := map[cli.Flag]bool{}
	for ; len(args) > 0; args = args[1:] {
		arg := args[0]
		if arg == "--" {
			return flags, append(others, args[1:]...), nil
		}
		if !isFlag(arg) {
			others = append(others, arg)
			continue
		}
		typed, value, joined := strings.Cut(arg, "=")
		flag := findFlag(command.Flags, flagName(arg))
		if flag == nil {
			return nil, nil, badUsage("%s has no flag %s%s; see talus help %[1]s", command.Name, typed, hint("--", flagName(arg), flagNames(command.Flags)))
		}
		long := "--" + flag.Names()[0]
		switch flag.(type) {
		case *cli.BoolFlag:
			if long == "--help" {
				return []string{long}, nil, nil
			}
			flags = append(flags, long+strings.TrimPrefix(arg, typed))
			continue
		case *cli.StringFlag:
			if seen[flag] { // the parser would keep the last without a word
				return nil, nil, badUsage("%s is given twice; keep one", typed)
			}
			seen[flag] = true
		}
		if !joined && len(args) > 1 && !strings.HasPrefix(args[1], "--") {
			value, args = args[1], args[1:]
		}
		if value == "" {
			return nil, nil, badUsage("%s needs a value; see talus help %s", typed, command.Name)
		}
		flags = append(flags, long+"="+value)
	}
	return flags, others, nil
}

func isFlag(arg string) bool { return len(arg) > 1 && arg[0] == '-' }

func flagName(arg string) string {
	name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "=")
	return name
}

func findFlag(flags []cli.Flag, name string) cli.Flag {
	for _, flag := range flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func flagNames(flags []cli.Flag) (names []string) {
	for _, flag := range flags {
		names = append(names, flag.Names()[0])
	}
	return names
}

func unknownCommand(app *cli.App, name string) error {
	if strings.HasSuffix(strings.ToLower(name), ".toml") {
		return badUsage("%q is not a command (did you mean talus run %s?)", name, shell.Quote(name))
	}
	var names []string
	for _, command := range app.Commands {
		names = append(names, command.Name)
	}
	names = append(names, "help")
	return badUsage("there is no command %q%s; choose from %s", name, hint("", name, names), strings.Join(names, ", "))
}

func hint(prefix, typed string, names []string) string {
	if near := runner.Nearest(typed, names); near != "" {
		return fmt.Sprintf(" (did you mean %s%s?)", prefix, near)
	}
	return ""
}
