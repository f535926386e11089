version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - exhaustive
    - gocognit
    - gocritic
    - intrange
    - lll
    - misspell
    - nilerr
    - nolintlint
    - revive
    - testifylint
    - thelper
    - unconvert
    - unparam
    - usetesting
  settings:
    # The picture in docs/development.md. Each rule allows only what is below, and its own folder.
    depguard:
      rules:
        base:
          files: ["${base-path}/internal/base/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lzend/lzend/internal/base
          deny:
            - {pkg: "github.com/lzend/lzend", desc: "imports run down the picture in docs/development.md"}
        files:
          files: ["${base-path}/internal/files/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lzend/lzend/internal/base
            - github.com/lzend/lzend/internal/files
          deny:
            - {pkg: "github.com/lzend/lzend", desc: "imports run down the picture in docs/development.md"}
        index:
          files: ["${base-path}/internal/index/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lzend/lzend/internal/base
            - github.com/lzend/lzend/internal/index
          deny:
            - {pkg: "github.com/lzend/lzend", desc: "imports run down the picture in docs/development.md"}
        wcnf:
          files: ["${base-path}/wcnf/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lzend/lzend/internal/base
            - github.com/lzend/lzend/internal/files
          deny:
            - {pkg: "github.com/lzend/lzend", desc: "imports run down the picture in docs/development.md"}
        parsing:
          files: ["${base-path}/parsing/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lzend/lzend/internal/base
            - github.com/lzend/lzend/internal/files
            - github.com/lzend/lzend/internal/index
          deny:
            - {pkg: "github.com/lzend/lzend", desc: "imports run down the picture in docs/development.md"}
        verifier:
          files: ["${base-path}/parsing/verify.go", "!$test"]
          list-mode: lax
          allow:
            - github.com/lzend/lzend/internal/base
            - github.com/lzend/lzend/internal/files
          deny:
            - {pkg: "github.com/lzend/lzend", desc: "a checker imports nothing that it checks"}
        check:
          files: ["${base-path}/internal/check/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lzend/lzend/internal/base
            - github.com/lzend/lzend/internal/files
            - github.com/lzend/lzend/wcnf
          deny:
            - {pkg: "github.com/lzend/lzend", desc: "a checker imports nothing that it checks"}
        program:
          files: ["${base-path}/internal/program/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lzend/lzend/internal/base
            - github.com/lzend/lzend/internal/files
            - github.com/lzend/lzend/internal/program
            - github.com/lzend/lzend/wcnf
          deny:
            - {pkg: "github.com/lzend/lzend", desc: "imports run down the picture in docs/development.md"}
        compact:
          files: ["${base-path}/internal/compact/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lzend/lzend/internal/base
            - github.com/lzend/lzend/internal/files
            - github.com/lzend/lzend/internal/index
            - github.com/lzend/lzend/parsing
            - github.com/lzend/lzend/wcnf
          deny:
            - {pkg: "github.com/lzend/lzend", desc: "imports run down the picture in docs/development.md"}
        input:
          files: ["${base-path}/internal/texts/input/**", "${base-path}/internal/texts/change/**", "${base-path}/toolkit/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/lzend/lzend/internal/base
            - github.com/lzend/lzend/internal/files
            - github.com/lzend/lzend/parsing
          deny:
            - {pkg: "github.com/lzend/lzend", desc: "imports run down the picture in docs/development.md"}
        search:
          files: ["${base-path}/internal/search/**", "!${base-path}/internal/search/portfolio/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: "github.com/lzend/lzend/encode", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/runners", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/decode", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/search/portfolio", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/solving", desc: "imports run down the picture in docs/development.md"}
        stages:
          files: ["${base-path}/encode/**", "${base-path}/runners/**", "${base-path}/decode/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: "github.com/lzend/lzend/encode", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/runners", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/decode", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/search/portfolio", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/solving", desc: "imports run down the picture in docs/development.md"}
        solving:
          files: ["${base-path}/internal/solving/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: "github.com/lzend/lzend/internal/search/portfolio", desc: "imports run down the picture in docs/development.md"}
        below-the-library:
          files: ["${base-path}/internal/search/**", "${base-path}/internal/solving/**", "${base-path}/encode/**", "${base-path}/runners/**", "${base-path}/decode/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: "github.com/lzend/lzend$", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/campaign", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/results", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/texts/families", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/testenv", desc: "imports run down the picture in docs/development.md"}
        library:
          files: ["${base-path}/*.go", "!$test"]
          list-mode: lax
          deny:
            - {pkg: "github.com/lzend/lzend/internal/campaign", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/results", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/texts/families", desc: "imports run down the picture in docs/development.md"}
            - {pkg: "github.com/lzend/lzend/internal/testenv", desc: "imports run down the picture in docs/development.md"}
    lll:
      line-length: 120
      tab-width: 4
    gocognit:
      min-complexity: 30
  exclusions:
    presets:
      - std-error-handling
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
