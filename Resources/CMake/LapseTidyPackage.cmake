# CPack runs this on the staged files. Its own stripping reaches only targets, not the plugins' bundles.

set(staged "${CPACK_TEMPORARY_INSTALL_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}")
file(GLOB programs "${staged}/bin/*")
file(GLOB_RECURSE plugins "${staged}/*.so")
file(GLOB_RECURSE manuals "${staged}/share/man/*.1")
foreach(binary IN LISTS programs plugins)
    execute_process(COMMAND "${CPACK_LAPSE_STRIP}" --strip-unneeded "${binary}" COMMAND_ERROR_IS_FATAL ANY)
endforeach()
foreach(manual IN LISTS manuals)
    execute_process(COMMAND gzip -9n "${manual}" COMMAND_ERROR_IS_FATAL ANY)
endforeach()
