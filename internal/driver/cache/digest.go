package cache

import (
	"crypto/sha256"
	"encoding/binary"
	"io"
	"os"
	"sync"
)

// A Digest is the SHA-256 of some content.
type Digest [sha256.Size]byte

// DigestOf returns the digest of content.
func DigestOf(content []byte) Digest { return sha256.Sum256(content) }

// With returns a digest of d and more parts. Parts that are cut differently give another.
func (d Digest) With(parts ...string) Digest {
	content := d[:]
	for _, part := range parts {
		content = append(binary.AppendUvarint(content, uint64(len(part))), part...)
	}
	return DigestOf(content)
}

// Part returns d as an argument for With.
func (d Digest) Part() string { return string(d[:]) }

type buffer [64 << 10]byte

// A rerun does little else than hash files, so it should make no garbage.
var buffers = sync.Pool{New: func() any { return new(buffer) }}

// FileDigest returns the digest of a file's content.
func FileDigest(name string) (Digest, error) {
	file, err := os.Open(name)
	if err != nil {
		return Digest{}, err
	}
	defer file.Close()
	space := buffers.Get().(*buffer)
	defer buffers.Put(space)
	hash := sha256.New()
	// Hiding the file's WriteTo makes the copy use the buffer.
	if _, err := io.CopyBuffer(hash, struct{ io.Reader }{file}, space[:]); err != nil {
		return Digest{}, err
	}
	return Digest(hash.Sum(nil)), nil
}
