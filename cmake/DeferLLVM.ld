/* Takes the static constructors of LLVM's archives out of those that run before `main`, for src/codegen/target.c to
   run once there is something to compile. The two libraries that tell of the machine and of failures keep theirs. */
SECTIONS {
    .llvm_constructors : ALIGN(8) {
        HIDDEN(qz_llvm_constructors = .);
        KEEP(*libLLVM*.a:*(EXCLUDE_FILE(*libLLVMSupport.a:* *libLLVMTargetParser.a:*) .init_array))
        HIDDEN(qz_llvm_constructors_end = .);
    }
}
INSERT BEFORE .init_array;
