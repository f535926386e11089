# A ladder in each domain, from seconds to beyond what solvers finish. docs/campaigns.md has the times.
effort: 10000
certify: true
instances:
  - {family: thue-morse, sizes: [7001, 24001, 36007, 60013]}
  - {family: thue-morse, sizes: [1501, 2003], encodings: paper}
  - {family: thue-morse, sizes: [3001, 6007], variants: kn}
  - {family: tribonacci, sizes: [7001, 15013, 40009]}
  - {family: paper-folding, sizes: [12007, 40009, 60013]}
  - {family: paper-folding, sizes: [12007], variants: kn}
  - {family: morphic, name: mephisto, rules: "a=aab,b=bba", sizes: [15013, 45007]}
  - {family: lower-bound, sizes: [5, 6]}
  - {family: vertex-cover, sizes: [120, 150, 200]}
  - {family: hunted, sizes: [341, 429, 587, 1271]}
  - {family: versions, sizes: 200, copies: [10, 12, 24], edits: 3}
  - {family: versions, sizes: 400, copies: [24], edits: 3}
  - {family: versions, sizes: 1000, copies: [7, 14, 30], edits: 6}
  - {family: versions, sizes: 200, copies: [13, 24], edits: 2, variants: kn}
