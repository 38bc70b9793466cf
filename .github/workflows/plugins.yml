# Runs the tests and the usual validators on macOS and Windows, which .ci/run cannot reach.
name: Plugins

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  PLUGINVAL: https://github.com/Tracktion/pluginval/releases/download/v1.0.4

defaults:
  run:
    shell: bash

jobs:
  macos:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-26, macos-26-intel]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7

      # The plain ffmpeg formula has few encoders.
      - name: Install the programs that judge our files
        run: |
          brew install ffmpeg-full flac opus-tools vorbis-tools
          python3 -m pip install --break-system-packages mutagen
          brew link --force --overwrite ffmpeg-full

      - run: ./run test

      - id: install
        if: ${{ !cancelled() }}
        run: ./run install

      - name: auval
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        run: |
          killall -9 AudioComponentRegistrar || true # makes the system look for new Audio Units
          auval -strict -v aufx Lap1 Laps

      - name: pluginval
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        run: |
          curl --fail --location --remote-name "$PLUGINVAL/pluginval_macOS.zip"
          unzip -q pluginval_macOS.zip
          for plugin in ~/Library/Audio/Plug-Ins/{VST3/Lapse.vst3,Components/Lapse.component}; do
            pluginval.app/Contents/MacOS/pluginval --strictness-level 10 --validate "$plugin"
          done

      # An artifact's own zip would lose the permission to execute.
      - run: tar -czf lapse-${{ matrix.runner }}.tar.gz -C build/plugins . -C ../bin lapse

      - uses: actions/upload-artifact@v7
        with:
          name: lapse-${{ matrix.runner }}
          path: lapse-${{ matrix.runner }}.tar.gz

  # What users get is cross-compiled, so that is what Windows is given to run.
  cross-compile:
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 90
    outputs:
      folder: ${{ steps.pack.outputs.folder }}
    steps:
      - uses: actions/checkout@v7

      - run: ./run check-windows

      # The tests find their files by these paths, on the current drive.
      - id: pack
        run: |
          tar -cf tests.tar "$PWD"/build/windows/{bin,plugins} "$PWD/Tests" /usr/share/codec2/raw
          cp build/packages/*.zip .
          echo "folder=$PWD" >>"$GITHUB_OUTPUT"

      - uses: actions/upload-artifact@v7
        with:
          name: lapse-windows
          path: |
            lapse-*.zip
            tests.tar

  windows:
    needs: cross-compile
    runs-on: windows-2025
    timeout-minutes: 60
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: lapse-windows

      - name: Tests
        run: |
          tar -xf tests.tar -C /c
          cd "/c${{ needs.cross-compile.outputs.folder }}/build/windows/bin"
          for tests in test-*.exe; do "./$tests"; done

      - name: pluginval
        if: ${{ !cancelled() }}
        run: |
          curl --fail --location --remote-name "$PLUGINVAL/pluginval_Windows.zip"
          unzip -q pluginval_Windows.zip
          unzip -q lapse-*.zip
          ./pluginval.exe --strictness-level 10 --validate lapse-*/Lapse.vst3
