# Quetzal's standard modules become a table in C (src/front/quetzal/library.h), so qzllvm needs no files beside it.
# The build runs this same file as a script to write the table.

if(NOT CMAKE_SCRIPT_MODE_FILE)
    file(GLOB modules CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/library/*.quetzal")
    set(table "${PROJECT_BINARY_DIR}/standard_modules.c")
    add_custom_command(OUTPUT "${table}"
                       COMMAND "${CMAKE_COMMAND}" "-DMODULES=${modules}" "-DTABLE=${table}" -P "${CMAKE_CURRENT_LIST_FILE}"
                       DEPENDS ${modules} "${CMAKE_CURRENT_LIST_FILE}"
                       VERBATIM)
    target_sources(qz_front PRIVATE "${table}")
    return()
endif()

set(texts "")
set(rows "")
foreach(module IN LISTS MODULES)
    get_filename_component(name "${module}" NAME_WE)
    file(READ "${module}" digits HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
    string(APPEND texts "static const unsigned char ${name}_text[] = {${bytes}};\n")
    string(APPEND rows "    {\"${name}\", ${name}_text, sizeof ${name}_text},\n")
endforeach()
file(WRITE "${TABLE}" "#include \"front/quetzal/library.h\"\n\n${texts}\n"
                      "const StandardModule quetzal_standard_modules[] = {\n${rows}    {0},\n};\n")
