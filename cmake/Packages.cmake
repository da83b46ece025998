# The .deb and the tarball that CPack makes of an install.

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
if(QZLLVM_SYSROOT) # dpkg-shlibdeps knows only this machine's packages.
    set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE arm64)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS OFF)
    file(STRINGS "${CMAKE_SYSROOT}/packages" libraries REGEX "^(libc6|libutf8proc[0-9]+|zlib1g|libzstd1) ")
    list(JOIN libraries ", " libraries)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${libraries}")
endif()
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/OpenFolders.cmake")
set(CPACK_POST_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/TrueSize.cmake")
include(CPack)
