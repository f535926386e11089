package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/lzend/lzend/internal/testenv"
)

// section prints some tables, if it has all that it needs.
type section struct {
	name  string
	run   func(*bench)
	needs []need
}

// need returns how to get what is missing, or "" if nothing is.
type need func() string

var (
	corpus    = shared("corpus/book1", "corpus/alice29.txt")
	optima    = shared("reference/optima.tsv")
	kinds     = shared("kinds.py", "reference/words.tsv")
	python    = program("python3")
	clasp     = program("clasp")
	baseline  = named("LZEND_BASELINE", "another lzend binary")
	instances = named("LZEND_INSTANCES", "a folder of WCNF files")
)

// sections are in the order of docs/performance.md.
var sections = []section{
	{"families", (*bench).families, nil},
	{"words", (*bench).words, []need{kinds, python}},
	{"prefixes", (*bench).prefixes, nil},
	{"hunts", (*bench).hunts, nil},
	{"slices", (*bench).slices, nil},
	{"plot", (*bench).plot, []need{corpus, packed("einstein-468m", "aureus-14m")}},
	{"quick", (*bench).quick, []need{packed("aureus-14m", "coreutils-54m")}},
	{"corpus", (*bench).corpus, []need{corpus}},
	{"histories", (*bench).histories,
		[]need{own("hist-rc2.py"), own("hist-lvm.c"), packed("einstein-468m", "coreutils-54m")}},
	{"genomes", (*bench).genomes, []need{own("klebsiella"), own("16 genomes"), packed("sars-30m", "aureus-14m")}},
	{"toolkit", (*bench).toolkit, []need{own("hist-rc2.py"), packed("sars-30m", "coreutils-54m"), program("xz")}},
	{"extract", (*bench).extract, []need{packed("einstein-468m")}},
	{"greedy", (*bench).greedy, []need{corpus, packed("edits-31m")}},
	{"formulations", (*bench).formulations, []need{corpus, optima, clasp}},
	{"solver", (*bench).solver, []need{corpus, optima, clasp}},
	{"weighted", (*bench).weighted, []need{instances, clasp}},
	{"small", (*bench).small, []need{corpus, optima, baseline}},
	{"lines", (*bench).lines, nil},
	{"everything", (*bench).everything, []need{
		corpus, kinds, python, baseline, packed("edits-46k", "edits-223k", "edits-4m", "einstein-468m", "aureus-14m"),
	}},
	{"methods", (*bench).methods, []need{corpus, packed("aureus-14m", "edits-4m", "mito-3m", "sars-30m")}},
}

func (s section) missing() (advice []string) {
	for _, n := range s.needs {
		if how := n(); how != "" {
			advice = append(advice, how)
		}
	}
	return advice
}

func own(text string) need { return named(ownFiles[text], "the file `"+text+"`") }

func shared(names ...string) need {
	return func() string {
		for _, name := range names {
			if _, err := os.Stat(filepath.Join(testenv.SharedDir(), name)); err != nil {
				return fmt.Sprintf("put %s into the folder that LZEND_SHARED names", name)
			}
		}
		return ""
	}
}

func packed(names ...string) need {
	var paths []string
	for _, name := range names {
		paths = append(paths, "collections/"+name+".xz")
	}
	return shared(paths...)
}

func program(name string) need {
	return func() string {
		if _, err := exec.LookPath(name); err != nil {
			return "install " + name
		}
		return ""
	}
}

func named(variable, what string) need {
	return func() string {
		if _, err := os.Stat(os.Getenv(variable)); err != nil {
			return fmt.Sprintf("set %s to %s", variable, what)
		}
		return ""
	}
}
