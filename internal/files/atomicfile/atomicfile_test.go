//go:build unix

package atomicfile

import (
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// holdsOnly checks that the files of a folder are so many, and that each has the content.
func holdsOnly(t *testing.T, dir string, count int, want string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	if len(entries) != count {
		t.Errorf("the folder holds %v, want %d files", entries, count)
	}
	for _, entry := range entries {
		if got, err := os.ReadFile(filepath.Join(dir, entry.Name())); err != nil || string(got) != want {
			t.Errorf("%s holds %q, %v; want %q", entry.Name(), got, err, want)
		}
	}
}

func TestOwnerStays(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can give a file away")
	}
	name := filepath.Join(t.TempDir(), "a")
	must(t, os.WriteFile(name, []byte("old"), 0o644))
	must(t, os.Chown(name, 1234, 5678))
	must(t, Write(name, []byte("new")))
	var stat syscall.Stat_t
	must(t, syscall.Stat(name, &stat))
	if stat.Uid != 1234 || stat.Gid != 5678 {
		t.Errorf("the owner is %d:%d", stat.Uid, stat.Gid)
	}
	holdsOnly(t, filepath.Dir(name), 1, "new")
}

func TestHardLinksStay(t *testing.T) {
	name := filepath.Join(t.TempDir(), "a")
	must(t, os.WriteFile(name, []byte("old and longer"), 0o644))
	must(t, os.Link(name, name+"2"))
	must(t, Write(name, []byte("new")))
	holdsOnly(t, filepath.Dir(name), 2, "new")
}

// A limit on the size of files stands in for a full disk.
func TestFailedWriteLeavesTheOldContent(t *testing.T) {
	for links := 1; links <= 2; links++ {
		name := filepath.Join(t.TempDir(), "a")
		must(t, os.WriteFile(name, []byte("old"), 0o644))
		if links == 2 {
			must(t, os.Link(name, name+"2"))
		}
		var usual syscall.Rlimit
		must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
		signal.Ignore(syscall.SIGXFSZ)
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}))
		err := Write(name, []byte(strings.Repeat("new", 1<<20)))
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
		if err == nil {
			t.Errorf("%d links: the write did not fail", links)
		}
		holdsOnly(t, filepath.Dir(name), links, "old")
	}
}
