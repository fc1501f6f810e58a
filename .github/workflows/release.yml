name: Release

on:
  push:
    tags: ["v[0-9]*"]

permissions: {}

concurrency: release

jobs:
  check:
    permissions:
      contents: read
    uses: ./.github/workflows/check.yml

  release:
    needs: check
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: write # the release and its files
      packages: write # the images
    env:
      REGISTRY: ghcr.io
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
          check-latest: true
          cache: false
      - run: .ci/release build
      - run: .ci/release publish
        env:
          GH_TOKEN: ${{ github.token }}
