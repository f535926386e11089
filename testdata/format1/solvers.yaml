solvers:
  mine:
    command: [my-solver, "--time={timeout}", "--seed={seed}", "{instance}"]
    aliases: [my-solver-static]
    requires: [/etc/my-solver.conf]
    dialect: "2022"
    output: maxsat
    model_flag: --model
    url: https://example.org/my-solver
    auto: true
  clasp:
    command: clasp --opt-strategy=bb {instance}
