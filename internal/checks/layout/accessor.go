package layout

import (
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/format"
)

// An access is a getter's result, or a parameter of a setter or a constructor, in the row that both have their home in.
type access struct {
	format.Side
	*format.Use
}

// inspectGetter compares what a function returns of its receiver with the parameters that are put in those bits.
func (a atlas) inspectGetter(read format.Side) {
	if read.IsFloating || read.IsPartial || read.Home.Role != format.Member && read.Home.Role != format.Whole {
		return
	}
	for _, u := range read.Uses {
		if u.Role != format.Result || len(u.Links) == 1 || read.IsVague(u.Field) && len(u.Tags) == 0 {
			continue
		}
		getter := access{read, u}
		if d, ok := a.disputeOf(getter); ok && !a.isPassedOn(read, u, a.Formats.Sides(read.Home)) {
			a.reportDispute(d, d.writing.Path, d.accessorMessage(a))
			return
		}
	}
}

// accesses lists the parameters or the results of a getter's row, in values with its tag.
func (a atlas) accesses(getter access, role format.Role) (found []access) {
	for _, side := range a.Formats.Sides(getter.Home) {
		if side.Home != getter.Home || side.IsFloating || side.Width != getter.Layout.Width || side.Layout == getter.Layout {
			continue
		}
		for _, u := range side.Uses {
			if u.Role == role && side.IsWritten == (role == format.Parameter) && shareTag(getter.Tags, side, u) {
				found = append(found, access{side, u})
			}
		}
	}
	return found
}

func shareTag(wanted []format.Tag, side format.Side, u *format.Use) bool {
	return len(wanted) == 0 || slices.ContainsFunc(slices.Concat(side.Tags, u.Tags), func(tag format.Tag) bool {
		return slices.Contains(wanted, tag)
	})
}

func (a atlas) disputeOf(getter access) (d dispute, ok bool) {
	var setters []access
	for _, setter := range a.accesses(getter, format.Parameter) {
		if serves(getter, setter) && !isCutShort(getter, setter) {
			return d, false
		}
		isKnown := func(other access) bool { return slices.Equal(other.Links, setter.Links) && other.Start == setter.Start }
		if meets(getter, setter) && !slices.ContainsFunc(setters, isKnown) {
			setters = append(setters, setter)
		}
	}
	getters := a.accesses(getter, format.Result)
	hasGetter := func(setter access) bool {
		return slices.ContainsFunc(getters, func(other access) bool { return serves(other, setter) && !isCutShort(other, setter) })
	}
	if len(setters) == 1 && slices.ContainsFunc(getters, func(other access) bool { return takesRest(other, getter, setters[0]) }) {
		return d, false
	}
	if len(setters) != 1 || hasGetter(setters[0]) || setters[0].IsPartial {
		return disputeOfWidth(getter, setters, hasGetter)
	}
	setter := setters[0]
	d = dispute{pairing{read: getter.Side, written: setter.Side}, otherBits, getter.Use, setter.Use}
	if len(getter.Links) == 0 {
		return d, len(getter.Tags) > 0 && getter.Start == setter.Start+1
	}
	return d, isCutShort(getter, setter) || !isAlike(getter.Use, setter.Use) && isMisread(getter, setter)
}

// takesRest reports whether one getter has bits of a setter's field that another leaves.
func takesRest(other, getter, setter access) bool {
	return len(other.Links) > 0 && sharedPlaces(other.Links, getter.Links) == 0 && meets(other, setter)
}

// disputeOfWidth looks for a mask that takes in two fields, of which only the upper has a getter of its own.
func disputeOfWidth(getter access, setters []access, hasGetter func(access) bool) (d dispute, ok bool) {
	if len(setters) != 2 || !getter.IsMasked || len(getter.Links) == 0 {
		return d, false
	}
	lower, upper := setters[0], setters[1]
	if lower.Links[0] != getter.Links[0] {
		lower, upper = upper, lower
	}
	d = dispute{pairing{read: getter.Side, written: lower.Side}, tooWide, getter.Use, lower.Use}
	return d, lower.Links[0] == getter.Links[0] && hasGetter(upper) && !hasGetter(lower)
}

// owned lists the links of a writing that no field above it has taken.
func owned(setter access) []format.Link {
	return slices.DeleteFunc(slices.Clone(setter.Links), func(link format.Link) bool {
		_, owner, _ := setter.Layout.At(link.Place)
		return owner != setter.Field
	})
}

// serves reports whether a getter gives what a setter takes, and no more.
func serves(getter, setter access) bool {
	return isAlike(getter.Use, setter.Use) && len(getter.Links) <= len(owned(setter))
}

// isCutShort reports whether a getter's mask is one bit narrower than its setter's.
func isCutShort(getter, setter access) bool {
	return getter.IsMasked && setter.IsMasked && len(getter.Links) > 1 && len(getter.Links)+1 == len(owned(setter)) &&
		len(setter.Links)%8 != 0 && isAlike(getter.Use, setter.Use)
}

// isAlike reports whether a reading and a writing agree as far as the shorter goes.
func isAlike(u, w *format.Use) bool {
	if len(u.Links) == 0 || len(w.Links) == 0 {
		return len(u.Links) == len(w.Links) && u.Start == w.Start
	}
	common := min(len(u.Links), len(w.Links))
	return slices.Equal(u.Links[:common], w.Links[:common])
}

// meets reports whether a getter reads some of what a setter writes.
func meets(getter, setter access) bool {
	if len(getter.Links) == 0 || len(setter.Links) == 0 {
		return len(getter.Links) == len(setter.Links)
	}
	return sharedPlaces(getter.Links, owned(setter)) > 0
}

func sharedPlaces(a, b []format.Link) (count int) {
	for _, link := range a {
		if slices.ContainsFunc(b, func(other format.Link) bool { return other.Place == link.Place }) {
			count++
		}
	}
	return count
}

// isMisread reports whether a getter of a setter's size leaves the field where it lies, is a little off, or has the other byte order.
// One that shifts it left gives it in other units.
func isMisread(getter, setter access) bool {
	written := owned(setter)
	last := func(links []format.Link) int { return links[len(links)-1].Place }
	areAtTop := last(written) == getter.Layout.Width-1 && last(getter.Links) == last(written)
	isOneOff := areAtTop && max(len(written)-len(getter.Links), len(getter.Links)-len(written)) == 1
	if len(written) != len(getter.Links) && !isOneOff || written[0].Bit != 0 || getter.Scale != 0 || setter.Scale != 0 {
		return false
	}
	first := getter.Links[0]
	isInPlace := first.Bit == first.Place || getter.Layout.Width == 0 && first.Bit == first.Place&7
	isUnitChange := first.Bit > 0 && (!isInPlace || areAtTop && len(written) > 8) // as an aligned address is
	return !isUnitChange && 2*sharedPlaces(getter.Links, written) >= len(written)
}

func (d dispute) accessorMessage(a atlas) string {
	getter, setter, place := d.read.Function(), d.written.Function(), a.place(d.writing.At)
	reading, writing := *d.reading, *d.writing
	writing.Links = owned(access{d.written, d.writing})
	from, to := describe(d.read, &reading, 0), describe(d.written, &writing, 0)
	if from == to && len(reading.Links) > 0 {
		return fmt.Sprintf("%s leaves %s where they lie, and %s shifts %s there (%s); did you mean a shift by %d?",
			getter, from, setter, writing.Path, place, reading.Links[0].Bit)
	}
	return fmt.Sprintf("%s takes its result from %s, and %s puts %s in %s (%s)", getter, from, setter, writing.Path, to, place)
}
