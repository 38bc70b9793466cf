# Debian's source packages, for the verbs that build a library themselves.

sources=$build/sources

# need_sources PACKAGE... unpacks Debian's source packages as $sources/PACKAGE. It keeps lists of its own,
# so the system's are left as they are.
need_sources() {
    need dpkg-dev
    local package apt=$sources/.apt is_updated=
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
        (cd "$apt/download" && apt-get "${options[@]}" source --only-source "$package" >/dev/null && mv ./*/ "$sources/$package")
    done
}
