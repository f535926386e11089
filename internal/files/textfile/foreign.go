package textfile

import (
	"bufio"
	"slices"
)

// foreignFormat is a format of sequences that lzend recognises, but does not read.
type foreignFormat struct {
	name, converter string
	starts          []string
}

const seqret = "EMBOSS's seqret"

var foreignFormats = []foreignFormat{
	{"GenBank", seqret, []string{"LOCUS   "}},
	{"EMBL or UniProt", seqret, []string{"ID   "}},
	{"PIR", seqret, []string{">P1;", ">F1;", ">DL;", ">DC;", ">RL;", ">RC;", ">N1;", ">N3;", ">XX;"}},
	{"Clustal", seqret, []string{"CLUSTAL "}},
	{"Stockholm", seqret, []string{"# STOCKHOLM "}},
	{"NEXUS", seqret, []string{"#NEXUS"}},
	{"GFF3", seqret, []string{"##gff-version"}},
	{"2bit", "twoBitToFa", []string{"\x43\x27\x41\x1a", "\x1a\x41\x27\x43"}},
	{"SAM, BAM or CRAM", "samtools fasta", []string{"@HD\tVN:", "@SQ\tSN:", "BAM\x01", "CRAM\x02", "CRAM\x03"}},
}

func (f *foreignFormat) advice() string { return "convert it to FASTA, say with " + f.converter }

// foreignFormatOf returns nil for any other data.
func foreignFormatOf(r *bufio.Reader) *foreignFormat {
	for i, format := range foreignFormats {
		if slices.ContainsFunc(format.starts, func(start string) bool { return startsWith(r, start) }) {
			return &foreignFormats[i]
		}
	}
	return nil
}
