// Replay runs witnesses on generated parsers, and prints how each run ended.
package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"runtime"
	"strings"
)

type ending string

var (
	sums   []string
	rounds int
)

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

func note[T integer](sum T) {
	if len(sums) < 100 {
		sums = append(sums, fmt.Sprint(sum))
	}
}

// round gives up after more rounds than any input has bytes.
func round() {
	if rounds++; rounds > 1<<22 {
		panic(ending("endless-loop"))
	}
}

func allocate[T integer](size T) []byte {
	if size > 0 && uint64(size) >= 1<<28 && uint64(size) <= min(math.MaxInt, 1<<48) {
		panic(ending("huge-allocation"))
	}
	return make([]byte, size)
}

func try(parse func([]byte) int, input string) {
	sums, rounds = nil, 0
	defer func() {
		how := ending("returns")
		if cause := recover(); cause != nil {
			how = "panic"
			if named, ok := cause.(ending); ok {
				how = named
			}
		}
		json.NewEncoder(os.Stdout).Encode(struct {
			Ending ending
			Line   int
			Sums   []string
		}{how, lineInParsers(), sums})
	}()
	content := []byte(input)
	parse(content[:len(input):len(input)])
}

func lineInParsers() int {
	for depth := 0; ; depth++ {
		if _, file, line, ok := runtime.Caller(depth); !ok || strings.HasSuffix(file, "parsers.go") {
			return line
		}
	}
}
