version: "2"
linters:
  enable:
    - bitlint
  settings:
    custom:
      bitlint:
        type: module
        description: Finds bit-level bugs.
        settings:
          # Names, default, all, and -name to take one away. Optional.
          checks: [default]
