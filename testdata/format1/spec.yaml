title: A sample suite
encodings: [compact]
variants: [end]
instances:
  - {name: sample, family: random, sizes: [30], alphabet: 3, seeds: [1]}
