package atomicfile

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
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
