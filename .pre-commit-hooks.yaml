- id: bitlint
  name: bitlint
  description: Finds bit-level bugs in Go code.
  entry: bitlint ./...
  language: golang
  types: [go]
  pass_filenames: false
