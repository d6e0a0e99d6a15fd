package timeseries

import (
	"slices"
	"strings"
	"testing"
)

func FuzzPlainDatesAgreeWithThePatterns(f *testing.F) {
	for _, seed := range []string{"2024-03-31", "2024-03-31T08:05:09", "3/31/2024 8:00", "31.03.24 23:59", "2024-03-31 24:00", "1-2-3 4", "2024-03-31 08:60"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if plain, ok := splitPlainDate(text); ok {
			if general, ok := splitAnyDate(text); !ok || general != plain {
				t.Errorf("%q gives %+v, but the patterns give %+v, %v", text, plain, general, ok)
			}
		}
	})
}

func TestADateWrittenOnceADayHoldsForTheRowsBelow(t *testing.T) {
	const text = "date,time,level (m)\n2024-06-13,00:00,7.3\n,06:00,7.2\n,18:00,7.0\n,03:00,9.9\n2024-06-14,06:00,6.9\n,12:00,6.8\n"
	r, err := Read([]byte(text), Options{LengthUnit: "m"})
	if err != nil {
		t.Fatal(err)
	}
	w, err := r.Window(0, 2e9, Rules{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, reading := range w.Readings {
		got = append(got, Stamp(Date(reading.Time)))
	}
	// The clock goes back at 03:00, so that row's day is in doubt.
	want := []string{"2024-06-13", "2024-06-13 06:00", "2024-06-13 18:00", "2024-06-14 06:00", "2024-06-14 12:00"}
	if notes := strings.Join(w.Notes, "\n"); !slices.Equal(got, want) || !strings.Contains(notes, "row 5") {
		t.Errorf("got %q with the notes %q, want %q", got, notes, want)
	}
}
