# Builds the report on each commit. First set the repository variable NULLCLINE_GIT
# (Settings > Secrets and variables > Actions > Variables) to the Git address that you install nullcline from.
name: Report

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    env:
      NULLCLINE_GIT: ${{ vars.NULLCLINE_GIT }}
    steps:
      - uses: actions/checkout@v4

      - name: Find the revision of nullcline
        id: nullcline
        run: |
          revision=$(git ls-remote "${NULLCLINE_GIT:?set this repository variable}" HEAD)
          echo "revision=${revision:0:40}" >> "$GITHUB_OUTPUT"

      - name: Restore nullcline
        id: program
        uses: actions/cache/restore@v4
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
        uses: actions/cache/save@v4
        with:
          path: ~/.cargo/bin/nullcline
          key: ${{ steps.program.outputs.cache-primary-key }}

      - name: Restore earlier results
        uses: actions/cache/restore@v4
        with:
          path: out
          key: report-${{ github.sha }}
          restore-keys: report-

      # This also writes the verdicts to the job's summary, and fails if one differs from its `expect`.
      - name: Build the report
        id: build
        run: nullcline build .

      - name: Save the results
        if: ${{ !cancelled() && steps.build.outcome != 'skipped' }}
        uses: actions/cache/save@v4
        with:
          path: out
          key: report-${{ github.sha }}

      - name: Upload the PDFs, whatever the verdicts
        if: ${{ !cancelled() && steps.build.outcome != 'skipped' }}
        uses: actions/upload-artifact@v4
        with:
          name: report
          path: out
