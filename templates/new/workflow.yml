# Builds the report on each commit. First fill in NULLCLINE_GIT below.
name: Report

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    env:
      # The Git address that you install nullcline from. A pull request from a fork would not see a repository variable.
      NULLCLINE_GIT: ""
    steps:
      - uses: actions/checkout@v6

      - name: Find the revision of nullcline
        id: nullcline
        run: |
          revision=$(git ls-remote "${NULLCLINE_GIT:?write the address in this workflow}" HEAD)
          echo "revision=${revision:0:40}" >> "$GITHUB_OUTPUT"

      - name: Restore nullcline
        id: program
        uses: actions/cache/restore@v5
        with:
          path: ~/.cargo/bin/nullcline
          key: nullcline-${{ runner.os }}-${{ steps.nullcline.outputs.revision }}

      - name: Install nullcline
        if: steps.program.outputs.cache-hit != 'true'
        env:
          REVISION: ${{ steps.nullcline.outputs.revision }}
        run: cargo install --locked --git "$NULLCLINE_GIT" --rev "$REVISION" nullcline

      - name: Save nullcline
        if: steps.program.outputs.cache-hit != 'true'
        uses: actions/cache/save@v5
        with:
          path: ~/.cargo/bin/nullcline
          key: ${{ steps.program.outputs.cache-primary-key }}

      # The cache alone, so that a failed build has no PDF of an earlier commit to upload.
      - name: Restore earlier results
        uses: actions/cache/restore@v5
        with:
          path: out/.nullcline
          key: report-${{ github.sha }}
          restore-keys: report-

      # This also writes the verdicts to the job's summary, and fails if one differs from its `expect`.
      - name: Build the report
        id: build
        run: nullcline build .

      - name: Save the results
        if: ${{ !cancelled() && steps.build.outcome != 'skipped' }}
        uses: actions/cache/save@v5
        with:
          path: out/.nullcline
          key: report-${{ github.sha }}

      - name: Upload the PDFs, whatever the verdicts
        if: ${{ !cancelled() && steps.build.outcome != 'skipped' }}
        uses: actions/upload-artifact@v7
        with:
          name: report
          path: out
