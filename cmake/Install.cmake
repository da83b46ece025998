# What `cmake --install` puts where, and the packages that CPack makes of it. No installed file names the prefix.

# To leave room for an install to rewrite a file's search path, CMake would pad it with an empty entry, which stands for
# the working folder. So it is final from the start: the folders of any shared libraries in unusual places.
set_target_properties(qzllvm library PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS qzllvm)
# Not under LIBDIR, which differs between systems: the driver looks in ../lib/qzllvm from its own executable.
install(FILES "${RUNTIME_ARCHIVE}" DESTINATION "${CMAKE_INSTALL_BINDIR}/../lib/qzllvm")

configure_file(packaging/qzllvm.1.in qzllvm.1 @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/qzllvm.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES packaging/qzllvm.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME qzllvm)
install(FILES src/codegen/printers.py DESTINATION "${CMAKE_INSTALL_DATADIR}/qzllvm")
install(DIRECTORY editors/vim DESTINATION "${CMAKE_INSTALL_DATADIR}/qzllvm")
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL)
install(DIRECTORY docs examples DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL
        PATTERN *.expect EXCLUDE PATTERN *.stdout EXCLUDE)

# The licences of the libraries that are linked in, where the system keeps them.
string(REGEX MATCH "^[0-9]+" llvm_major "${LLVM_VERSION}")
foreach(package IN ITEMS llvm-${llvm_major}-dev libutf8proc-dev libxxhash-dev libedit-dev libjansson-dev libtinfo6
                         libbsd-dev libmd-dev zlib1g-dev libzstd-dev)
    file(REAL_PATH /usr/share/doc/${package}/copyright licence)
    install(FILES "${licence}" DESTINATION "${CMAKE_INSTALL_DOCDIR}/licences" RENAME ${package} OPTIONAL)
endforeach()

set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES OFF) # gdb finds the JIT code of libqzllvm through symbols that it does not export.
set(CPACK_PACKAGE_CONTACT "The qzllvm project")
set(CPACK_PACKAGE_FILE_NAME "qzllvm-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_DESCRIPTION "Runs programs at once, or builds them into small executables, through LLVM.
Includes libqzllvm, which embeds the four languages in a C program.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # Also has dpkg run ldconfig.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | c-compiler, libc6-dev") # For `qzllvm build`, which links with cc.
include(CPack)
