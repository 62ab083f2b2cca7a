version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - lll
    - misspell
    - unconvert
    - unparam
  exclusions:
    presets:
      - std-error-handling
  settings:
    lll:
      line-length: 140
      tab-width: 4
    # The order of docs/architecture.md: each rule keeps a layer out of the folders before it, tests included.
    depguard:
      rules:
        domain:
          files: ["**/{lattice,transfer}/*.go"]
          deny: [{pkg: github.com/bitlint/bitlint/internal}]
        skeleton:
          files: ["**/internal/files/**"]
          deny: [{pkg: github.com/bitlint/bitlint/internal/skeleton}]
        facts:
          files: ["**/internal/{files,skeleton}/**"]
          deny: [{pkg: github.com/bitlint/bitlint/internal/facts}]
        input:
          files: ["**/internal/{files,skeleton,facts}/**"]
          deny: [{pkg: github.com/bitlint/bitlint/internal/input}]
        kit:
          files: ["**/internal/{files,skeleton,facts,input}/**"]
          deny: [{pkg: github.com/bitlint/bitlint/internal/kit}]
        checks:
          files: ["**/internal/{files,skeleton,facts,input,kit}/**"]
          deny: [{pkg: github.com/bitlint/bitlint/internal/checks}]
        lint:
          files: ["**/internal/{files,skeleton,facts,input,kit,checks}/**"]
          deny: [{pkg: github.com/bitlint/bitlint/internal/lint}]
        output:
          files: ["**/internal/{files,skeleton,facts,input,kit,checks,lint}/**"]
          deny: [{pkg: github.com/bitlint/bitlint/internal/output}]
        driver:
          files: ["**/internal/{files,skeleton,facts,input,kit,checks,lint,output}/**"]
          deny: [{pkg: github.com/bitlint/bitlint/internal/driver}]
        exported:
          files: ["**/{lattice,transfer}/*.go", "**/internal/**"]
          deny: [{pkg: github.com/bitlint/bitlint/analyzer}, {pkg: github.com/bitlint/bitlint/golangci}]
        one-check:
          files: ["**/internal/checks/*/*.go"]
          deny: [{pkg: github.com/bitlint/bitlint/internal/checks, desc: a check sees no other check}]
        only-tests:
          files: ["!$test"]
          deny: [{pkg: github.com/bitlint/bitlint/internal/skeleton/snippet}]
