# A script for CPack, which would give a package's folders the builder's umask, and so might keep other users out.

execute_process(COMMAND chmod -R u=rwX,go=rX "${CPACK_TEMPORARY_DIRECTORY}" COMMAND_ERROR_IS_FATAL ANY)
