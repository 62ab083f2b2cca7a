version: v2.15.0
plugins:
  - module: github.com/bitlint/bitlint
    import: github.com/bitlint/bitlint/golangci
    # Your clone of bitlint.
    path: ../bitlint
