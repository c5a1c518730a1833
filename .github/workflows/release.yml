name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
defaults:
  run:
    shell: bash
jobs:
  version:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - if: github.ref_type == 'tag'
        run: bash scripts/check_tag.sh "$GITHUB_REF_NAME"
  build:
    needs: version
    strategy:
      fail-fast: false
      matrix:
        include:
          # An old C library, so that the binary runs on old systems and in the ODK container.
          - { runner: ubuntu-24.04, container: "quay.io/pypa/manylinux_2_28_x86_64" }
          - { runner: ubuntu-24.04-arm, container: "quay.io/pypa/manylinux_2_28_aarch64" }
          - { runner: macos-15 }
          - { runner: macos-15-intel }
          - { runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
      - if: matrix.container
        run: echo /opt/python/cp312-cp312/bin >>"$GITHUB_PATH"
      - if: ${{ !matrix.container }}
        uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python3 -m pip install "maturin>=1.9,<2"
      - run: bash scripts/wheel.sh && bash scripts/dist.sh
      - run: python3 -m pip install target/wheels/*.whl && python3 -m dismatch check ontologies/head-injury.omn
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: |
            target/wheels/*.whl
            target/dist/*.tar.gz
  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      # scripts/build_backend.py finds the wheels by this list.
      - run: mkdir files && mv wheels/*.whl dist/*.tar.gz files && cd files && sha256sum -- *.whl *.tar.gz >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft files/*
        env:
          GH_TOKEN: ${{ github.token }}
