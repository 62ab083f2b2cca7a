package builds

import "syscall"

func platformField(st *syscall.Statfs_t) bool { return st.Bavail < 0 }

func platformElement(name *syscall.Utsname) bool { return int32(name.Sysname[0]) == 200 }
