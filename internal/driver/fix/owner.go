package fix

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/files/paths"
)

// IsOwn reports whether a file of a package is the user's to change, for a user in dir.
func IsOwn(file string, pkg *packages.Package, env load.Environment, dir string) bool {
	isDependency := pkg.Module != nil && !pkg.Module.Main
	if isDependency || !slices.Contains(pkg.GoFiles, file) {
		return false
	}
	// A link may lead anywhere, so the rest goes by the file that would be written.
	file = paths.Physical(file)
	holdsFile := func(folder string) bool { return folder != "" && paths.Within(paths.Physical(folder), file) }
	worksOnGo := paths.Within(paths.Physical(env.GOROOT), paths.Physical(dir))
	if holdsFile(env.GOMODCACHE) || holdsFile(env.GOROOT) && !worksOnGo {
		return false
	}
	root := paths.RepositoryRoot(pkg.Dir)
	return paths.Within(root, file) && !isVendored(file, pkg)
}

// isVendored does not count a package that is itself named vendor, as the go command does not.
func isVendored(file string, pkg *packages.Package) bool {
	if strings.Contains("/"+pkg.PkgPath, "/vendor/") {
		return true
	}
	for dir := filepath.Dir(filepath.Dir(file)); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if filepath.Base(dir) != "vendor" {
			continue
		}
		for _, marker := range []string{"modules.txt", "../go.mod", "../go.work"} {
			if _, err := os.Stat(filepath.Join(dir, marker)); err == nil {
				return true
			}
		}
	}
	return false
}
