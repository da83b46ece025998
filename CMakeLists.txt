cmake_minimum_required(VERSION 3.22)
project(qzllvm VERSION 0.1.0 LANGUAGES C ASM
        DESCRIPTION "Optimising compiler and JIT for Quetzal, Quoi, Qalo and Boomerang")

set(QZLLVM_LLVM_VERSION "" CACHE STRING "The major version of LLVM to use; empty for the newest of 22 to 19")
option(QZLLVM_STATIC "Link LLVM and the other dependencies statically where possible, for a quick start" ON)
option(QZLLVM_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(QZLLVM_FUZZ "Build the libFuzzer targets, with the sanitizers; needs clang" OFF)
option(QZLLVM_INSTALL "Have `cmake --install` install qzllvm" ${PROJECT_IS_TOP_LEVEL})

include(cmake/Parent.cmake)
include(cmake/Flags.cmake)
include(cmake/Dependencies.cmake)
include(cmake/LLVM.cmake)
include(cmake/Layers.cmake)

# Each layer is a folder, and names what it may use.
qz_add_layer(qz_base src/base qzllvm::utf8proc qzllvm::xxhash)
qz_add_layer(qz_core src/core qz_base m)
qz_add_layer(qz_front src/front qz_core)
qz_add_layer(qz_codegen src/codegen qz_core qzllvm::llvm)
qz_add_layer(qz_jit src/jit qz_codegen qz_runtime)
qz_add_layer(qz_driver src/driver qz_front qz_codegen qz_jit)
include(cmake/Modules.cmake)
include(cmake/Runtime.cmake)

qz_glob_sources(cli_sources src/cli)
add_executable(qzllvm ${cli_sources})
add_executable(qzllvm::compiler ALIAS qzllvm)
# The runtime's archive is found from here. The expression keeps a generator from adding a folder for the build type.
set_target_properties(qzllvm PROPERTIES EXPORT_NAME compiler RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")
target_link_libraries(qzllvm PRIVATE qz_driver qzllvm::edit qzllvm::jansson)
# A fixed address spares the loader LLVM's relocations at every start. But arm64's linker would then give C's functions
# second addresses, which look like replacements of them (runtime/system/libraries.c).
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
    target_link_options(qzllvm PRIVATE -no-pie)
endif()
qz_defer_llvm_start(qzllvm)
target_link_options(qzllvm PRIVATE LINKER:--wrap=main) # src/cli/main.c says why.
include(cmake/Printers.cmake)
# gdb finds JIT code through these, so they must survive stripping.
target_link_options(qzllvm PRIVATE LINKER:--export-dynamic-symbol=__jit_debug_register_code
                                   LINKER:--export-dynamic-symbol=__jit_debug_descriptor)
add_dependencies(qzllvm qz_runtime_archive)

include(cmake/Library.cmake)
include(packaging/qzllvmAdd.cmake)
if(QZLLVM_INSTALL)
    include(cmake/Install.cmake)
endif()
if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()

if(QZLLVM_INSTALL)
    include(cmake/Packages.cmake)
endif()
add_custom_target(product DEPENDS qzllvm qz_library) # What gets installed, without the tests.
foreach(name IN ITEMS base core front codegen jit driver runtime runtime_archive library)
    add_custom_target(${name} DEPENDS qz_${name})
endforeach()

option(BUILD_TESTING "Build the tests" ON)
if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
