//go:build !unix && !windows

package atomicfile

import "io/fs"

func hasOtherLinks(string, fs.FileInfo) bool { return false }

func copyOwner(string, fs.FileInfo) error { return nil }
