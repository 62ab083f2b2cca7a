package relations

import "time"

// A part of a duration or a time is bounded by the whole.

func Timeout(d time.Duration) uint16 {
	if d < 0 || d > time.Minute {
		return 0
	}
	return uint16(d.Milliseconds())
}

func Fraction(d time.Duration) int32 {
	return int32((d % time.Second).Microseconds())
}

func BelowASecond(d time.Duration) int32 {
	return int32(d - d.Truncate(time.Second))
}

func YearsSince1980(t time.Time) uint8 {
	if t.Year() < 1980 || t.Year() > 2107 {
		return 0
	}
	return uint8(t.Year() - 1980)
}

func LongTimeout(d time.Duration) uint16 {
	if d < 0 || d > 2*time.Minute {
		return 0
	}
	return uint16(d.Milliseconds()) // want "conv"
}

func FractionOfNegative(d time.Duration) uint32 {
	return uint32((d % time.Second).Microseconds()) // want "conv"
}

func Year(t time.Time) uint16 {
	return uint16(t.Year()) // want "conv"
}

// time.FixedZone takes any offset.
func ZoneOffset(t time.Time) int32 {
	_, offset := t.Zone()
	return int32(offset) // want "conv"
}

func Nanoseconds(t time.Time) int32 {
	return int32(t.Nanosecond())
}

// Time.UnmarshalBinary accepts up to 30 bits of nanoseconds.
func BinaryFraction(t time.Time) uint8 {
	return uint8(t.Nanosecond() / (1e9 / 256)) // want "conv"
}
