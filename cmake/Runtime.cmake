# The runtime is a layer of qzllvm, for the JIT, and also an archive that built programs link.

if(NOT QZ_utf8proc_ARCHIVE)
    qz_missing_dependency(libutf8proc.a libutf8proc-dev)
endif()

set(runtime_dependencies qzllvm::utf8proc qzllvm::xxhash Threads::Threads m ${CMAKE_DL_LIBS})
qz_add_layer(qz_runtime runtime ${runtime_dependencies})
target_compile_options(qz_runtime PRIVATE -O2)

set(plain_runtime qz_runtime)
if(QZLLVM_SANITIZE OR QZLLVM_SANITIZE_THREADS OR QZLLVM_FUZZ)
    set(plain_runtime qz_plain_runtime)
    qz_add_layer(qz_plain_runtime runtime)
    set_target_properties(qz_plain_runtime PROPERTIES LINK_LIBRARIES "${runtime_dependencies}")
    target_compile_options(qz_plain_runtime PRIVATE -O2)
endif()

# The driver finds it relative to its own executable, here and in an installed copy.
set(RUNTIME_ARCHIVE "${PROJECT_BINARY_DIR}/lib/qzllvm/libqzrt.a")
add_custom_command(
    OUTPUT "${RUNTIME_ARCHIVE}"
    COMMAND "${CMAKE_COMMAND}" "-DAR=${CMAKE_AR}" "-DSTRIP=${CMAKE_STRIP}" "-DOUTPUT=${RUNTIME_ARCHIVE}"
            "-DINPUTS=$<TARGET_FILE:${plain_runtime}>;${QZ_utf8proc_ARCHIVE}"
            -P "${CMAKE_CURRENT_LIST_DIR}/MergeArchives.cmake"
    DEPENDS ${plain_runtime} "${QZ_utf8proc_ARCHIVE}" "${CMAKE_CURRENT_LIST_DIR}/MergeArchives.cmake"
    COMMENT "Merging the runtime with utf8proc"
    VERBATIM)
add_custom_target(qz_runtime_archive ALL DEPENDS "${RUNTIME_ARCHIVE}")
