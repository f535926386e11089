package main

// longRun is a text, a variant and a time limit.
type longRun struct{ name, variant, limit string }

func (b *bench) histories() {
	b.longRuns([]longRun{
		{"hist-rc2.py", "end", "2m"}, {"hist-rc2.py", "kn", "1m"}, {"hist-lvm.c", "end", "1m"},
		{"einstein-468m", "end", "5m"}, {"coreutils-54m", "end", "2m"},
	})
}

func (b *bench) genomes() {
	b.longRuns([]longRun{
		{"sars-30m", "end", "90s"}, {"aureus-14m", "end", "2m"}, {"klebsiella", "end", "2m"},
		{"16 genomes", "end", "4m"},
	})
}

func (b *bench) longRuns(runs []longRun) {
	b.header("text", "variant", "length", "optimum", "greedy", "gap", "time (s)", "memory (MB)", "checking (s)")
	for _, run := range runs {
		solving, checking, result := b.certified(b.input(run.name), "--variant", run.variant, "--timeout", run.limit)
		b.row("`"+run.name+"`", "`"+run.variant+"`", whole(result.Length), interval(result), whole(result.Greedy),
			gap(result), rounded(solving.seconds), whole(int(solving.megabytes)), rounded(checking.seconds))
	}
}
