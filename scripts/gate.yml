# A GitHub Actions workflow. To use it, copy it to .github/workflows/.
name: Performance gate

on: pull_request

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the base revision is built too
      - run: rustup update stable
      - name: Time the pull request against its base
        shell: bash # which sets pipefail, so that tee does not hide the verdict
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: scripts/gate.sh "$BASE" --config gate --format markdown | tee -a "$GITHUB_STEP_SUMMARY"
