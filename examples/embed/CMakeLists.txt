cmake_minimum_required(VERSION 3.16)
project(hosts C)

find_package(qzllvm REQUIRED)

foreach(host IN ITEMS square shop reload)
    add_executable(${host} ${host}.c)
    target_link_libraries(${host} PRIVATE qzllvm::qzllvm)
endforeach()
