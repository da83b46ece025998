# What belongs to the whole build is set only when qzllvm is the whole build. Inside another project, through
# add_subdirectory or FetchContent, it changes nothing of the parent's. Targets, functions and cached variables are
# global in CMake, so all of ours start with `qz`, in either case.

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    return()
endif()

# Nor does it take on what the parent chose for its own code. With -ffast-math programs would give wrong answers, and
# with a sanitizer, coverage or LTO in the runtime's archive, a plain `cc` could not link them.
set_directory_properties(PROPERTIES COMPILE_DEFINITIONS "" COMPILE_OPTIONS "" INCLUDE_DIRECTORIES ""
                                    LINK_OPTIONS "" LINK_LIBRARIES "")
add_compile_options($<$<CONFIG:>:-O2>)

# Of the flags in a variable, those stay that a toolchain may need: the processor, the linker, folders and the like.
function(qz_drop_code_flags variable)
    set(flags " ${${variable}} ")
    string(REGEX MATCHALL " -f(use-ld|[a-z]+-prefix-map)=[^ ]+" kept "${flags}")
    string(REGEX REPLACE " (-f[^ ]+|--coverage|-pg|-DNDEBUG)" "" flags "${flags}")
    string(REPLACE " -Ofast" " -O2" flags "${flags}")
    string(REPLACE " -static " " " flags "${flags}") # The compiler loads the libraries that `extern` names.
    string(CONCAT flags "${flags}" ${kept})
    set(${variable} "${flags}" PARENT_SCOPE)
endfunction()

# Most settings have a variant for each build type, which comes before the plain one.
string(TOUPPER "${CMAKE_BUILD_TYPE};${CMAKE_CONFIGURATION_TYPES}" build_types)
list(TRANSFORM build_types PREPEND _)
foreach(type IN ITEMS "" ${build_types})
    foreach(tool IN ITEMS C ASM EXE_LINKER SHARED_LINKER)
        qz_drop_code_flags(CMAKE_${tool}_FLAGS${type})
    endforeach()
    set(CMAKE_INTERPROCEDURAL_OPTIMIZATION${type} OFF)
    set(CMAKE${type}_POSTFIX "")
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY${type} "$<1:${PROJECT_BINARY_DIR}>") # Where the runtime's archive is found from.
endforeach()
set(CMAKE_C_VISIBILITY_PRESET default)
set(CMAKE_UNITY_BUILD OFF)
set(CMAKE_C_CLANG_TIDY "")

# project() gives its version to a parent that has none.
get_directory_property(parents_version DIRECTORY "${CMAKE_SOURCE_DIR}" DEFINITION PROJECT_VERSION)
if(parents_version STREQUAL "")
    foreach(part IN ITEMS "" _MAJOR _MINOR _PATCH _TWEAK)
        unset(CMAKE_PROJECT_VERSION${part} CACHE)
    endforeach()
endif()
