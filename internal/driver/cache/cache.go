// Package cache keeps data on disk between runs, under keys that are digests of all
// that the data came from. Nothing here fails a run: what cannot be read is a miss,
// and what cannot be written is not kept.
package cache

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	disk "github.com/rogpeppe/go-internal/cache"
)

// Variable is the environment variable that names the cache's folder, or is "off".
const Variable = "BITLINT_CACHE"

// A Cache is safe for several goroutines and processes. A nil one holds nothing.
type Cache struct {
	disk *disk.Cache
	// program identifies this binary, since another may answer differently.
	program func() (Digest, error)
}

// FromEnvironment opens the cache that the user chose. It returns nil if that is off,
// and nil with the reason if it cannot be used.
func FromEnvironment() (*Cache, error) {
	dir := os.Getenv(Variable)
	// No one means a folder by these words.
	switch strings.ToLower(strings.TrimSpace(dir)) {
	case "off", "0", "false", "no", "none", "disable", "disabled":
		return nil, nil
	case "", "on", "1", "true", "yes", "enable", "enabled":
		parent, err := os.UserCacheDir()
		if err != nil {
			return nil, fmt.Errorf("running without a cache: %w; set %s to a folder", err, Variable)
		}
		dir = filepath.Join(parent, "bitlint")
	}
	c, err := Open(dir)
	if err != nil {
		return nil, fmt.Errorf("running without a cache: %w; set %s to another folder, or to off", err, Variable)
	}
	return c, nil
}

// Open makes the folder if it is missing.
func Open(dir string) (*Cache, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	opened, err := disk.Open(dir)
	if err != nil {
		return nil, err
	}
	go func() { _, _ = programDigest() }() // it is then ready when the packages are listed
	return &Cache{opened, programDigest}, nil
}

var programDigest = sync.OnceValues(func() (Digest, error) {
	// Where it exists, this link holds even while a new binary is installed.
	if digest, err := FileDigest("/proc/self/exe"); err == nil {
		return digest, nil
	}
	name, err := os.Executable()
	if err != nil {
		return Digest{}, err
	}
	return FileDigest(name)
})

func (c *Cache) locate(key Digest) (id disk.ActionID, ok bool) {
	if c == nil {
		return id, false
	}
	program, err := c.program()
	return disk.ActionID(program.With(key.Part())), err == nil
}

// Get returns the data under a key, after checking it against its digest.
func (c *Cache) Get(key Digest) (data []byte, ok bool) {
	id, ok := c.locate(key)
	if !ok {
		return nil, false
	}
	data, _, err := c.disk.GetBytes(id)
	return data, err == nil
}

// Peek returns the digest of the data under a key without reading it, so Get may still miss.
func (c *Cache) Peek(key Digest) (content Digest, ok bool) {
	id, ok := c.locate(key)
	if !ok {
		return content, false
	}
	_, entry, err := c.disk.GetFile(id)
	return Digest(entry.OutputID), err == nil
}

// Put keeps data under a key, if it can.
func (c *Cache) Put(key Digest, data []byte) {
	if id, ok := c.locate(key); ok {
		_, _, _ = c.disk.PutNoVerify(id, bytes.NewReader(data))
	}
}

// Trim drops the entries that no run has used for five days. It looks once a day at most.
func (c *Cache) Trim() {
	if c != nil {
		_ = c.disk.Trim()
	}
}
