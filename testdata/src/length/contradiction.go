// want package:"analysed"
package length

import "regexp"

func oneTooFar(weights []float64) (sum float64) {
	for i := 0; i <= len(weights); i++ {
		sum += weights[i] // want `check that i < len\(weights\) first`
	}
	return sum
}

func theLengthItself(weights []float64) float64 { return weights[len(weights)] } // want `length: `

func allowsTheEnd(weights []float64, i int) float64 {
	if i < 0 || i > len(weights) {
		return 0
	}
	return weights[i] // want `tests only i > len\(weights\)`
}

func handlesTheEnd(weights []float64, i int) float64 {
	if i < 0 || i > len(weights) || i == len(weights) {
		return 0
	}
	return weights[i]
}

func onlyRoom(n int) []int {
	list := make([]int, 0, n)
	list[0] = 1 // want `length: `
	return list
}

func groups(pattern *regexp.Regexp, line string) string {
	if match := pattern.FindStringSubmatch(line); len(match) > 0 {
		return match[1]
	}
	return ""
}
