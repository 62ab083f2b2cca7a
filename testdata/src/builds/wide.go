//go:build amd64 || arm64

package builds

func onlyOn64Bits(x uint) uint {
	return x >> 32 & 0xffffffff // want `mask`
}
