package main

import (
	"fmt"
	"runtime"
)

// search tries each length up to 4, with every value in the first two bytes.
func search(name string, parse func([]byte) (int, error)) {
	panics := false
	try := func(b []byte) {
		defer func() {
			_, isFault := recover().(runtime.Error)
			panics = panics || isFault
		}()
		parse(b)
	}
	for value := 0; value < 256 && !panics; value++ {
		for length := range 5 {
			try([]byte{byte(value), byte(value), 0, 0}[:length])
		}
	}
	fmt.Printf("{\"Function\": %q, \"Panics\": %t}\n", name, panics)
}
