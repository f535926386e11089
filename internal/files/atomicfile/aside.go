package atomicfile

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"unicode/utf8"
)

// FreeName returns the first of dir/STEMEND, dir/STEM-2END, dir/STEM-3END and so on that nothing has.
func FreeName(dir, stem, end string) string {
	path := filepath.Join(dir, stem+end)
	for number := 2; ; number++ {
		if _, err := os.Lstat(path); err != nil {
			return path
		}
		path = filepath.Join(dir, fmt.Sprintf("%s-%d%s", stem, number, end))
	}
}

// HoldsNothing reports whether a write to path can lose nothing: it is a stream, or a file that is missing or empty.
func HoldsNothing(path string) bool {
	info, err := os.Stat(path)
	return err != nil || info.Size() == 0 || IsStream(path)
}

// SetAside copies a file to a free name beside it, which starts with a stem.
func SetAside(path, stem string) (aside string, err error) {
	// A name may have 255 bytes. Its end is kept, which tells the format.
	const room = 255 - len("-99999-")
	name := filepath.Base(path)
	for len(stem)+len(name) > room {
		_, size := utf8.DecodeRuneInString(name)
		name = name[size:]
	}
	aside = FreeName(filepath.Dir(path), stem, "-"+name)
	return aside, Copy(path, aside)
}

// Copy writes the bytes of one file as another.
func Copy(from, to string) error {
	file, err := os.Open(from)
	if err != nil {
		return err
	}
	defer file.Close()
	return Write(to, func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	})
}
