# The tests, found by their places and names. docs/testing.md describes each kind.

include(../cmake/UnitTests.cmake)
qz_find_dependency_library(cmocka cmocka.h libcmocka-dev cmocka)
find_program(PYTHON python3)
if(NOT PYTHON)
    qz_missing_dependency(python3 python3)
endif()
# A version manager's wrapper would take longer to start than most tests take to run.
execute_process(COMMAND "${PYTHON}" -c "import sys; print(sys.executable, end='')" OUTPUT_VARIABLE PYTHON)

# The sanitizers' own status would be 1, which is also that of a compile error.
set(environment
    "QZLLVM=${PROJECT_BINARY_DIR}/qzllvm" "QZLLVM_BUILD=${PROJECT_BINARY_DIR}" "LLVM_TOOLS=${LLVM_TOOLS_DIR}"
    "QZLLVM_SOURCE=${PROJECT_SOURCE_DIR}"
    "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache" "XDG_STATE_HOME=${CMAKE_CURRENT_BINARY_DIR}/state"
    "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}" "PYTHONPYCACHEPREFIX=${CMAKE_CURRENT_BINARY_DIR}/python"
    LC_ALL= LC_MESSAGES= LANG=C.UTF-8
    ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
    TSAN_OPTIONS=exitcode=99:allocator_may_return_null=1)
if(QZLLVM_SANITIZE OR QZLLVM_SANITIZE_THREADS OR QZLLVM_FUZZ)
    list(APPEND environment QZLLVM_SANITIZED=1)
endif()

if(CMAKE_CROSSCOMPILING)
    list(APPEND environment "QZLLVM_EMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}" "PATH=${CMAKE_SYSROOT}/tools:$ENV{PATH}")
endif()

# The others need a debugger, a terminal, caps on memory or an install, or start programs by themselves.
set(emulated_commands "c_conventions|c_libraries|c_linking|core_passes|heap|library_host|parts|runtime_table|unix")
set(emulated_tests "^(unit|embed|lang|examples|docs)/|^cli/(${emulated_commands})$")

# The arguments after the name are the command.
function(add_project_test name)
    if(CMAKE_CROSSCOMPILING AND NOT name MATCHES "${emulated_tests}")
        return()
    endif()
    add_test(NAME "${name}" COMMAND ${ARGN})
    set_tests_properties("${name}" PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600 SKIP_RETURN_CODE 77)
endfunction()

# Runs the body, a function of the test's name and file, for each file FOLDER/NAME_test.EXTENSION.
function(for_each_test folder extension body)
    file(GLOB files CONFIGURE_DEPENDS ${folder}/*_test.${extension})
    foreach(file IN LISTS files)
        string(REGEX REPLACE ".*/(.*)_test\\.${extension}$" "\\1" name "${file}")
        cmake_language(CALL ${body} ${folder} ${name} "${file}")
    endforeach()
endfunction()

function(add_unit_test folder name file)
    add_unit_test_executable(${name}_test "${file}")
    add_project_test(${folder}/${name} ${name}_test)
endfunction()

function(add_embedding_test folder name file)
    add_executable(${folder}_${name}_test "${file}")
    target_link_libraries(${folder}_${name}_test PRIVATE qzllvm::qzllvm qzllvm::cmocka Threads::Threads m qz_instrumentation)
    add_dependencies(embed_tests ${folder}_${name}_test)
    add_project_test(${folder}/${name} ${folder}_${name}_test)
    if(NOT name STREQUAL "growth") # It measures memory, of which stress takes more.
        list(APPEND environment QZ_GC_STRESS=1)
        add_project_test(${folder}/stress/${name} ${folder}_${name}_test)
    endif()
endfunction()

function(add_python_test folder name file)
    add_project_test(${folder}/${name} "${PYTHON}" "${file}")
endfunction()

# One test for each program, folder of programs or page that the patterns match.
function(add_program_tests)
    list(TRANSFORM ARGN PREPEND "${PROJECT_SOURCE_DIR}/")
    file(GLOB entries CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" ${ARGN})
    list(FILTER entries EXCLUDE REGEX "/(lib|data)$|^examples/embed$")
    foreach(entry IN LISTS entries)
        set(path "${PROJECT_SOURCE_DIR}/${entry}")
        string(TOLOWER "${entry}" lower)
        if(lower MATCHES "\\.md$")
            file(STRINGS "${path}" is_test REGEX "^ *```(quetzal|quoi|qalo|boomerang|ql|bmg)")
            set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${path}")
        elseif(IS_DIRECTORY "${path}" OR lower MATCHES "\\.(quetzal|quoi|ql|bmg)$")
            set(is_test TRUE)
        else()
            set(is_test FALSE)
        endif()
        if(is_test)
            string(REGEX REPLACE "^tests/" "" name "${entry}")
            string(REGEX REPLACE "^README" "docs/README" name "${name}")
            add_project_test("${name}" "${PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/run.py" "${PROJECT_BINARY_DIR}/qzllvm"
                             "${path}")
        endif()
    endforeach()
endfunction()

for_each_test(unit c add_unit_test)
add_custom_target(embed_tests)
for_each_test(embed c add_embedding_test)
foreach(folder IN ITEMS cli editors harness install random)
    for_each_test(${folder} py add_python_test)
endforeach()
add_program_tests(tests/lang/*/* examples/* README.md docs/*.md)

add_executable(write_examples catalogue/write_examples.c)
target_link_libraries(write_examples PRIVATE qz_base)
list(APPEND environment "WRITE_EXAMPLES=${CMAKE_CURRENT_BINARY_DIR}/write_examples")
for_each_test(catalogue py add_python_test)

add_project_test(bench/cliffs "${PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/bench/cliffs.py" "${PROJECT_BINARY_DIR}/qzllvm"
                 --check)
add_subdirectory(bench/embed)

file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/*_fuzz.c)
if(QZLLVM_FUZZ)
    foreach(source IN LISTS fuzzers)
        get_filename_component(target "${source}" NAME_WE)
        add_executable(${target} "${source}")
        target_link_libraries(${target} PRIVATE qz_driver)
        target_link_options(${target} PRIVATE -fsanitize=fuzzer)
    endforeach()
    qz_glob_sources(server_sources src/cli/lsp)
    qz_glob_sources(assist_sources src/cli/assist)
    list(FILTER server_sources EXCLUDE REGEX "/command\\.c$")
    target_sources(lsp_fuzz PRIVATE ${server_sources} ${assist_sources})
    target_link_libraries(lsp_fuzz PRIVATE qzllvm::jansson)
else() # So that the compiler and clang-tidy still check them.
    add_library(fuzzers OBJECT ${fuzzers})
    target_link_libraries(fuzzers PRIVATE qz_base qzllvm::jansson)
endif()
