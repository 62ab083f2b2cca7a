bitlint:
  image: golang:1.26
  variables:
    # Set both here. A fork's pipeline gets none of the project's variables.
    BITLINT_REPOSITORY: "" # bitlint's git URL
    BITLINT_COMMIT: "" # the hash of the commit to install
    # GitLab caches only what lies in the project's folder.
    BITLINT_CACHE: $CI_PROJECT_DIR/.bitlint-cache
  cache:
    key: bitlint
    paths: [.bitlint-cache]
    when: always
  script:
    - source=$(mktemp -d)
    - git clone --quiet "${BITLINT_REPOSITORY:?}" "$source"
    - git -C "$source" checkout --quiet --detach "${BITLINT_COMMIT:?}"
    # With -trimpath every job builds the same binary, which the cache needs.
    - go install -C "$source" -trimpath ./cmd/bitlint
    - bitlint -format=gitlab ./... > gl-code-quality-report.json 2> /dev/null || true
    # This run comes from the cache. It puts the findings and what could not be analysed in the log, and fails the job on them.
    - bitlint ./...
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
