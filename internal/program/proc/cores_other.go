//go:build !linux

package proc

// Processors is nil, since only Linux lets a program choose them.
func Processors() []int { return nil }

func confineThread([]int) (release func()) { return func() {} }
