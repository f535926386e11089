package suite

import (
	"fmt"
	"io"
	"strconv"
)

// This file writes a tar archive, in the POSIX format. Go's archive/tar imports os/user, which would bring cgo into the
// program, and with it threads that do not start under a limit on the address space.

const (
	tarBlock         = 512
	longestTarName   = 100
	largestTarMember = 1<<33 - 1
	plainFile        = '0'
	extras           = 'x'
)

func writeMember(w io.Writer, name string, data []byte) error {
	if int64(len(data)) > largestTarMember {
		return fmt.Errorf("%s is above the limit of 8 GiB for a file in an archive", name)
	}
	if len(name) > longestTarName {
		if err := writeEntry(w, extras, "long name", pathRecord(name)); err != nil {
			return err
		}
	}
	return writeEntry(w, plainFile, name, data)
}

// pathRecord returns the extended header for a long name. Such a record starts with its own length.
func pathRecord(name string) []byte {
	rest := " path=" + name + "\n"
	length := len(rest)
	for length < len(rest)+len(strconv.Itoa(length)) {
		length++
	}
	return []byte(strconv.Itoa(length) + rest)
}

func writeEntry(w io.Writer, kind byte, name string, data []byte) error {
	const modeAt = 100
	const sumAt = 148
	const magicAt = 257
	const deviceAt = 329
	const mode = 0o644
	const owner = 0
	const group = 0
	const modified = 0
	const device = 0
	header := make([]byte, tarBlock)
	copy(header[:longestTarName], name)
	copy(header[modeAt:], fmt.Sprintf("%07o\x00%07o\x00%07o\x00%011o\x00%011o\x00%8s%c", mode, owner, group, len(data),
		modified, "", kind))
	copy(header[magicAt:], "ustar\x0000")
	copy(header[deviceAt:], fmt.Sprintf("%07o\x00%07o", device, device))
	sum := 0
	for _, b := range header {
		sum += int(b)
	}
	copy(header[sumAt:], fmt.Sprintf("%06o\x00", sum))
	for _, part := range [][]byte{header, data, make([]byte, -len(data)&(tarBlock-1))} {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

func endArchive(w io.Writer) error {
	_, err := w.Write(make([]byte, 2*tarBlock))
	return err
}
