# Install the plugins for this user, and the rest under PREFIX (default ~/.local)
if (($# > 1)) || [[ ${1-} == -* ]]; then
    echo "Usage: ./run install [PREFIX]" >&2
    exit 2
fi
prefix=${1:-$HOME/.local}
mkdir -p "$prefix"
prefix=$(cd "$prefix" && pwd)

build_targets lapse LapsePlugin_All
for component in library renderer app; do
    cmake --install "$build" --prefix "$prefix" --component $component >/dev/null
done
echo "Installed the lapse command and the library under $prefix"

# place BUNDLE FOLDER. The old copy is removed, not overwritten, because a running host may have it open.
place() {
    mkdir -p "$2"
    cp -R "$build/plugins/$1" "$2/.$1.$$"
    rm -rf "${2:?}/$1"
    mv "$2/.$1.$$" "$2/$1"
    echo "Installed $2/$1"
}

if [[ $(uname) == Darwin ]]; then
    place Lapse.vst3 "$HOME/Library/Audio/Plug-Ins/VST3"
    place Lapse.lv2 "$HOME/Library/Audio/Plug-Ins/LV2"
    place Lapse.component "$HOME/Library/Audio/Plug-Ins/Components"
    place Lapse.app "$HOME/Applications"
else
    place Lapse.vst3 "$HOME/.vst3"
    place Lapse.lv2 "$HOME/.lv2"
    cmake --build "$build" --target LapsePedal
    place LapsePedal.lv2 "$HOME/.lv2"
    # A desktop's PATH may lack the prefix. The escapes are those of the Desktop Entry Specification.
    program=$(printf %s "$prefix/bin/lapse-app" | sed -e 's/[\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
    {
        grep -v ^Exec= "$root/Resources/Linux/lapse.desktop"
        printf 'Exec="%s" %%f\n' "$program"
    } >"$prefix/share/applications/lapse.desktop"
    echo "Installed $prefix/bin/lapse-app"
fi
[[ :$PATH: == *:"$prefix/bin":* ]] || echo "Add $prefix/bin to your PATH to run lapse by name"
