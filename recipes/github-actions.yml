name: bitlint
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
  security-events: write
jobs:
  bitlint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version: stable
      - name: Install bitlint
        env:
          BITLINT_REPOSITORY: ${{ vars.BITLINT_REPOSITORY }}
        run: |
          git clone --depth=1 "$BITLINT_REPOSITORY" "$RUNNER_TEMP/bitlint"
          go install -C "$RUNNER_TEMP/bitlint" ./cmd/bitlint
      # Status 1 means findings, which code scanning shows. Status 2 fails the job.
      - name: Run bitlint
        run: bitlint -format=sarif ./... > bitlint.sarif || test $? -eq 1
      - uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: bitlint.sarif
          category: bitlint
