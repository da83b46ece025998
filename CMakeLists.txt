cmake_minimum_required(VERSION 3.22)
project(qzllvm VERSION 0.1.0 LANGUAGES C ASM
        DESCRIPTION "Optimising compiler and JIT for Quetzal, Quoi, Qalo and Boomerang")

set(QZLLVM_LLVM_VERSION "" CACHE STRING "The major version of LLVM to use; empty for the newest of 22 to 19")
option(QZLLVM_STATIC "Link LLVM and the other dependencies statically where possible, for a quick start" ON)
option(QZLLVM_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(QZLLVM_FUZZ "Build the libFuzzer targets, with the sanitizers; needs clang" OFF)
option(BUILD_TESTING "Build the tests" ON)

include(GNUInstallDirs)
include(cmake/Flags.cmake)
include(cmake/Dependencies.cmake)
include(cmake/LLVM.cmake)
include(cmake/Layers.cmake)

# Each layer is a folder, and names what it may use.
add_layer(base src/base Deps::utf8proc Deps::xxhash)
add_layer(core src/core base m)
add_layer(front src/front core)
add_layer(codegen src/codegen core Deps::llvm)
add_layer(jit src/jit codegen runtime)
add_layer(driver src/driver front codegen jit)
include(cmake/Modules.cmake)
include(cmake/Runtime.cmake)

glob_sources(cli_sources src/cli)
add_executable(qzllvm ${cli_sources})
target_link_libraries(qzllvm PRIVATE driver Deps::edit Deps::jansson)
# A fixed address spares the loader LLVM's relocations at every start.
target_link_options(qzllvm PRIVATE -no-pie)
defer_llvm_start(qzllvm)
target_link_options(qzllvm PRIVATE LINKER:--wrap=main) # src/cli/main.c says why.
include(cmake/Printers.cmake)
# gdb finds JIT code through these, so they must survive stripping.
target_link_options(qzllvm PRIVATE LINKER:--export-dynamic-symbol=__jit_debug_register_code
                                   LINKER:--export-dynamic-symbol=__jit_debug_descriptor)
add_dependencies(qzllvm runtime_archive)

include(cmake/Library.cmake)
include(cmake/Install.cmake)
add_custom_target(product DEPENDS qzllvm library) # What gets installed, without the tests.

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
