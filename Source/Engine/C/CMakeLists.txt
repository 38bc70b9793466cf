# The C interface. Its objects go into the static library, and are all that the shared one exports.
add_library(lapse_c OBJECT Boundary.cpp Converter.cpp Streams.cpp)
lapse_own_code(lapse_c)
target_include_directories(lapse_c PRIVATE $<TARGET_PROPERTY:lapse_library,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_definitions(lapse_c PRIVATE LAPSE_VERSION="${PROJECT_VERSION}")
target_sources(lapse_library PRIVATE $<TARGET_OBJECTS:lapse_c>)

add_library(lapse_shared SHARED $<TARGET_OBJECTS:lapse_c>)
add_library(Lapse::Shared ALIAS lapse_shared)
target_link_libraries(lapse_shared PRIVATE lapse_library)
get_filename_component(headerFolder ../include ABSOLUTE)
target_include_directories(lapse_shared INTERFACE "$<BUILD_INTERFACE:${headerFolder}>")
# The prefixes keep MSVC's files apart from the static library's and the command's.
set_target_properties(lapse_shared PROPERTIES
    OUTPUT_NAME lapse PREFIX lib IMPORT_PREFIX lib EXPORT_NAME Shared LINKER_LANGUAGE CXX
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
if(NOT PROJECT_IS_TOP_LEVEL)
    set_target_properties(lapse_shared PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# The linker is told what to export. So the header needs no macro, and FFTW's names and the standard
# library's templates stay inside.
if(WIN32)
    set(header "${headerFolder}/lapse/lapse.h")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
    file(READ "${header}" declarations)
    string(REGEX MATCHALL "lapse_[a-z_]+\\(" functions "${declarations}")
    list(JOIN functions "\n" functions)
    string(REPLACE "(" "" functions "${functions}")
    file(CONFIGURE OUTPUT lapse.def CONTENT "EXPORTS\n${functions}\n")
    target_sources(lapse_shared PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/lapse.def")
elseif(APPLE)
    target_link_options(lapse_shared PRIVATE "LINKER:-exported_symbol,_lapse_*")
else()
    file(CONFIGURE OUTPUT lapse.map CONTENT "{ global: lapse_*; local: *; };\n")
    target_link_options(lapse_shared PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/lapse.map")
endif()
