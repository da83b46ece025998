# A layer is a static library of all the sources under one folder, so a new file needs no change to the build.

function(qz_glob_sources result folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${folder}/*.[cS]")
    set(${result} ${sources} PARENT_SCOPE)
endfunction()

function(qz_add_layer name folder)
    qz_glob_sources(sources ${folder})
    add_library(${name} STATIC ${sources})
    target_include_directories(${name} PUBLIC "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/src"
                                              "${PROJECT_SOURCE_DIR}/include")
    target_link_libraries(${name} PUBLIC ${ARGN} qz_instrumentation)
    set_target_properties(${name} PROPERTIES ARCHIVE_OUTPUT_DIRECTORY layers OPTIMIZE_DEPENDENCIES ON)
endfunction()
