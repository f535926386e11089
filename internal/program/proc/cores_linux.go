package proc

import "golang.org/x/sys/unix"

// Processors lists those that this process may run on.
func Processors() (numbers []int) {
	var allowed unix.CPUSet
	if unix.SchedGetaffinity(0, &allowed) != nil {
		return nil
	}
	for number := 0; len(numbers) < allowed.Count(); number++ {
		if allowed.IsSet(number) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// confineThread keeps the calling thread, and so what it starts, on some processors. Where that fails, nothing changes.
func confineThread(processors []int) (release func()) {
	var before, chosen unix.CPUSet
	if len(processors) == 0 || unix.SchedGetaffinity(0, &before) != nil {
		return func() {}
	}
	for _, number := range processors {
		chosen.Set(number)
	}
	_ = unix.SchedSetaffinity(0, &chosen)
	return func() { _ = unix.SchedSetaffinity(0, &before) }
}
