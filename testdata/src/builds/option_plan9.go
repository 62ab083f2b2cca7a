package builds

const noCache = 0x400

type handle int32

func cacheFlag() uint32 { return noCache }

func supported() bool { return true }

func unsupported() {}
