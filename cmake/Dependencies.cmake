# Finds the libraries other than LLVM, as targets named qzllvm::NAME.

function(qz_missing_dependency what package)
    message(FATAL_ERROR "${what} was not found. On Debian or Ubuntu, run `./dev build`, or:\n"
                        "    sudo apt-get install ${package}\n")
endfunction()

# Adds qzllvm::NAME for `header` and the libraries that follow, the first of which needs the rest when it is static.
function(qz_find_dependency_library name header package)
    find_path(QZ_${name}_INCLUDE_DIR ${header})
    if(NOT QZ_${name}_INCLUDE_DIR)
        qz_missing_dependency(${header} ${package})
    endif()
    add_library(qzllvm::${name} INTERFACE IMPORTED)
    target_include_directories(qzllvm::${name} INTERFACE "${QZ_${name}_INCLUDE_DIR}")

    list(GET ARGN 0 library)
    find_library(QZ_${name}_LIBRARY ${library})
    if(NOT QZ_${name}_LIBRARY)
        qz_missing_dependency(lib${library} ${package})
    endif()
    set(archives)
    foreach(library IN LISTS ARGN)
        find_library(QZ_${library}_ARCHIVE lib${library}.a)
        list(APPEND archives "${QZ_${library}_ARCHIVE}")
    endforeach()
    if(QZLLVM_STATIC AND NOT archives MATCHES "NOTFOUND")
        # A system's archives are seldom position-independent, so libqzllvm takes the shared libraries.
        set(for_shared "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,SHARED_LIBRARY>")
        target_link_libraries(qzllvm::${name} INTERFACE "$<IF:${for_shared},${QZ_${name}_LIBRARY},${archives}>")
    else()
        target_link_libraries(qzllvm::${name} INTERFACE "${QZ_${name}_LIBRARY}")
    endif()
endfunction()

find_package(Threads REQUIRED)
qz_find_dependency_library(utf8proc utf8proc.h libutf8proc-dev utf8proc)
qz_find_dependency_library(xxhash xxhash.h libxxhash-dev xxhash)
qz_find_dependency_library(edit histedit.h libedit-dev edit tinfo bsd md)
qz_find_dependency_library(jansson jansson.h libjansson-dev jansson)
