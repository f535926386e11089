title: A sample suite
instances:
  - {family: morphic, rules: "a=abc,b=ac,c=b", sizes: 30}
