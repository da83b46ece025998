# A script for CPack, which counts each link to libqzllvm as another copy of it. This corrects a .deb's Installed-Size.

set(packages ${CPACK_PACKAGE_FILES})
list(FILTER packages INCLUDE REGEX "\\.deb$")
foreach(package IN LISTS packages)
    set(folder "${package}.control")
    file(MAKE_DIRECTORY "${folder}")
    execute_process(COMMAND du --summarize --apparent-size --block-size=1K "${CPACK_TEMPORARY_DIRECTORY}/usr"
                    OUTPUT_VARIABLE usage COMMAND_ERROR_IS_FATAL ANY)
    string(REGEX MATCH "^[0-9]+" kibibytes "${usage}")

    execute_process(COMMAND dpkg-deb --control "${package}" "${folder}/files" COMMAND_ERROR_IS_FATAL ANY)
    file(READ "${folder}/files/control" control)
    string(REGEX REPLACE "Installed-Size: [0-9]+" "Installed-Size: ${kibibytes}" control "${control}")
    file(WRITE "${folder}/files/control" "${control}")
    execute_process(COMMAND tar --owner=0 --group=0 -C files -czf control.tar.gz .
                    WORKING_DIRECTORY "${folder}" COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND ar rD "${package}" control.tar.gz WORKING_DIRECTORY "${folder}" COMMAND_ERROR_IS_FATAL ANY)
endforeach()
