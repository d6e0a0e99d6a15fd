package main

import (
	"github.com/urfave/cli/v2"

	"github.com/talus-fem/talus/internal/app/runner"
	"github.com/talus-fem/talus/internal/input/casereader"
)

const exportHelp = `Reads the result folder of a run, and writes report.docx for Word. The folder figures
gets each figure as SVG and PNG, and the numbers of each chart as CSV. It solves
nothing, and needs neither the case file nor any other program. A file that you
have added or edited is never replaced.

  talus export dam-results
  talus export dam-results --scenario compressible --units us -o for-the-client`

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:        "export",
		Usage:       "write the report of a run for Word, with its figures as files",
		UsageText:   "talus export DIR [flags]",
		Description: exportHelp,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to the folder `DIR`", DefaultText: "the result folder"},
			&cli.StringFlag{Name: "scenario", Usage: "take only the scenario `NAME`"},
			&cli.StringFlag{Name: "units", Usage: "show the results in `UNITS`, si or us", DefaultText: "those of the run's report"},
			&cli.StringFlag{Name: "threads", Usage: "use at most `N` threads", DefaultText: "every core"},
			switchFlag("quiet", "q", "show no progress"),
		},
		Action: export,
	}
}

func export(c *cli.Context) error {
	units := c.String("units")
	switch {
	case c.NArg() == 0:
		return badUsage("name a result folder: talus export DIR")
	case c.NArg() > 1:
		return badUsage("export takes one result folder, not %q", c.Args().Slice())
	case units != "" && units != "si" && units != "us":
		return badUsage("--units takes si or us, not %q", units)
	}
	threads, err := threadsFlag(c)
	if err != nil {
		return err
	}
	return runner.Export(c.Context, runner.Request{
		Options: casereader.Options{Scenario: c.String("scenario")},
		Output:  c.String("output"), Threads: threads, Quiet: c.Bool("quiet"),
		Stdout: c.App.Writer, Stderr: c.App.ErrWriter,
	}, c.Args().First(), units)
}
