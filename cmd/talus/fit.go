package main

import (
	"cmp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/talus-fem/talus/internal/app/runner"
	"github.com/talus-fem/talus/internal/assess/fit"
	"github.com/talus-fem/talus/internal/input/labfile"
	"github.com/talus-fem/talus/internal/input/units"
)

const fitHelp = `Reads triaxial, oedometer, isotropic and retention tests from CSV, text tables, xlsx
or AGS4, and prints a [soil.NAME] block to paste into a case. Its comments give
each parameter's error, and mark those that are assumed or not determined.
Writes soil.toml, summary.json and report.html.

The default model is duncan for drained triaxial tests, modified-cam-clay for
compression and undrained tests, van-genuchten for retention points, and
strength (c' and phi' alone) for an AGS4 file.

  talus fit cd-100.csv cd-200.csv cd-400.csv --name sand
  talus fit cd-100.csv cd-400.csv --model hujeux --predict cd-200.csv
  talus fit cd-100.csv cd-400.csv oedometer.csv --model hardening-soil --refine
  talus fit oedometer.xlsx --refine --fix critical_slope=0.95
  talus fit site.ags`

func fitCommand() *cli.Command {
	return &cli.Command{
		Name:        "fit",
		Usage:       "find a soil's parameters from laboratory files",
		UsageText:   "talus fit FILE... [flags]",
		Description: fitHelp,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "model", Usage: "fit `MODEL`: " + strings.Join(fit.Models(), ", ")},
			&cli.StringFlag{Name: "name", Usage: "call the soil `NAME`", DefaultText: "fitted"},
			&cli.BoolFlag{Name: "refine", Usage: "follow the direct constructions with least squares on the curves", DisableDefaultText: true},
			&cli.StringSliceFlag{Name: "fix", Usage: "hold a parameter at `KEY=VALUE`"},
			&cli.StringSliceFlag{Name: "predict", Usage: "replay the test in `FILE` without fitting to it", KeepSpace: true},
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to the folder `DIR`", DefaultText: "fit-results"},
			&cli.StringFlag{Name: "kind", Usage: "read the files as `KIND`: drained, undrained, oedometer, isotropic, retention, summary, ags4"},
			&cli.StringSliceFlag{Name: "specimens", Usage: "take only the AGS4 specimens with this `LABEL`: a location, geological unit, condition, test type, or residual"},
			&cli.StringSliceFlag{Name: "column", Usage: "say what a column holds, as `ROLE=NAME` or ROLE=NUMBER"},
			&cli.StringSliceFlag{Name: "unit", Usage: "give a column's unit, as `ROLE=UNIT`"},
			&cli.StringSliceFlag{Name: "cell-pressure", Usage: "effective cell `PRESSURE`, once for all files or once for each"},
			&cli.StringFlag{Name: "height", Usage: "the specimen's height, a `LENGTH` such as \"100 mm\""},
			&cli.StringFlag{Name: "diameter", Usage: "the specimen's diameter, a `LENGTH`"},
			&cli.StringFlag{Name: "sheet", Usage: "take this `SHEET` of a workbook, by name or number"},
			&cli.StringFlag{Name: "decimal", Usage: "the decimal `MARK`: point or comma"},
			&cli.StringFlag{Name: "encoding", Usage: "the text's `ENCODING`, such as windows-1250"},
		},
		Action: func(c *cli.Context) error {
			request, err := newFitRequest(c)
			if err != nil {
				return err
			}
			return runner.Fit(c.Context, request)
		},
	}
}

func newFitRequest(c *cli.Context) (request runner.FitRequest, err error) {
	request = runner.FitRequest{
		Files: c.Args().Slice(), Predict: c.StringSlice("predict"),
		Reading: labfile.Options{
			Kind: labfile.Kind(c.String("kind")), Columns: c.StringSlice("column"), Units: c.StringSlice("unit"),
			Specimens: c.StringSlice("specimens"), Sheet: c.String("sheet"), Decimal: c.String("decimal"), Encoding: c.String("encoding"),
		},
		Options: fit.Options{Model: c.String("model"), Refine: c.Bool("refine"), Fix: c.StringSlice("fix")},
		Name:    cmp.Or(c.String("name"), "fitted"), Output: cmp.Or(c.String("output"), "fit-results"),
		Version: version(), Stdout: c.App.Writer, Stderr: c.App.ErrWriter,
	}
	if c.NArg() == 0 {
		return request, badUsage("name the laboratory's files: talus fit FILE...; see talus help fit")
	}
	for _, text := range c.StringSlice("cell-pressure") {
		pressure, err := positiveFlag("cell-pressure", text, units.Stress)
		if err != nil {
			return request, err
		}
		request.CellPressures = append(request.CellPressures, pressure)
	}
	if request.Reading.Height, err = positiveFlag("height", c.String("height"), units.Length); err != nil {
		return request, err
	}
	request.Reading.Diameter, err = positiveFlag("diameter", c.String("diameter"), units.Length)
	return request, err
}

// positiveFlag reads a quantity with its unit. It is 0 if the flag is not given.
func positiveFlag(name, text string, dimension units.Dimension) (float64, error) {
	if text == "" {
		return 0, nil
	}
	value, err := units.Parse(text, dimension)
	if err != nil {
		return 0, badUsage("--%s %s: %w", name, text, err)
	}
	if value <= 0 {
		return 0, badUsage("--%s %s: give a value above 0", name, text)
	}
	return value, nil
}
