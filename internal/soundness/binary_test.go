package soundness

import (
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"
)

// shared is the folder of the one binary and the one cache, so that the standard library is analysed once.
var shared string

func TestMain(m *testing.M) {
	var err error
	if shared, err = os.MkdirTemp("", "soundness"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(shared)
	os.Setenv("BITLINT_CACHE", filepath.Join(shared, "cache"))
	m.Run()
}

var buildOnce = sync.OnceValues(func() (string, error) { return build(shared) })

func buildBitlint(t *testing.T) (path string) {
	t.Helper()
	path, err := buildOnce()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func build(dir string, flags ...string) (path string, err error) {
	// go test would reuse a cached result unless the test itself looks at the sources.
	look := func(_ string, _ fs.DirEntry, err error) error { return err }
	for _, sources := range []string{"cmd", "internal", "lattice", "transfer"} {
		if err := filepath.WalkDir(filepath.Join(repositoryRoot, sources), look); err != nil {
			return "", err
		}
	}
	path = filepath.Join(dir, "bitlint.exe")
	cmd := exec.Command("go", slices.Concat([]string{"build", "-ldflags=-w", "-o", path}, flags, []string{"./cmd/bitlint"})...)
	cmd.Dir = repositoryRoot
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, out)
	}
	return path, nil
}
