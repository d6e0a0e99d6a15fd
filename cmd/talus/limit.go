package main

import (
	"cmp"
	"errors"
	"math"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/talus-fem/talus/internal/app/runner"
	"github.com/talus-fem/talus/internal/assess/limit"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/input/units"
)

const limitHelp = `Runs the case with longer and shorter drawdowns, and finds the shortest that keeps
the margin: the factor that [safety] requires, and any limits given here. A
collapse always fails. It answers in days and metres a day, for several depths of
drawdown, and writes report.html, summary.json and trials.csv.

  talus limit --example dam
  talus limit dam.toml --required 1.3 --method spencer
  talus limit dam.toml --unset safety --max-displacement "100 mm"
  talus limit dam.toml --max-strained-area 5 --in upstream`

const maxDepths = 20

func limitCommand() *cli.Command {
	return &cli.Command{
		Name:        "limit",
		Usage:       "find the fastest drawdown that keeps a margin of safety",
		UsageText:   "talus limit CASE.toml [flags]\ntalus limit --example NAME [flags]",
		Description: limitHelp,
		Flags: append(caseFlags("CASE-limit-results"),
			&cli.StringFlag{Name: "required", Usage: "keep a factor of safety of at least `F`", DefaultText: "that of [safety]"},
			&cli.StringSliceFlag{Name: "method", Usage: "find the factor by `METHOD`", DefaultText: "those of [safety], or bishop"},
			&cli.StringFlag{Name: "max-displacement", Usage: "let no point move more than `LENGTH`, such as \"100 mm\""},
			&cli.StringFlag{Name: "max-strained-area", Usage: "keep the zone of large deviatoric strain within `AREA` square metres"},
			&cli.StringFlag{Name: "in", Usage: "count that area in the zone or region `NAME` only"},
			&cli.StringFlag{Name: "share", Usage: "keep the margin in this `FRACTION` of the draws of [sample]", DefaultText: "take their medians"},
			&cli.StringFlag{Name: "stage", Usage: "vary the stage `NAME`, where pools fall in several"},
			&cli.StringFlag{Name: "pool", Usage: "follow the pool `NAME`, where several fall"},
			&cli.StringFlag{Name: "depths", Usage: "answer for `N` depths of drawdown", DefaultText: "5"},
			&cli.StringFlag{Name: "shortest", Usage: "try no `DURATION` below this", DefaultText: "0.1 d"},
			&cli.StringFlag{Name: "longest", Usage: "try no `DURATION` above this", DefaultText: "10000 d"},
			&cli.StringFlag{Name: "precision", Usage: "bracket the duration to this `FRACTION` of itself", DefaultText: "0.05"},
			&cli.StringFlag{Name: "threads", Usage: "use at most `N` threads", DefaultText: "every core"},
			switchFlag("quiet", "q", "show no progress")),
		Action: func(c *cli.Context) error {
			request, err := newRequest(c)
			if err != nil {
				return err
			}
			options := limit.Options{Stage: c.String("stage"), Pool: c.String("pool"), In: c.String("in")}
			if err := errors.Join(readMargin(c, &options), readRange(c, &options)); err != nil {
				return err
			}
			return runner.Limit(c.Context, request, options)
		},
	}
}

func readMargin(c *cli.Context, o *limit.Options) error {
	var required, displacement, area, share error
	o.Share, share = numberFlag(c, "share", 0, 0.01, 1, "a share of the draws, such as 0.95")
	o.Required, required = numberFlag(c, "required", 0, 0.1, 100, "a factor of safety, such as 1.3")
	for _, method := range c.StringSlice("method") {
		o.Methods = append(o.Methods, safety.Method(method))
	}
	if text := c.String("max-displacement"); text != "" {
		o.Displacement = new(float64)
		*o.Displacement, displacement = positiveFlag("max-displacement", text, units.Length)
	}
	if c.IsSet("max-strained-area") {
		o.Area = new(float64)
		*o.Area, area = numberFlag(c, "max-strained-area", 0, 0, math.MaxFloat64, "a bare number of square metres, from 0 up")
	} else if o.In != "" {
		area = badUsage("--in says where --max-strained-area is counted; give that too")
	}
	return errors.Join(required, displacement, area, share)
}

func readRange(c *cli.Context, o *limit.Options) error {
	var shortest, longest, precision, depths error
	o.Shortest, shortest = positiveFlag("shortest", cmp.Or(c.String("shortest"), "0.1 d"), units.Time)
	o.Longest, longest = positiveFlag("longest", cmp.Or(c.String("longest"), "10000 d"), units.Time)
	if shortest == nil && longest == nil && (o.Shortest < 1 || o.Shortest >= o.Longest || o.Longest > 1e7*limit.Day) {
		shortest = badUsage("cannot search from %g d to %g d; give a --shortest of 1 s or more, below a --longest of 1e7 d or less", o.Shortest/limit.Day, o.Longest/limit.Day)
	}
	o.Precision, precision = numberFlag(c, "precision", 0.05, limit.FinestPrecision, 1, "a fraction from 0.02 to 1")
	text := cmp.Or(c.String("depths"), "5")
	o.Depths, depths = strconv.Atoi(text)
	if depths != nil || o.Depths < 1 || o.Depths > maxDepths {
		depths = badUsage("--depths takes a whole number from 1 to %d, not %q", maxDepths, text)
	}
	return errors.Join(shortest, longest, precision, depths)
}

func numberFlag(c *cli.Context, name string, unset, low, high float64, wanted string) (float64, error) {
	text := c.String(name)
	if text == "" {
		return unset, nil
	}
	if value, err := strconv.ParseFloat(text, 64); err == nil && value >= low && value <= high {
		return value, nil
	}
	return 0, badUsage("--%s takes %s, not %q", name, wanted, text)
}
