# The solvers that lzend knows. docs/solvers.md explains the keys, and says which entries are tested.
solvers:
  clasp:
    # Preprocessing would undo the abbreviations, and on long runs never ends.
    command: [clasp, --opt-strategy=usc, --sat-prepro=0, "{instance}"]
    dialect: legacy
    url: https://github.com/potassco/clasp
    auto: true
  evalmaxsat:
    # It spends about its target time even on easy instances, so the target is short.
    command: [EvalMaxSAT_bin, --TCT, "1", "{instance}"]
    aliases: [EvalMaxSAT, evalmaxsat]
    dialect: "2022"
    url: https://github.com/FlorentAvellaneda/EvalMaxSAT
  gophersat:
    command: [gophersat, "{instance}"]
    dialect: legacy
    url: https://github.com/crillab/gophersat
  open-wbo:
    # 4 is OLL. It prints its lower bounds only with the verbosity.
    command: [open-wbo, -algorithm=4, -verbosity=1, "{instance}"]
    aliases: [open-wbo_release, open-wbo_static]
    dialect: legacy
    model_flag: -print-model
    url: https://github.com/sat-group/open-wbo
    auto: true
  rc2:
    command: [rc2.py, -vv, "{instance}"]
    aliases: [rc2]
    dialect: "2022"
    model_flag: -vv
    url: https://github.com/pysathq/pysat
  sat4j:
    command:
      - java
      - -cp
      - /usr/share/java/org.ow2.sat4j.maxsat.jar:/usr/share/java/org.ow2.sat4j.pb.jar:/usr/share/java/org.ow2.sat4j.core.jar:/usr/share/java/commons-cli.jar
      - org.sat4j.maxsat.GenericOptLauncher
      - "{instance}"
    requires: [/usr/share/java/org.ow2.sat4j.maxsat.jar, /usr/share/java/commons-cli.jar] # Debian's places
    dialect: legacy
    url: https://www.sat4j.org
  toulbar2:
    command: [toulbar2, -s, "{instance}"]
    dialect: legacy
    output: toulbar2
    model_flag: -s
    url: https://github.com/toulbar2/toulbar2
  z3:
    command: [z3, -wcnf, -model, "{instance}"]
    dialect: legacy
    output: z3
    model_flag: -model
    url: https://github.com/Z3Prover/z3

  aperture:
    # It skips a p line, and would take the hard clauses of the legacy dialect for soft ones.
    command: [aperture, "{instance}"]
    aliases: [aperture_static]
    dialect: "2022"
    url: https://github.com/YamSln/Aperture
  cashwmaxsat:
    command: [cashwmaxsat, -m, -bm, -v0, -no-bin, "{instance}"]
    if_known: [-no-par] # as for uwrmaxsat, on which it is built
    aliases: [cashwmaxsat-disjcad, cashwmaxsat-disjcom, cashwmaxsatcoreplus, cashwmaxsatplus]
    dialect: "2022"
    url: https://maxsat-evaluations.github.io
  loandra:
    command: [loandra, -print-model, "{instance}"]
    aliases: [loandra_static]
    dialect: "2022"
    model_flag: -print-model
    url: https://github.com/jezberg/loandra
  maxcdcl:
    # It takes no weights, which lzend's own instances do not have; wmaxcdcl does.
    command: [maxcdcl_static, "{instance}"]
    aliases: [maxcdcl]
    dialect: "2022"
    url: https://maxsat-evaluations.github.io
  maxhs:
    command: [maxhs, -printSoln, -printBstSoln, "{instance}"]
    dialect: legacy
    model_flag: -printSoln
    url: https://github.com/fbacchus/MaxHS
  nuwls-c:
    command: [nuwls-c_static, "{instance}"]
    aliases: [nuwls-c, NuWLS-c_static]
    dialect: "2022"
    url: https://github.com/shaowei-cai-group/NuWLS-c
  pacose:
    command: [Pacose, "{instance}"]
    aliases: [pacose]
    dialect: "2022"
    url: https://github.com/tobipaxe/PacoseMaxSATSolver
  uwrmaxsat:
    # A build with SCIP runs that in a second thread unless it gets -no-par, which other builds refuse.
    command: [uwrmaxsat, -m, -bm, -v0, "{instance}"]
    if_known: [-no-par]
    dialect: "2022"
    url: https://github.com/marekpiotrow/UWrMaxSat
  wmaxcdcl:
    command: [wmaxcdcl_static, "{instance}"]
    aliases: [wmaxcdcl]
    dialect: "2022"
    url: https://github.com/jordicollcaballero/WMaxCDCL_Paper
