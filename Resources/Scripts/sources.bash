# Debian's source packages, for the verbs that build a library themselves.

sources=$build/sources

# need_sources PACKAGE... unpacks Debian's source packages as $sources/PACKAGE. It keeps lists of its own,
# so the system's are left as they are.
need_sources() {
    need dpkg-dev
    local package files uri name hash apt=$sources/.apt is_updated=
    local options=(-qq -o Dir::Etc::sourcelist="$apt/sources.list" -o Dir::Etc::sourceparts=-
                   -o Dir::State::lists="$apt/lists" -o Dir::Cache="$apt" -o APT::Sandbox::User="$(id -un)")
    for package in "$@"; do
        [[ ! -d $sources/$package ]] || continue
        if [[ ! $is_updated ]]; then
            mkdir -p "$apt/lists/partial"
            apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Origin: Debian' \
                "Codename: $(source /etc/os-release && echo "$VERSION_CODENAME")" | sort -u >"$apt/sources.list"
            if [[ ! -s $apt/sources.list ]]; then
                echo "run: apt knows no Debian mirror to take $package from; try apt-get update" >&2
                exit 1
            fi
            apt-get "${options[@]}" update
            is_updated=yes
        fi
        echo "Unpacking the source of $package"
        rm -rf "$apt/download"
        mkdir "$apt/download"
        # Mirrors may lack the authors' signatures. Apt's signed index vouches for the other files.
        files=$(apt-get "${options[@]}" source --only-source --print-uris "$package" | tr -d "'" | grep -v '\.asc ')
        while read -r uri name _ hash; do
            /usr/lib/apt/apt-helper "${options[@]}" download-file "$uri" "$apt/download/$name" "$hash" </dev/null
        done <<<"$files"
        dpkg-source -q --no-check --no-copy -x "$apt"/download/*.dsc "$apt/download/unpacked" >/dev/null
        mv "$apt/download/unpacked" "$sources/$package"
    done
}
