# Builds the plugins for macOS and Windows and puts them through the usual validators.
name: Plugins

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  PLUGINVAL: https://github.com/Tracktion/pluginval/releases/download/v1.0.3

jobs:
  validate:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: macos-14
            formats: VST3;AU;Standalone
            triplet: arm64-osx
            archive: pluginval_macOS.zip
            pluginval: pluginval.app/Contents/MacOS/pluginval
          - os: windows-2022
            formats: VST3;Standalone
            triplet: x64-windows-static-md
            archive: pluginval_Windows.zip
            pluginval: ./pluginval.exe
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4

      - name: Build the libraries for audio files
        run: |
          triplet=${{ matrix.triplet }}
          git clone --depth 1 https://github.com/microsoft/vcpkg.git "$RUNNER_TEMP/vcpkg"
          cd "$RUNNER_TEMP/vcpkg"
          ./bootstrap-vcpkg.sh -disableMetrics
          ./vcpkg install --triplet "$triplet" pkgconf libsndfile libflac mpg123 soxr taglib
          prefix=$RUNNER_TEMP/vcpkg/installed/$triplet
          echo "CMAKE_PREFIX_PATH=$prefix" >>"$GITHUB_ENV"
          echo "PKG_CONFIG=$prefix/tools/pkgconf/pkgconf --static" >>"$GITHUB_ENV"

      - name: Build
        run: |
          cmake -S . -B build -DCMAKE_BUILD_TYPE=Release -DLAPSE_PLUGIN_FORMATS='${{ matrix.formats }}' \
            -DLAPSE_BUILD_CLI=OFF -DLAPSE_BUILD_TESTS=OFF -DLAPSE_BUILD_BENCHMARKS=OFF \
            -DLAPSE_WARNINGS_AS_ERRORS=OFF -DCMAKE_POLICY_VERSION_MINIMUM=3.5
          cmake --build build --config Release --parallel 3 --target LapsePlugin_All

      - name: Fetch pluginval
        run: |
          curl --fail --location --remote-name "$PLUGINVAL/${{ matrix.archive }}"
          unzip -q ${{ matrix.archive }}

      - name: Validate the VST3
        run: ${{ matrix.pluginval }} --strictness-level 10 --validate build/plugins/Lapse.vst3

      - name: Validate the Audio Unit
        if: runner.os == 'macOS'
        run: |
          components=~/Library/Audio/Plug-Ins/Components
          mkdir -p "$components"
          cp -R build/plugins/Lapse.component "$components"
          codesign --force --sign - "$components/Lapse.component"
          # Makes the system look for new Audio Units.
          killall -9 AudioComponentRegistrar || true
          auval -strict -v aufx Lap1 Laps
          ${{ matrix.pluginval }} --strictness-level 10 --validate "$components/Lapse.component"

      - uses: actions/upload-artifact@v4
        with:
          name: Lapse-${{ runner.os }}
          path: build/plugins
