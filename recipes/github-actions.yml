name: bitlint
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
  security-events: write
  # The upload needs this in a private repository.
  actions: read
# Set both here. A pull request from a fork gets no repository variables or secrets.
env:
  BITLINT_REPOSITORY: "" # bitlint's git URL
  BITLINT_COMMIT: "" # the hash of the commit to install
jobs:
  bitlint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version: stable
      # With -trimpath every job builds the same binary, which the cache needs.
      - name: Install bitlint
        run: |
          git clone --quiet "${BITLINT_REPOSITORY:?}" "$RUNNER_TEMP/bitlint"
          git -C "$RUNNER_TEMP/bitlint" checkout --quiet --detach "${BITLINT_COMMIT:?}"
          go install -C "$RUNNER_TEMP/bitlint" -trimpath ./cmd/bitlint
      # A key is saved only once, so each commit has its own and starts from the latest.
      - uses: actions/cache@v4
        with:
          path: ~/.cache/bitlint
          key: bitlint-${{ runner.os }}-${{ env.BITLINT_COMMIT }}-${{ github.sha }}
          restore-keys: bitlint-${{ runner.os }}-${{ env.BITLINT_COMMIT }}-
      # Code scanning shows the findings. Code that could not be analysed still fails the job.
      - name: Run bitlint
        id: bitlint
        run: BITLINT_CACHE=~/.cache/bitlint bitlint -format=sarif -fail-on=never ./... > "$RUNNER_TEMP/bitlint.sarif"
      # Such a job has findings too, and its report says what was left out.
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() && steps.bitlint.outcome != 'skipped' }}
        with:
          sarif_file: ${{ runner.temp }}/bitlint.sarif
          category: bitlint
