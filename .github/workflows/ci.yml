name: CI

on:
  push:
  pull_request:
  schedule:
    - cron: "17 5 1 * *"

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    env:
      DIP_LAB_CHROMIUM: google-chrome # comes with the runner; Ubuntu's chromium is a snap
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Take the newest libraries, since their updates are what break notebooks
        if: github.event_name == 'schedule'
        run: pipx run uv lock --upgrade
      - run: bash .ci/run
