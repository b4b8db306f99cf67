name: Reports

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6

      - name: Restore the compiled dependencies
        uses: Swatinem/rust-cache@v2
        with:
          cache-on-failure: true

      - name: Compile
        run: cargo build --locked

      # The cache alone, so that a failed build has no PDF of an earlier commit to upload.
      - name: Restore earlier results
        uses: actions/cache/restore@v5
        with:
          path: out/.nullcline
          key: reports-${{ github.sha }}
          restore-keys: reports-

      # This also writes the verdicts to the job's summary, and fails if one differs from its `expect`.
      - name: Build the reports
        id: build
        run: cargo run --locked -- build reports/

      - name: Save the results
        if: ${{ !cancelled() && steps.build.outcome != 'skipped' }}
        uses: actions/cache/save@v5
        with:
          path: out/.nullcline
          key: reports-${{ github.sha }}

      - name: Upload the PDFs, whatever the verdicts
        if: ${{ !cancelled() && steps.build.outcome != 'skipped' }}
        uses: actions/upload-artifact@v7
        with:
          name: reports
          path: out

      - name: Test
        if: ${{ !cancelled() && steps.build.outcome != 'skipped' }}
        run: cargo test --locked
