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

# Nor does it take on those of the parent's settings that would break it.
add_compile_options($<$<CONFIG:>:-O2>)
set(CMAKE_C_VISIBILITY_PRESET default)
set(CMAKE_UNITY_BUILD OFF)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)

# project() gives its version to a parent that has none.
get_directory_property(parents_version DIRECTORY "${CMAKE_SOURCE_DIR}" DEFINITION PROJECT_VERSION)
if(NOT parents_version)
    foreach(part IN ITEMS "" _MAJOR _MINOR _PATCH _TWEAK)
        unset(CMAKE_PROJECT_VERSION${part} CACHE)
    endforeach()
endif()
