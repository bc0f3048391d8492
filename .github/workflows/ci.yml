name: CI

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 1 * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        # The oldest and the newest. On 3.14, pip compiles `immutables`.
        python: ["3.11", "3.14"]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: .ci/run

  # The lanes emit LLVM, so another Numba could break them.
  oldest:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make test-oldest

  # The paper at full size, from the live data, compared with the reference run.
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make verify
      - name: Check that no network came from the snapshot
        run: jq --slurp --exit-status 'length == 3 and all(.source != "snapshot")' data/networks/*.json
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: replication
          path: |
            figures/
            results/*.csv
            results/report.html
