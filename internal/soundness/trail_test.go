package soundness

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

// trailLibrary has the readers, the guards and the uses of generated trails. Most guards are not modelled.
const trailLibrary = `package wire

import (
	"errors"
	"math"
	"sort"
	"strconv"
)

var ErrShort = errors.New("short")

type Cursor struct {
	data []byte
	at   int
}

func Open(data []byte) *Cursor { return &Cursor{data: data} }

func (c *Cursor) Byte() (byte, error) {
	if c.at >= len(c.data) {
		return 0, ErrShort
	}
	c.at++
	return c.data[c.at-1], nil
}

type Header struct{ Kind, Size byte }

func ReadHeader(b []byte) (Header, error) {
	if len(b) < 2 {
		return Header{}, ErrShort
	}
	return Header{b[0], b[1]}, nil
}

var known = map[int]bool{1: true, 2: true, 3: true}

func IsKnown(n int) bool { return known[n] }

func IsNearTwo(n int) bool { return math.Abs(float64(n)-2) < 1.5 }

func IsListed(n int) bool { return sort.SearchInts([]int{0, 3}, n) == 1 }

func IsSpelled(n int) bool { return strconv.Itoa(n) == "2" }

func IsPlain(n int) bool { return n > 0 && n < 4 }

func IsLoose(n int) bool { return n < 100 }

type Judge interface{ Allows(n int) bool }

type strict struct{}

func (strict) Allows(n int) bool { return n == 2 }

var Strict Judge = strict{}

var Refuse = func() { panic(ErrShort) }

var names [4]int

func Name(n int) int { return names[n] }

func Share(total, n int) int { return total / n }
`

// A crash says whether some short input makes a function fail a run-time check.
type crash struct {
	Function string
	Panics   bool
}

func generateTrail(random *rand.Rand, id int) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	const leave = " {\nreturn 0, wire.ErrShort\n}\n"
	read := pick(
		"if len(b) < 1"+leave+"n := int(b[0])\n",
		"h, err := wire.ReadHeader(b)\nif err != nil"+leave+"n := int(h."+pick("Kind", "Size")+")\n",
		"c := wire.Open(b)\n"+pick("", "c.Byte()\n")+"first, err := c.Byte()\nif err != nil"+leave+"n := int(first)\n")
	subject := pick("n", "n", "n", "len(b)")
	test := pick("wire.IsKnown(%s)", "wire.IsNearTwo(%s)", "wire.IsListed(%s)", "wire.IsSpelled(%s)", "wire.IsPlain(%s)",
		"wire.IsLoose(%s)", "wire.Strict.Allows(%s)", "(%s != 7)")
	test = fmt.Sprintf(test, subject)
	guard := pick("", "if !"+test+leave, "if !"+test+leave, "if !"+test+" {\nwire.Refuse()\n}\n", "if !"+test+" {\nn = 1\n}\n",
		"isGood := false\nif "+test+" {\nisGood = true\n}\nif !isGood"+leave)
	use := pick("wire.Name(n)", "wire.Share(100, n)", "[5]int{}[n]", "len(make([]int, n-1))", "100 % n", "len(\"abcd\"[n:])")
	return fmt.Sprintf("\nfunc Parse%d(b []byte) (int, error) {\n%s%sreturn %s, nil\n}\n", id, read, guard, use)
}

var trailFunction = regexp.MustCompile(`^func (Parse\d+)`)

// TestTrailsAcrossPackages tries every value of the two bytes that matter, so it needs no bytes from a witness.
func TestTrailsAcrossPackages(t *testing.T) {
	const trailsPerProgram, longRunPerProgram = 300, 10_000
	bitlint := buildBitlint(t)
	for seed := *firstSeed; seed <= *firstSeed+uint64(*longRun/longRunPerProgram); seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		text, calls := "package trails\n\nimport \"generated/wire\"\n", ""
		for i := range trailsPerProgram {
			text, calls = text+generateTrail(random, i), calls+fmt.Sprintf("search(\"Parse%d\", trails.Parse%[1]d)\n", i)
		}
		m := newModule(t, t.TempDir(), "", map[string][]byte{
			"wire/wire.go": []byte(trailLibrary), "trails/trails.go": []byte(text),
			"search/calls.go": []byte("package main\n\nimport \"generated/trails\"\n\nfunc main() {\n" + calls + "}\n"),
		})
		output, _ := m.run(success, "go", "run", "./search")
		panics := map[string]bool{}
		for _, c := range decodeLines[crash](t, output) {
			panics[c.Function] = c.Panics
		}
		output, _ = m.run(withFindings, bitlint, "-checks=overflow,bounds,length", "-format=json", "./trails")
		findings, lines := decodeLines[finding](t, output), strings.Split(text, "\n")
		for _, f := range findings {
			first := f.Line - 1
			for !trailFunction.MatchString(lines[first]) {
				first--
			}
			if !panics[trailFunction.FindStringSubmatch(lines[first])[1]] {
				t.Errorf("%s, but nothing makes this panic:\n%s", f.Message, strings.Join(lines[first:f.Line], "\n"))
			}
		}
		if t.Logf("%d findings", len(findings)); len(findings) < trailsPerProgram/5 {
			t.Error("too few trails are found")
		}
	}
}
