package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

func hasOtherLinks(name string, _ fs.FileInfo) bool {
	file, err := os.Open(name)
	if err != nil {
		return false
	}
	defer file.Close()
	var info syscall.ByHandleFileInformation
	return syscall.GetFileInformationByHandle(syscall.Handle(file.Fd()), &info) == nil && info.NumberOfLinks > 1
}

// copyOwner has nothing to do: a new file takes its access rights from the folder.
func copyOwner(string, fs.FileInfo) error { return nil }
