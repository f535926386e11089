//go:build unix

package proc

import (
	"fmt"
	"io"
	"os/exec"
	"strings"
	"syscall"
)

// guard is a small shell that outlives this program. It keeps the last list of process ids that
// it was sent; if its input ends before it is dismissed, it kills them and removes the folder. A command may have
// started others before its id was sent, so where there is a /proc it also kills all that have the marker.
type guard struct {
	shell *exec.Cmd
	input io.Writer
}

const guardScript = `while read -r line; do ids=$line; done
for id in $ids; do kill -s KILL -- "$id"; done
for file in $(grep -lszxF -- "$2" /proc/[0-9]*/environ); do id=${file#/proc/}; kill -s KILL "${id%/environ}"; done
rm -rf -- "$1"`

// startGuard returns a guard that does nothing if there is no shell.
func startGuard(dir, marker string) *guard {
	shell := exec.Command("/bin/sh", "-c", guardScript, "lzend-guard", dir, marker)
	shell.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	shell.Env = []string{"PATH=/usr/bin:/bin"}
	input, err := shell.StdinPipe()
	if err != nil || shell.Start() != nil {
		return &guard{shell, io.Discard}
	}
	return &guard{shell, input}
}

// watch adds processes for the guard to kill. A negative id stands for a process group.
func (g *guard) watch(ids []int) { fmt.Fprintln(g.input, strings.Trim(fmt.Sprint(ids), "[]")) }

func (g *guard) dismiss() {
	if g.shell.Process != nil {
		_ = g.shell.Process.Kill()
		_ = g.shell.Wait()
	}
}
