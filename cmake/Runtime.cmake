# The runtime is a layer of qzllvm, for the JIT, and also an archive that built programs link.

if(NOT utf8proc_ARCHIVE)
    missing_dependency(libutf8proc.a libutf8proc-dev)
endif()

set(runtime_dependencies Deps::utf8proc Deps::xxhash Threads::Threads m ${CMAKE_DL_LIBS})
add_layer(runtime runtime ${runtime_dependencies})
target_compile_options(runtime PRIVATE -O2)

set(plain_runtime runtime)
if(QZLLVM_SANITIZE OR QZLLVM_SANITIZE_THREADS OR QZLLVM_FUZZ)
    set(plain_runtime plain_runtime)
    add_layer(plain_runtime runtime)
    set_target_properties(plain_runtime PROPERTIES LINK_LIBRARIES "${runtime_dependencies}")
    target_compile_options(plain_runtime PRIVATE -O2)
endif()

# The driver finds it relative to its own executable, here and in an installed copy.
set(RUNTIME_ARCHIVE "${PROJECT_BINARY_DIR}/lib/qzllvm/libqzrt.a")
add_custom_command(
    OUTPUT "${RUNTIME_ARCHIVE}"
    COMMAND "${CMAKE_COMMAND}" "-DAR=${CMAKE_AR}" "-DSTRIP=${CMAKE_STRIP}" "-DOUTPUT=${RUNTIME_ARCHIVE}"
            "-DINPUTS=$<TARGET_FILE:${plain_runtime}>;${utf8proc_ARCHIVE}"
            -P "${CMAKE_CURRENT_LIST_DIR}/MergeArchives.cmake"
    DEPENDS ${plain_runtime} "${utf8proc_ARCHIVE}" "${CMAKE_CURRENT_LIST_DIR}/MergeArchives.cmake"
    COMMENT "Merging the runtime with utf8proc"
    VERBATIM)
add_custom_target(runtime_archive ALL DEPENDS "${RUNTIME_ARCHIVE}")
