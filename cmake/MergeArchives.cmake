# A script that makes the archive OUTPUT from the members of the archives INPUTS, with the tools AR and STRIP.

set(folder "${OUTPUT}.parts")
file(REMOVE_RECURSE "${folder}")
file(MAKE_DIRECTORY "${folder}")

# ar's script language has no quoting, so it works on copies with plain names.
set(script "create merged.a\n")
foreach(input IN LISTS INPUTS)
    get_filename_component(name "${input}" NAME)
    file(COPY_FILE "${input}" "${folder}/${name}")
    string(APPEND script "addlib ${name}\n")
endforeach()
file(WRITE "${folder}/script" "${script}save\nend\n")

execute_process(COMMAND "${AR}" -M INPUT_FILE "${folder}/script" WORKING_DIRECTORY "${folder}"
                COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${STRIP}" --strip-debug "${folder}/merged.a" COMMAND_ERROR_IS_FATAL ANY)
file(RENAME "${folder}/merged.a" "${OUTPUT}")
file(REMOVE_RECURSE "${folder}")
