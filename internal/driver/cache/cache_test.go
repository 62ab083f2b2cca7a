package cache

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func open(t *testing.T, dir string) *Cache {
	c, err := Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestAnotherBinaryHasItsOwnEntries(t *testing.T) {
	c, key := open(t, t.TempDir()), DigestOf([]byte("key"))
	c.Put(key, []byte("data"))
	if data, _ := c.Get(key); string(data) != "data" {
		t.Errorf("got %q", data)
	}
	c.program = func() (Digest, error) { return DigestOf([]byte("another")), nil }
	if data, ok := c.Get(key); ok {
		t.Errorf("another binary got %q", data)
	}
}

func TestTrimDropsWhatIsUnused(t *testing.T) {
	dir := t.TempDir()
	c, used, unused := open(t, dir), DigestOf([]byte("used")), DigestOf([]byte("unused"))
	c.Put(used, []byte("a"))
	c.Put(unused, []byte("b"))
	names, _ := filepath.Glob(filepath.Join(dir, "*", "*"))
	for _, name := range names {
		if err := os.Chtimes(name, time.Time{}, time.Now().AddDate(0, -1, 0)); err != nil {
			t.Fatal(err)
		}
	}
	c.Peek(used)
	c.Trim()
	if _, ok := c.Get(used); !ok {
		t.Error("an entry in use was dropped")
	}
	if _, ok := c.Get(unused); ok {
		t.Error("an old entry was kept")
	}
}

func TestPartsDoNotRunTogether(t *testing.T) {
	if (Digest{}).With("ab", "c") == (Digest{}).With("a", "bc") {
		t.Error("two lists of parts have one digest")
	}
}
