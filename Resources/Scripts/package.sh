# Make a .deb, and a tarball for any Linux, in build/packages
source "$scripts/ports.bash"
need dpkg-dev file zlib1g-dev
build_targets lapse LapsePlugin_All LapsePedal

# The tarball carries its codecs. Its tree lies beside build/, because ccache then shares most objects.
portable=$build-portable
build_debian_codecs "$portable/codecs"
rm -rf "$portable/licences"
collect_licences "$portable/licences" "${codec_sources[@]}" "${image_sources[@]}"
for package in libfftw3-dev libfaad-dev; do
    cp "/usr/share/doc/$package/copyright" "$portable/licences/${package%-dev}.txt"
done
configure "$portable" -DLAPSE_STATIC_CODECS="$portable/codecs/installed" -DLAPSE_LICENCES="$portable/licences" \
    -DLAPSE_BUILD_BENCHMARKS=OFF "$with_aac"
cmake --build "$portable" --target lapse LapsePlugin_All LapsePedal

rm -f "$build"/packages/lapse*.{deb,tar.gz}
for tree in "$build" "$portable"; do
    (umask 022 && cpack --config "$tree/CPackConfig.cmake" -B "$build/packages" >/dev/null)
done
rm -rf "$build/packages/_CPack_Packages"
ls "$build"/packages/lapse*.{deb,tar.gz}
