# gdb's printers become the contents of a .debug_gdb_scripts section, as a list of bytes for C to include: a 4, which
# stands for Python text, a line with the script's name, the script, and a NUL.

set(printers "${PROJECT_SOURCE_DIR}/src/codegen/debug/printers.py")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${printers}")
string(HEX "qzllvm-printers\n" name)
file(READ "${printers}" script HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "04${name}${script}00")
file(CONFIGURE OUTPUT generated/gdb_script.inc CONTENT "${bytes}\n")

target_include_directories(qz_codegen PUBLIC "${PROJECT_BINARY_DIR}/generated")
