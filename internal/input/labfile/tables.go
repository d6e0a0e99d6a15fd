package labfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

func (r *reader) compression() error {
	if err := cmp.Or(r.requireAny(stress, sigma1Eff, sigma1, mean, sigma3Eff, sigma3), r.requireAny(voidRatio, volumetric, axial, displacement)); err != nil {
		return err
	}
	loading, strain := r.first(stress, sigma1Eff, sigma1, mean, sigma3Eff, sigma3), r.first(axial, volumetric, displacement)
	if strain == displacement {
		floats.Scale(1/r.options.Height, r.values[strain])
	}
	r.makePositive(loading)
	// A clay may swell by more than it is compressed, so the trend gives the sign and not the largest value.
	if v, s := r.values[strain], r.values[loading]; v != nil && !r.signed(strain) && v[floats.MaxIdx(s)] < v[0] {
		r.negate(strain, "it falls as the stress rises")
	}
	if err := cmp.Or(r.checkRange(loading, 0, math.Inf(1), "an effective stress cannot be negative"),
		r.checkRange(strain, -maxStrain, maxStrain, "check its unit, which "+unitFlag(strain)+" sets")); err != nil {
		return err
	}
	for _, p := range r.parts(nil) {
		c := CompressionCurve{Name: p.name, Isotropic: r.Kind == Isotropic, Stress: r.valuesIn(loading, p), Strain: r.valuesIn(strain, p), VoidRatio: r.valuesIn(voidRatio, p)}
		if len(c.Stress) < minReadings {
			return fmt.Errorf("the test from row %d has fewer than 3 readings", r.rows[p.from].Number)
		}
		if c.Strain != nil && valueRange(c.VoidRatio) > 0 {
			if agreement := valueRange(c.Strain) * (1 + c.VoidRatio[0]) / valueRange(c.VoidRatio); agreement < minAgreement || agreement > maxAgreement {
				return fmt.Errorf("the strain is %.3g times what the void ratios give; correct it with %s", agreement, unitFlag(strain))
			}
		}
		r.Compression = append(r.Compression, c)
	}
	return nil
}

func (r *reader) retention() error {
	if err := cmp.Or(r.requireAny(suction), r.requireAny(saturation, waterContent)); err != nil {
		return err
	}
	r.makePositive(suction)
	if err := cmp.Or(r.checkRange(suction, 0, math.Inf(1), "suctions must all have one sign"),
		r.checkRange(saturation, 0, maxSaturation, "check its unit, which "+unitFlag(saturation)+" sets"),
		r.checkRange(waterContent, 0, maxWaterContent, "check its unit, which "+unitFlag(waterContent)+" sets")); err != nil {
		return err
	}
	if s := r.values[saturation]; s != nil && slices.Max(s) > 1 {
		r.note("Saturations a little above 1 were taken as 1.")
		r.values[saturation] = tabulate(len(s), func(i int) float64 { return min(s[i], 1) })
	}
	for _, p := range r.parts(nil) {
		r.Retention = append(r.Retention, RetentionCurve{Name: p.name, Suction: r.valuesIn(suction, p), Saturation: r.valuesIn(saturation, p), WaterContent: r.valuesIn(waterContent, p)})
	}
	return nil
}

func (r *reader) summary() error {
	if err := cmp.Or(r.requireAny(sigma3, sigma3Eff), r.requireAny(failure, deviator, sigma1, sigma1Eff)); err != nil {
		return err
	}
	minor, strength := r.first(sigma3Eff, sigma3), r.first(failure, deviator, sigma1Eff, sigma1)
	r.makePositive(minor, strength, ultimate)
	if strength == sigma1 || strength == sigma1Eff {
		if (strength == sigma1) != (minor == sigma3) {
			return errors.New("σ1 and σ3 must be both total or both effective; choose them with --column")
		}
		floats.Sub(r.values[strength], r.values[minor])
	}
	if minor == sigma3 && r.has(pore) {
		floats.Sub(r.values[minor], r.values[pore])
		r.note("The pore pressure was taken as that at failure, and taken off σ3.")
	} else if minor == sigma3 {
		r.note("σ3 was taken as an effective stress.")
	}
	if err := r.refuseCurve(minor, strength); err != nil {
		return err
	}
	for _, x := range []role{minor, ultimate, modulus, bulk} {
		if err := r.checkRange(x, 0, math.Inf(1), "it cannot be negative"); err != nil {
			return err
		}
	}
	if err := r.checkRange(strength, math.SmallestNonzeroFloat64, math.Inf(1), "the deviator at failure must be positive"); err != nil {
		return err
	}
	for i, row := range r.rows {
		at := func(x role) float64 {
			if !r.has(x) {
				return 0
			}
			return r.values[x][i]
		}
		name := fmt.Sprintf("test %d", i+1)
		if column, ok := r.columns[testName]; ok {
			name = cmp.Or(row.Cell(column).Text, name)
		}
		r.Summary = append(r.Summary, SummaryTest{Name: name, CellPressure: at(minor), Failure: at(strength),
			Ultimate: at(ultimate), InitialModulus: at(modulus), BulkModulus: at(bulk)})
	}
	return nil
}
