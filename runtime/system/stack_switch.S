// What C cannot say: calling a function on another stack, and reading the registers that a callee must preserve.
// runtime/system/stack.h declares both. Unlike `swapcontext`, neither touches the signal mask.

#define FUNCTION(name) \
    .section .text.name, "ax", %progbits; .globl name; .hidden name; .type name, %function; .balign 16; name: .cfi_startproc
#define END(name) .cfi_endproc; .size name, . - name

#if defined(__x86_64__)

// The unwinder stops here, since the stacks may lie in either order.
FUNCTION(qz_stack_switch)
    .cfi_undefined rip
    push %rbp
    mov %rsp, %rbp
    mov %rdx, %rsp
    call *%rsi
    leave
    ret
END(qz_stack_switch)

FUNCTION(qz_stack_snapshot)
    mov %rsp, (%rdi)
    mov %rbx, 8(%rdi)
    mov %rbp, 16(%rdi)
    mov %r12, 24(%rdi)
    mov %r13, 32(%rdi)
    mov %r14, 40(%rdi)
    mov %r15, 48(%rdi)
    ret
END(qz_stack_snapshot)

#elif defined(__aarch64__)

FUNCTION(qz_stack_switch)
    .cfi_undefined x30
    stp x29, x30, [sp, -16]!
    mov x29, sp
    mov sp, x2
    blr x1
    mov sp, x29
    ldp x29, x30, [sp], 16
    ret
END(qz_stack_switch)

// A compiler may keep a pointer in the low half of a vector register.
FUNCTION(qz_stack_snapshot)
    mov x1, sp
    stp x1, x19, [x0]
    stp x20, x21, [x0, 16]
    stp x22, x23, [x0, 32]
    stp x24, x25, [x0, 48]
    stp x26, x27, [x0, 64]
    stp x28, x29, [x0, 80]
    stp d8, d9, [x0, 96]
    stp d10, d11, [x0, 112]
    stp d12, d13, [x0, 128]
    stp d14, d15, [x0, 144]
    ret
END(qz_stack_snapshot)

#else
#error "qzllvm runs on x86-64 and arm64"
#endif

.section .note.GNU-stack, "", %progbits
