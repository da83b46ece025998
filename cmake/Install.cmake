# What `cmake --install` puts where. No installed file names the prefix.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# To leave room for an install to rewrite a file's search path, CMake would pad it with an empty entry, which stands for
# the working folder. So it is final from the start: the folders of any shared libraries in unusual places.
set_target_properties(qzllvm qz_library PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS qzllvm qz_library EXPORT qzllvm INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
# Not under LIBDIR, which differs between systems: the driver looks in ../lib/qzllvm from its own executable.
install(FILES "${RUNTIME_ARCHIVE}" DESTINATION "${CMAKE_INSTALL_BINDIR}/../lib/qzllvm")

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/qzllvm")
write_basic_package_version_file(qzllvmConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(EXPORT qzllvm NAMESPACE qzllvm:: FILE qzllvmTargets.cmake DESTINATION "${package_folder}")
install(FILES packaging/qzllvmConfig.cmake packaging/qzllvmAdd.cmake "${PROJECT_BINARY_DIR}/qzllvmConfigVersion.cmake"
        DESTINATION "${package_folder}")

file(RELATIVE_PATH headers_from_libraries "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(packaging/qzllvm.pc.in qzllvm.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/qzllvm.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

configure_file(packaging/qzllvm.1.in qzllvm.1 @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/qzllvm.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES packaging/qzllvm.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME qzllvm)
install(FILES src/codegen/debug/printers.py DESTINATION "${CMAKE_INSTALL_DATADIR}/qzllvm")
install(DIRECTORY editors/vim DESTINATION "${CMAKE_INSTALL_DATADIR}/qzllvm")
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL)
# The pages link to the examples, the header and the standard modules, as they lie in the source.
install(DIRECTORY docs examples include library DESTINATION "${CMAKE_INSTALL_DOCDIR}" OPTIONAL
        PATTERN *.expect EXCLUDE PATTERN *.stdout EXCLUDE)

# The licences of the libraries that are linked in, where the system keeps them.
string(REGEX MATCH "^[0-9]+" llvm_major "${LLVM_VERSION}")
foreach(package IN ITEMS llvm-${llvm_major}-dev libutf8proc-dev libxxhash-dev libedit-dev libjansson-dev libtinfo6
                         libbsd-dev libmd-dev zlib1g-dev libzstd-dev)
    file(REAL_PATH "${CMAKE_SYSROOT}/usr/share/doc/${package}/copyright" licence)
    install(FILES "${licence}" DESTINATION "${CMAKE_INSTALL_DOCDIR}/licences" RENAME ${package} OPTIONAL)
endforeach()
