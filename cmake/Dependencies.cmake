# Finds the libraries other than LLVM, as targets named Deps::NAME.

function(missing_dependency what package)
    message(FATAL_ERROR "${what} was not found. On Debian or Ubuntu, run `./dev build`, or:\n"
                        "    sudo apt-get install ${package}\n")
endfunction()

# Adds Deps::NAME for `header` and the libraries that follow, the first of which needs the rest when it is static.
function(find_dependency_library name header package)
    find_path(${name}_INCLUDE_DIR ${header})
    if(NOT ${name}_INCLUDE_DIR)
        missing_dependency(${header} ${package})
    endif()
    add_library(Deps::${name} INTERFACE IMPORTED)
    target_include_directories(Deps::${name} INTERFACE "${${name}_INCLUDE_DIR}")

    list(GET ARGN 0 library)
    find_library(${name}_LIBRARY ${library})
    if(NOT ${name}_LIBRARY)
        missing_dependency(lib${library} ${package})
    endif()
    set(archives)
    foreach(library IN LISTS ARGN)
        find_library(${library}_ARCHIVE lib${library}.a)
        list(APPEND archives "${${library}_ARCHIVE}")
    endforeach()
    if(QZLLVM_STATIC AND NOT archives MATCHES "NOTFOUND")
        # A system's archives are seldom position-independent, so libqzllvm takes the shared libraries.
        set(for_shared "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,SHARED_LIBRARY>")
        target_link_libraries(Deps::${name} INTERFACE "$<IF:${for_shared},${${name}_LIBRARY},${archives}>")
    else()
        target_link_libraries(Deps::${name} INTERFACE "${${name}_LIBRARY}")
    endif()
endfunction()

find_package(Threads REQUIRED)
find_dependency_library(utf8proc utf8proc.h libutf8proc-dev utf8proc)
find_dependency_library(xxhash xxhash.h libxxhash-dev xxhash)
find_dependency_library(edit histedit.h libedit-dev edit tinfo bsd md)
find_dependency_library(jansson jansson.h libjansson-dev jansson)
if(BUILD_TESTING)
    find_dependency_library(cmocka cmocka.h libcmocka-dev cmocka)
endif()
