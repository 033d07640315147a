# Copy this to .github/workflows/arbisect.yml, and name your solver in the last step. It expects
# arbisect as a submodule in the folder arbisect.
name: arbisect
on: pull_request
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          submodules: true
      - name: Build arbisect
        run: arbisect/run --version
      - name: Compare with the base
        env:
          ARBISECT: ${{ github.workspace }}/arbisect/run
          BASE: ${{ github.event.pull_request.base.sha }}
        run: arbisect/examples/pull-request/gate.sh "$BASE" --solver-source solver.c
