package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/facts/format"
)

// message gives the offsets of both sides as the decoder counts them.
func (d dispute) message(a atlas) string {
	decoder, encoder, place := d.read.Function(), d.written.Function(), a.place(d.writing.At)
	u, w := *d.reading, *d.writing
	if links := owned(access{d.written, d.writing}); len(links) > 0 {
		w.Links = links
	}
	if size := len(u.Links); !w.IsMasked && d.verdict == otherBits && len(w.Links) > size && size%8 != 0 {
		w.Links = w.Links[:size] // the rest is only what its type would allow
	}
	start := 0
	if first := d.read.Uses[0]; d.read.IsFloating {
		start, place = first.First()>>3, place+", counting from "+first.Path
	}
	from, to := describe(d.read, &u, start), describe(d.written, &w, d.distance+start)
	switch {
	case d.verdict == replaced:
		return fmt.Sprintf("%s takes %s from %s, and %s assigns the flag %s over it (%s); did you mean |= there?",
			decoder, u.Path, from, encoder, w.ReplacedBy.Name, place)
	case d.verdict == otherSign && u.IsExtended:
		return fmt.Sprintf("%s reads %s with a sign, and %s writes values up to %d in its %d bits (%s)",
			decoder, u.Path, encoder, 1<<len(u.Links)-1, len(u.Links), place)
	case d.verdict == otherSign:
		return fmt.Sprintf("%s reads %s without a sign, and %s writes values down to %d in its %d bits (%s); extend the sign",
			decoder, u.Path, encoder, -1<<(len(u.Links)-1), len(u.Links), place)
	case from == to:
		i := slices.IndexFunc(u.Links, func(link format.Link) bool { return !slices.Contains(shifted(w.Links, -d.distance), link) })
		stray := u.Links[max(0, i)]
		_, _, bit := d.written.At(stray.Place + 8*d.distance)
		return fmt.Sprintf("%s takes bit %d of %s from %s, and %s puts its bit %d there (%s)",
			decoder, stray.Bit, u.Path, describeRun(d.read, shifted([]format.Link{stray}, -start)), encoder, bit, place)
	}
	return fmt.Sprintf("%s takes %s from %s, and %s puts it in %s (%s)", decoder, u.Path, from, encoder, to, place)
}

func shifted(links []format.Link, bytes int) []format.Link {
	links = slices.Clone(links)
	for i := range links {
		links[i].Place += 8 * bytes
	}
	return links
}

// describe says where a use lies, if the offsets of its row are distance too large.
func describe(side format.Side, u *format.Use, distance int) string {
	if len(u.Links) == 0 {
		return fmt.Sprintf("the bytes from %d on", u.Start-distance)
	}
	var runs [][]format.Link
	for i, link := range shifted(u.Links, -distance) {
		if i == 0 || u.Links[i-1].Place+1 != u.Links[i].Place || side.Width == 0 && link.Place&7 == 0 {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], link)
	}
	if text, ok := describeWord(runs); ok && side.Width == 0 {
		return text
	}
	var texts []string
	for _, run := range slices.Backward(runs) {
		texts = append(texts, describeRun(side, run))
	}
	return strings.Join(texts, ", then ")
}

// describeWord takes the runs of a number, lowest first, and describes them if they are whole bytes in order.
func describeWord(runs [][]format.Link) (string, bool) {
	offsets := collect(runs, func(run []format.Link) int { return run[0].Place >> 3 })
	if len(runs) < 2 || slices.ContainsFunc(runs, func(run []format.Link) bool { return len(run) != 8 }) || !isPermuted(offsets, 1) {
		return "", false
	}
	order := "little"
	if offsets[0] > offsets[1] {
		order = "big"
		slices.Reverse(offsets)
	}
	return fmt.Sprintf("the %s-endian bytes %d-%d", order, offsets[0], offsets[len(offsets)-1]), slices.IsSorted(offsets)
}

func describeRun(side format.Side, run []format.Link) string {
	low, high := run[0].Place, run[len(run)-1].Place
	switch {
	case side.Width > 0:
		return bitRange(low, high)
	case len(run) == 8:
		return fmt.Sprintf("byte %d", low>>3)
	}
	return fmt.Sprintf("%s of byte %d", bitRange(low&7, high&7), low>>3)
}

func bitRange(low, high int) string {
	if low == high {
		return fmt.Sprintf("bit %d", low)
	}
	return fmt.Sprintf("bits %d-%d", low, high)
}
