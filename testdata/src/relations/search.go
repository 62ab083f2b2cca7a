package relations

import (
	"slices"
	"sort"
)

// A binary search returns a place from 0 to the length, inclusive.

func FirstLevel(reached func(int) bool) uint8 {
	return uint8(sort.Search(255, reached))
}

func Rank(sorted []string, x string) uint16 {
	if len(sorted) > 65535 {
		return 0
	}
	return uint16(sort.Search(len(sorted), func(i int) bool { return sorted[i] >= x }))
}

func Bucket(limits *[16]int, x int) uint8 {
	i, _ := slices.BinarySearch(limits[:], x)
	return uint8(i)
}

func FirstOfAllLevels(reached func(int) bool) uint8 {
	return uint8(sort.Search(256, reached)) // want "conv"
}

func RankOfLastBelow(sorted []int, x int) uint {
	return uint(sort.SearchInts(sorted, x) - 1) // want "conv"
}
