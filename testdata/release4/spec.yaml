title: A sample suite
instances:
  - {family: versions, sizes: 30, copies: [3], edits: 1}
  - {file: genes.fa, fasta: true, uppercase: true}
