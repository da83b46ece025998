# libqzllvm, for programs that embed the compiler. It exports the functions of include/qzllvm.h and nothing else, so
# the LLVM inside it cannot clash with a host's own.

set(public_header "${PROJECT_SOURCE_DIR}/include/qzllvm.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${public_header}")
file(READ "${public_header}" declarations)
string(REGEX REPLACE "//[^\n]*" "" declarations "${declarations}")
string(REGEX REPLACE "static inline[^}]*}" "" declarations "${declarations}")
string(REGEX MATCHALL "qz_[a-z0-9_]+\\(" exports "${declarations}")
list(TRANSFORM exports REPLACE "\\($" "")
list(REMOVE_DUPLICATES exports)
set(version_script "${PROJECT_BINARY_DIR}/qzllvm.map")
file(CONFIGURE OUTPUT "${version_script}" CONTENT "{ global: @exports@; local: *; };\n" @ONLY)

add_library(qz_library SHARED $<TARGET_OBJECTS:qz_driver>)
add_library(qzllvm::qzllvm ALIAS qz_library)
target_link_libraries(qz_library PRIVATE qz_front qz_codegen qz_jit)
target_include_directories(qz_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
# It is never unloaded, because LLVM keeps state for the whole process, which it does not free.
target_link_options(qz_library PRIVATE "LINKER:--version-script=${version_script}" LINKER:-z,nodelete)
set_target_properties(qz_library PROPERTIES
    OUTPUT_NAME qzllvm EXPORT_NAME qzllvm LINKER_LANGUAGE C LIBRARY_OUTPUT_DIRECTORY lib
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
    PUBLIC_HEADER "${public_header}" LINK_DEPENDS "${version_script}")
