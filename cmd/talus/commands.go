package main

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/talus-fem/talus/internal/app/runner"
	"github.com/talus-fem/talus/internal/input/casereader"
)

func newApp(stdout, stderr io.Writer) *cli.App {
	app := &cli.App{
		Name:        "talus",
		Usage:       "finite elements for earth dams under drawdown",
		UsageText:   "talus COMMAND [CASE.toml] [flags]",
		Description: appHelp,
		Commands:    []*cli.Command{runCommand(), checkCommand(), labCommand(), fitCommand(), limitCommand(), convergeCommand(), calibrateCommand(), exportCommand(), validateCommand(), exampleCommand(), schemaCommand()},
		Flags:       []cli.Flag{helpFlag(), switchFlag("version", "v", "print the version")},
		Action:      showHelpOrVersion,
		Writer:      stdout,
		ErrWriter:   stderr,

		HideHelp:                  true, // the library's own help keeps global state
		HideVersion:               true,
		DisableSliceFlagSeparator: true,
		OnUsageError:              usageError,
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	for _, command := range app.Commands {
		command.Flags = append(command.Flags, helpFlag())
		command.HideHelp = true
		command.OnUsageError = usageError
	}
	return app
}

func switchFlag(name, letter, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Aliases: []string{letter}, Usage: usage, DisableDefaultText: true}
}

func helpFlag() cli.Flag { return switchFlag("help", "h", "show this help") }

func usageError(_ *cli.Context, err error, _ bool) error { return runner.BadInput(err) }

func badUsage(format string, args ...any) error {
	return runner.BadInput(fmt.Errorf(format, args...))
}

func showHelpOrVersion(c *cli.Context) error {
	if !c.Bool("version") {
		return cli.ShowAppHelp(c)
	}
	_, err := fmt.Fprintf(c.App.Writer, "talus %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}

// caseFlags are those of every command that reads a case. The help shows folder as the default output.
func caseFlags(folder string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "example", Usage: "take the built-in case `NAME` in place of a file"},
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to the folder `DIR`", DefaultText: folder},
		&cli.StringSliceFlag{Name: "set", Usage: "override a key of the file with `KEY=VALUE`", KeepSpace: true},
		&cli.StringSliceFlag{Name: "unset", Usage: "drop `KEY` from the file"},
		&cli.StringFlag{Name: "scenario", Usage: "take only the scenario `NAME`"},
		&cli.StringSliceFlag{Name: "vary", Usage: "repeat each scenario for `KEY=A,B,C`", KeepSpace: true},
	}
}

func runCommand() *cli.Command {
	return &cli.Command{
		Name:        "run",
		Usage:       "solve every scenario of a case and write the results",
		UsageText:   "talus run CASE.toml [flags]\ntalus run --example NAME [flags]",
		Description: runHelp,
		Flags: append(slices.Concat(caseFlags("CASE-results"), studyFlags(), slurmFlags()),
			&cli.StringFlag{Name: "threads", Usage: "use at most `N` threads", DefaultText: "every core"},
			&cli.BoolFlag{Name: "resume", Usage: "go on from where the run in the result folder stopped", DisableDefaultText: true},
			&cli.BoolFlag{Name: "tangent", Usage: "write the tangent matrix at the end of each stage, in Matrix Market format", DisableDefaultText: true},
			switchFlag("quiet", "q", "show no progress")),
		Action: runHereOrOnSlurm,
	}
}

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:        "check",
		Usage:       "read, check and mesh a case, and draw its section",
		UsageText:   "talus check CASE.toml [flags]\ntalus check --example NAME [flags]",
		Description: checkHelp,
		Flags:       append(caseFlags("CASE-results"), switchFlag("watch", "w", "check and draw again at each save, until Ctrl-C")),
		Action: func(c *cli.Context) error {
			if c.Bool("watch") {
				return onCase(runner.Watch)(c)
			}
			return onCase(runner.Check)(c)
		},
	}
}

func labCommand() *cli.Command {
	return &cli.Command{
		Name:        "lab",
		Usage:       "run the element tests of a case and plot them",
		UsageText:   "talus lab CASE.toml [flags]\ntalus lab --example NAME [flags]",
		Description: labHelp,
		Flags:       caseFlags("CASE-results"),
		Action:      onCase(runner.Lab),
	}
}

func exampleCommand() *cli.Command {
	return &cli.Command{
		Name:        "example",
		Usage:       "list the built-in cases, or print one to start from",
		UsageText:   "talus example [NAME]",
		Description: exampleHelp,
		Action: func(c *cli.Context) error {
			switch c.NArg() {
			case 0:
				return runner.ListExamples(c.App.Writer)
			case 1:
				return runner.PrintExample(c.App.Writer, c.App.ErrWriter, c.Args().First())
			}
			return badUsage("example takes one name, not %q", c.Args().Slice())
		},
	}
}

func onCase(call func(context.Context, runner.Request) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		request, err := newRequest(c)
		if err != nil {
			return err
		}
		return call(c.Context, request)
	}
}

func newRequest(c *cli.Context) (runner.Request, error) {
	request := runner.Request{
		File:    c.Args().First(),
		Example: c.String("example"),
		Options: casereader.Options{
			Set: c.StringSlice("set"), Unset: c.StringSlice("unset"),
			Vary: c.StringSlice("vary"), Scenario: c.String("scenario"),
		},
		Output:  c.String("output"),
		Quiet:   c.Bool("quiet"),
		Resume:  c.Bool("resume"),
		Tangent: c.Bool("tangent"),
		Version: version(),
		Stdout:  c.App.Writer,
		Stderr:  c.App.ErrWriter,
	}
	switch command := c.Command.Name; {
	case c.NArg() > 1:
		return request, badUsage(`%s takes one case file, not %q; quote a value that has a space, as in --set stage.drawdown.duration="20 d"`, command, c.Args().Slice())
	case c.NArg() == 1 && request.Example != "":
		return request, badUsage("give a case file or --example, not both (the file would be %q)", request.File)
	case request.File == "" && request.Example == "":
		example := "dam"
		if command == "lab" {
			example = "hostun-lab"
		}
		return request, badUsage("name a case: talus %s CASE.toml, or talus %[1]s --example %s", command, example)
	}
	err := readStudyFlags(c, &request)
	if err == nil {
		request.Threads, err = threadsFlag(c)
	}
	return request, err
}

// threadsFlag returns 0 if the flag is not given.
func threadsFlag(c *cli.Context) (int, error) {
	text := c.String("threads")
	if text == "" {
		return 0, nil
	}
	threads, err := strconv.Atoi(text)
	if err != nil || threads < 1 {
		return 0, badUsage("--threads takes a whole number from 1 up, not %q", text)
	}
	return threads, nil
}
