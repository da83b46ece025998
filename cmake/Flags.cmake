# Compiler and linker flags for the whole project.

# Assertions stay on in every build type.
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_C_FLAGS_RELWITHDEBINFO "-O2 -g")
set(CMAKE_C_FLAGS_MINSIZEREL "-Os")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)

add_compile_definitions(_GNU_SOURCE QZLLVM_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wconversion -ffp-contract=off)
add_compile_options(-fPIC -fno-semantic-interposition -ffunction-sections -fdata-sections)
# The JIT's cache tells one build of the compiler from another by the build id.
add_link_options(LINKER:--gc-sections LINKER:--as-needed LINKER:--build-id=sha1)

# Another compiler, or a parent project's -W flags, may give new warnings, which should not stop a user's build.
set(is_checked_compiler OFF)
if(PROJECT_IS_TOP_LEVEL AND "${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}" MATCHES "^(GNU 12|Clang 22)\\.")
    set(is_checked_compiler ON)
endif()
option(QZLLVM_WERROR "Treat warnings as errors" ${is_checked_compiler})
if(QZLLVM_WERROR)
    add_compile_options(-Werror)
elseif(NOT PROJECT_IS_TOP_LEVEL)
    add_compile_options(-w) # Unlike -Wno-error, it also overrides a parent's -Werror=NAME and -pedantic-errors.
endif()

option(QZLLVM_SANITIZE_THREADS "Build with ThreadSanitizer, for the embedding tests; needs clang" OFF)

# Linked by everything but the runtime archive, which must stay linkable by a plain `cc`.
add_library(qz_instrumentation INTERFACE)
if(QZLLVM_SANITIZE OR QZLLVM_FUZZ)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    # Detecting use after return moves locals off the stack, where the collector would not find them.
    target_compile_options(qz_instrumentation INTERFACE ${sanitizers} -g1 -fno-omit-frame-pointer
        $<IF:$<C_COMPILER_ID:GNU>,--param=asan-use-after-return=0,-fsanitize-address-use-after-return=never>)
    target_link_options(qz_instrumentation INTERFACE ${sanitizers})
elseif(QZLLVM_SANITIZE_THREADS)
    # Its list of calls would not survive the runtime's jumps and changes of stack, so a report names only the accesses.
    target_compile_options(qz_instrumentation INTERFACE -fsanitize=thread -g1 -fno-sanitize-thread-func-entry-exit)
    target_link_options(qz_instrumentation INTERFACE -fsanitize=thread)
elseif(NOT CMAKE_EXE_LINKER_FLAGS MATCHES "mold") # mold 1 would strip the symbols too.
    # LLVM's archives bring debug information of their own, which slows the link and which valgrind cannot read.
    add_link_options($<$<CONFIG:Release>:LINKER:--strip-debug>)
endif()
if(QZLLVM_FUZZ)
    if(NOT CMAKE_C_COMPILER_ID STREQUAL "Clang")
        message(FATAL_ERROR "libFuzzer comes with clang: configure a new folder with -DCMAKE_C_COMPILER=clang-22")
    endif()
    target_compile_options(qz_instrumentation INTERFACE -fsanitize=fuzzer-no-link)
endif()
