# Make a .deb and a tarball in build/packages
need dpkg-dev file
build_targets lapse LapsePlugin_All
rm -rf "$build/packages"
(umask 022 && cpack --config "$build/CPackConfig.cmake" >/dev/null)
rm -rf "$build/packages/_CPack_Packages"
ls "$build"/packages/lapse*
