# qzllvm_add(NAME SOURCE [STATIC | SHARED] [OPTIONS WORD...] [DEPENDS FILE_OR_TARGET...])
#
# Builds a source file into the executable NAME, or into a library with the header NAME.h, in the current binary folder,
# and makes NAME an imported target for it. It is built again when the source, an import or the compiler changes.

cmake_policy(PUSH)
if(POLICY CMP0116)
    cmake_policy(SET CMP0116 NEW) # CMake itself then fits the depfile's paths to the generator.
endif()

function(qzllvm_add name source)
    if(CMAKE_VERSION VERSION_LESS 3.20)
        message(FATAL_ERROR "qzllvm_add needs CMake 3.20 or later")
    endif()
    cmake_parse_arguments(PARSE_ARGV 2 given "STATIC;SHARED" "" "OPTIONS;DEPENDS")
    if(DEFINED given_UNPARSED_ARGUMENTS OR (given_STATIC AND given_SHARED))
        message(FATAL_ERROR "usage: qzllvm_add(NAME SOURCE [STATIC | SHARED] [OPTIONS ...] [DEPENDS ...])")
    endif()
    if(NOT TARGET qzllvm::compiler) # A function is seen everywhere, but find_package's targets only in its folder.
        include("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/qzllvmTargets.cmake")
    endif()
    get_filename_component(source "${source}" ABSOLUTE)
    set(folder "${CMAKE_CURRENT_BINARY_DIR}")

    set(header "")
    if(given_STATIC)
        set(kind lib)
        set(output "${folder}/lib${name}.a")
        add_library(${name} STATIC IMPORTED GLOBAL)
        target_link_libraries(${name} INTERFACE m)
    elseif(given_SHARED)
        set(kind shared)
        set(output "${folder}/lib${name}.so")
        add_library(${name} SHARED IMPORTED GLOBAL)
        set_target_properties(${name} PROPERTIES IMPORTED_NO_SONAME ON)
    else()
        set(kind exe)
        set(output "${folder}/${name}")
        add_executable(${name} IMPORTED GLOBAL)
    endif()
    set_target_properties(${name} PROPERTIES IMPORTED_LOCATION "${output}")
    if(given_STATIC OR given_SHARED)
        set(header "${folder}/${name}.h")
        target_include_directories(${name} INTERFACE "${folder}")
    endif()

    add_custom_command(OUTPUT "${output}" ${header}
                       COMMAND qzllvm::compiler build "${source}" --emit=${kind} -o "${output}" --depfile "${output}.d"
                               ${given_OPTIONS}
                       DEPENDS "${source}" qzllvm::compiler ${given_DEPENDS}
                       DEPFILE "${output}.d"
                       COMMENT "Building ${name} with qzllvm"
                       COMMAND_EXPAND_LISTS VERBATIM) # An expression among the options may give several words, or none.
    add_custom_target(${name}_build ALL SOURCES "${output}") # DEPENDS would take an executable's path for its target.
    add_dependencies(${name} ${name}_build)
endfunction()

cmake_policy(POP)
