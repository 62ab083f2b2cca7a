// Golangci-bitlint is golangci-lint with the bitlint plugin: what
// `golangci-lint custom` builds, without cloning anything.
package main

import (
	"fmt"
	"os"
	"runtime"

	"github.com/golangci/golangci-lint/v2/pkg/commands"
	"github.com/golangci/golangci-lint/v2/pkg/exitcodes"

	_ "github.com/bitlint/bitlint/golangci"
)

func main() {
	// With this version golangci-lint keys its cache by the binary, so a changed plugin is noticed.
	if err := commands.Execute(commands.BuildInfo{Version: "(devel)", GoVersion: runtime.Version()}); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(exitcodes.Failure)
	}
}
