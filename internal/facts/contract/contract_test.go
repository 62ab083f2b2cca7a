package contract

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "",
		"-1 <= r0 < len(a0)":               "-1 <= r0; r0 < a0",
		"r0 >= 0 => r0+len(a1) <= len(a0)": "0 <= r0 => r0 + a1 <= a0",
		"r1 == nil && a2 > 8 => r0 == a1":  "r1 <= 0 && 9 <= a2 => r0 <= a1; r1 <= 0 && 9 <= a2 => a1 <= r0",
		"r0 != nil; !r1 => 2*r2 <= memory": "1 <= r0; r1 <= 0 => 2*r2 <= memory",
		"r0 => a0 - 3 <= 0xffffffffffff":   "1 <= r0 => a0 <= 281474976710658",
	} {
		c, err := Parse(text)
		if err != nil || c.String() != want {
			t.Errorf("%q is read as %q, %v; want %q", text, c, err, want)
		}
		if again, err := Parse(want); err != nil || again.String() != want {
			t.Errorf("%q is read back as %q, %v", want, again, err)
		}
	}
}

func TestParseRefusesWhatIsNotLinear(t *testing.T) {
	for _, text := range []string{"r0 <=", "a0*a1 <= r0", "r0 != 1", "x <= 1", "r0 || r1 => a0 > 0", "f(a0) > 0", "r0 < 1.5"} {
		if c, err := Parse(text); err == nil {
			t.Errorf("%q is read as %q", text, c)
		}
	}
}
