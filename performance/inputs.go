package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

// ownFiles maps the texts that are not in the shared folder to the variables that name their files.
var ownFiles = map[string]string{
	"hist-rc2.py": "LZEND_RC2", "hist-lvm.c": "LZEND_LVM", "klebsiella": "LZEND_KLEBSIELLA",
	"16 genomes": "LZEND_GENOMES",
}

// input returns the path of a text. It unpacks a shared collection.
func (b *bench) input(name string) string {
	if variable, isOwn := ownFiles[name]; isOwn {
		return os.Getenv(variable)
	}
	if _, err := os.Stat(corpusFile(name)); err == nil {
		return corpusFile(name)
	}
	path := filepath.Join(b.scratch.Dir, name)
	if _, err := os.Stat(path); err != nil {
		text, err := textfile.ReadFile(filepath.Join(testenv.SharedDir(), "collections", name+".xz"), parsing.MaxBytes)
		b.check(err)
		b.check(os.WriteFile(path, text, 0o600))
	}
	return path
}

// prefixOf writes the start of an input to a file of its own.
func (b *bench) prefixOf(name string, length int) string {
	text, err := os.ReadFile(b.input(name))
	b.check(err)
	path := filepath.Join(b.scratch.Dir, whole(length)+"-of-"+name)
	b.check(os.WriteFile(path, text[:min(len(text), length)], 0o600))
	return path
}

// kindOfText writes a generated text with kinds.py, which also takes the rules of a morphism.
func (b *bench) kindOfText(kind string, length int) string {
	made := b.time("python3", filepath.Join(testenv.SharedDir(), "kinds.py"), kind, whole(length))
	if len(made.output) != length {
		b.check(fmt.Errorf("kinds.py %s %d: %s", kind, length, made.errors))
	}
	return b.file(made.output)
}

func (b *bench) generated(family string, size int, flags ...string) string {
	path := filepath.Join(b.scratch.Dir, family+"-"+whole(size))
	b.lzend(append([]string{"gen", family, whole(size), "-o", path}, flags...)...)
	return path
}

func (b *bench) file(text []byte) string {
	path := filepath.Join(b.scratch.Dir, "text")
	b.check(os.WriteFile(path, text, 0o600))
	return path
}

func (b *bench) sizeOf(path string) int {
	info, err := os.Stat(path)
	b.check(err)
	if err != nil {
		return 0
	}
	return int(info.Size())
}

func corpusFile(name string) string { return filepath.Join(testenv.SharedDir(), "corpus", name) }
