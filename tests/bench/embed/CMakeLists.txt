# The benchmark of calls to and from a host. It needs libluajit-5.1-dev, and is built only when asked for.

find_path(luajit_INCLUDE_DIR luajit.h PATH_SUFFIXES luajit-2.1)
find_library(luajit_LIBRARY luajit-5.1)
if(luajit_INCLUDE_DIR AND luajit_LIBRARY)
    add_executable(embed_bench EXCLUDE_FROM_ALL calls.c)
    target_include_directories(embed_bench SYSTEM PRIVATE "${luajit_INCLUDE_DIR}")
    target_link_libraries(embed_bench PRIVATE qzllvm::qzllvm "${luajit_LIBRARY}")
    set_target_properties(embed_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endif()
