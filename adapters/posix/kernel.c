/* All that depends on the processor. */
#include "kernel.h"

#include <linux/audit.h>

#define LABEL(name) ".globl " #name "\n.hidden " #name "\n" #name ":\n"
#define BEGIN ".pushsection .text\n.balign 16\n.type kernel_call, %function\n" LABEL(kernel_call) ".cfi_startproc\n"
#define END LABEL(kernel_return) "ret\n.cfi_endproc\n.size kernel_call, . - kernel_call\n.popsection\n"

#ifdef __x86_64__

const uint32_t kernel_architecture = AUDIT_ARCH_X86_64;

__asm__(BEGIN
        "mov %rdi, %rax\n"
        "mov %rsi, %rdi\n"
        "mov %rdx, %rsi\n"
        "mov %rcx, %rdx\n"
        "mov %r8, %r10\n"
        "mov %r9, %r8\n"
        "mov 8(%rsp), %r9\n"
        "syscall\n" END);

void kernel_get_arguments(const ucontext_t *context, long arg[6])
{
    static const int registers[6] = {REG_RDI, REG_RSI, REG_RDX, REG_R10, REG_R8, REG_R9};
    for (int i = 0; i < 6; i++) {
        arg[i] = context->uc_mcontext.gregs[registers[i]];
    }
}

void kernel_set_result(ucontext_t *context, long result)
{
    context->uc_mcontext.gregs[REG_RAX] = result;
}

#else

const uint32_t kernel_architecture = AUDIT_ARCH_AARCH64;

__asm__(BEGIN
        "mov x8, x0\n"
        "mov x0, x1\n"
        "mov x1, x2\n"
        "mov x2, x3\n"
        "mov x3, x4\n"
        "mov x4, x5\n"
        "mov x5, x6\n"
        "svc 0\n" END);

void kernel_get_arguments(const ucontext_t *context, long arg[6])
{
    for (int i = 0; i < 6; i++) {
        arg[i] = (long)context->uc_mcontext.regs[i];
    }
}

void kernel_set_result(ucontext_t *context, long result)
{
    context->uc_mcontext.regs[0] = (unsigned long)result;
}

#endif

long kernel_pass(const struct call *call)
{
    const long *arg = call->arg;
    return kernel_call(call->number, arg[0], arg[1], arg[2], arg[3], arg[4], arg[5]);
}
