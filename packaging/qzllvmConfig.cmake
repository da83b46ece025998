# For find_package(qzllvm): the targets qzllvm::qzllvm and qzllvm::compiler, and the function qzllvm_add.

include("${CMAKE_CURRENT_LIST_DIR}/qzllvmTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/qzllvmAdd.cmake")
