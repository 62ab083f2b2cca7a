package soundness

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/tools/go/packages"
)

const repositoryRoot = "../.."

// A module is a folder that holds a generated program.
type module struct {
	t   *testing.T
	dir string
	// arch is the GOARCH of its commands, or empty for this machine's.
	arch string
}

func newModule(t *testing.T, dir, arch string, files map[string][]byte) module {
	t.Helper()
	m := module{t, dir, arch}
	if err := errors.Join(os.RemoveAll(dir), os.CopyFS(dir, os.DirFS("testdata"))); err != nil {
		t.Fatal(err)
	}
	m.write("go.mod", []byte("module generated\n\ngo 1.26\n"))
	for name, text := range files {
		m.write(name, text)
	}
	return m
}

func (m module) write(name string, text []byte) {
	m.t.Helper()
	path := filepath.Join(m.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, text, 0o666)); err != nil {
		m.t.Fatal(err)
	}
}

func (m module) read(name string) []byte {
	m.t.Helper()
	text, err := os.ReadFile(filepath.Join(m.dir, name))
	if err != nil {
		m.t.Fatal(err)
	}
	return text
}

// These are the highest exit statuses that a command may have.
const (
	success      = 0
	withFindings = 1
)

func (m module) run(highestStatus int, name string, args ...string) (stdout, stderr []byte) {
	m.t.Helper()
	ctx, cancel := context.WithTimeout(m.t.Context(), 3*time.Minute)
	defer cancel()
	var out, errs bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = m.dir, &out, &errs
	if m.arch != "" {
		cmd.Env = append(os.Environ(), "GOARCH="+m.arch)
	}
	err := cmd.Run()
	if status := cmd.ProcessState.ExitCode(); status < 0 || status > highestStatus {
		m.t.Fatalf("%s: %v\n%s", cmd, err, &errs)
	}
	return out.Bytes(), errs.Bytes()
}

// execute builds and runs the program. Optimising it would take longer than running it.
func (m module) execute() (output, observations []byte) {
	m.t.Helper()
	return m.run(success, "go", "run", "-gcflags=generated/subject=-N -l", "-gcflags=generated/library=-N -l",
		"-gcflags=generated=-N -l", ".")
}

// load returns the packages of analysedFiles, in that order.
func (m module) load() []*packages.Package {
	m.t.Helper()
	pkgs, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax, Dir: m.dir}, "./library", "./subject")
	if err != nil {
		m.t.Fatal(err)
	}
	return pkgs
}

func decodeLines[T fact | finding | replay | sample | crash](t *testing.T, lines []byte) (records []T) {
	t.Helper()
	for line := range bytes.Lines(lines) {
		var record T
		if err := json.Unmarshal(line, &record); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		records = append(records, record)
	}
	return records
}
