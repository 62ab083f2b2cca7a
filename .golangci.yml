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
    # The order of docs/architecture.md. A layer is denied the whole module, and allowed itself and those before it.
    depguard:
      rules:
        domain:
          files: ["**/lattice/*.go", "**/transfer/*.go"]
          list-mode: lax
          allow: [github.com/bitlint/bitlint/lattice, github.com/bitlint/bitlint/transfer]
          deny: &later
            - pkg: github.com/bitlint/bitlint
              desc: a folder imports only those before it in docs/architecture.md
        files:
          files: ["**/internal/files/**"]
          list-mode: lax
          deny: *later
          allow:
            - github.com/bitlint/bitlint/lattice
            - github.com/bitlint/bitlint/transfer
            - github.com/bitlint/bitlint/internal/files
        skeleton:
          files: ["**/internal/skeleton/**"]
          list-mode: lax
          deny: *later
          allow:
            - github.com/bitlint/bitlint/lattice
            - github.com/bitlint/bitlint/transfer
            - github.com/bitlint/bitlint/internal/files
            - github.com/bitlint/bitlint/internal/skeleton
        facts:
          files: ["**/internal/facts/**"]
          list-mode: lax
          deny: *later
          allow:
            - github.com/bitlint/bitlint/lattice
            - github.com/bitlint/bitlint/transfer
            - github.com/bitlint/bitlint/internal/files
            - github.com/bitlint/bitlint/internal/skeleton
            - github.com/bitlint/bitlint/internal/facts
        input:
          files: ["**/internal/input/**"]
          list-mode: lax
          deny: *later
          allow:
            - github.com/bitlint/bitlint/lattice
            - github.com/bitlint/bitlint/transfer
            - github.com/bitlint/bitlint/internal/files
            - github.com/bitlint/bitlint/internal/skeleton
            - github.com/bitlint/bitlint/internal/facts
            - github.com/bitlint/bitlint/internal/input
        kit:
          files: ["**/internal/kit/**"]
          list-mode: lax
          deny: *later
          allow:
            - github.com/bitlint/bitlint/lattice
            - github.com/bitlint/bitlint/transfer
            - github.com/bitlint/bitlint/internal/files
            - github.com/bitlint/bitlint/internal/skeleton
            - github.com/bitlint/bitlint/internal/facts
            - github.com/bitlint/bitlint/internal/input
            - github.com/bitlint/bitlint/internal/kit
        checks:
          files: ["**/internal/checks/**"]
          list-mode: lax
          deny: *later
          allow:
            - github.com/bitlint/bitlint/lattice
            - github.com/bitlint/bitlint/transfer
            - github.com/bitlint/bitlint/internal/files
            - github.com/bitlint/bitlint/internal/skeleton
            - github.com/bitlint/bitlint/internal/facts
            - github.com/bitlint/bitlint/internal/input
            - github.com/bitlint/bitlint/internal/kit
            - github.com/bitlint/bitlint/internal/checks
        lint:
          files: ["**/internal/lint/**"]
          list-mode: lax
          deny: *later
          allow:
            - github.com/bitlint/bitlint/lattice
            - github.com/bitlint/bitlint/transfer
            - github.com/bitlint/bitlint/internal/files
            - github.com/bitlint/bitlint/internal/skeleton
            - github.com/bitlint/bitlint/internal/facts
            - github.com/bitlint/bitlint/internal/input
            - github.com/bitlint/bitlint/internal/kit
            - github.com/bitlint/bitlint/internal/checks
            - github.com/bitlint/bitlint/internal/lint
        output:
          files: ["**/internal/output/**"]
          list-mode: lax
          deny: *later
          allow:
            - github.com/bitlint/bitlint/lattice
            - github.com/bitlint/bitlint/transfer
            - github.com/bitlint/bitlint/internal/files
            - github.com/bitlint/bitlint/internal/skeleton
            - github.com/bitlint/bitlint/internal/facts
            - github.com/bitlint/bitlint/internal/input
            - github.com/bitlint/bitlint/internal/kit
            - github.com/bitlint/bitlint/internal/checks
            - github.com/bitlint/bitlint/internal/lint
            - github.com/bitlint/bitlint/internal/output
        driver:
          files: ["**/internal/driver/**"]
          list-mode: lax
          deny: *later
          allow:
            - github.com/bitlint/bitlint/lattice
            - github.com/bitlint/bitlint/transfer
            - github.com/bitlint/bitlint/internal/files
            - github.com/bitlint/bitlint/internal/skeleton
            - github.com/bitlint/bitlint/internal/facts
            - github.com/bitlint/bitlint/internal/input
            - github.com/bitlint/bitlint/internal/kit
            - github.com/bitlint/bitlint/internal/checks
            - github.com/bitlint/bitlint/internal/lint
            - github.com/bitlint/bitlint/internal/output
            - github.com/bitlint/bitlint/internal/driver
        check:
          files: ["**/internal/checks/*/*.go"]
          deny:
            - pkg: github.com/bitlint/bitlint/internal/checks
              desc: a check sees no other check
