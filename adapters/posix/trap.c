/* The filter turns a system call into SIGSYS, and the handler serves it.
 *
 * So it does not matter how a program makes a call: by name, fortified, through stdio, or by `syscall`.
 */
#include "trap.h"

#include <linux/filter.h>
#include <linux/sched.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>

#include "process.h"
#include "protocol.h"

/* Every call has a lower number, but those of the x32 ABI. */
#define CALL_NUMBERS 1024
#define FIELD(name) offsetof(struct seccomp_data, name)

static const struct service *const tables[] = {
    clock_services,   descriptor_services, epoll_services,  option_services, poll_services,     process_services,
    refused_services, signal_services,     socket_services, timer_services,  transfer_services,
};
static const struct service *services[CALL_NUMBERS];

static struct sock_filter filter[BPF_MAXINSNS];
static unsigned short filter_length;

static void handle(int signal, siginfo_t *info, void *untyped)
{
    (void)signal;
    ucontext_t *context = untyped;
    unsigned number = (unsigned)info->si_syscall;
    if (info->si_arch != kernel_architecture || number >= CALL_NUMBERS || !services[number]) {
        protocol_abort("the program raised SIGSYS, or made a system call of another architecture");
    }
    int saved_errno = errno;
    struct call call = {.name = services[number]->name, .number = number, .blocked = (void *)&context->uc_sigmask};
    kernel_get_arguments(context, call.arg);
    kernel_set_result(context, services[number]->serve(&call));
    errno = saved_errno;
}

static void load(uint32_t offset)
{
    filter[filter_length++] = (struct sock_filter)BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offset);
}

static void skip(uint16_t test, uint32_t value, uint8_t if_true, uint8_t if_false)
{
    filter[filter_length++] = (struct sock_filter)BPF_JUMP(BPF_JMP | test | BPF_K, value, if_true, if_false);
}

static void decide(uint32_t decision)
{
    filter[filter_length++] = (struct sock_filter)BPF_STMT(BPF_RET | BPF_K, decision);
}

static void decide_by_first_argument(uint32_t number, uint16_t test, uint32_t value, uint32_t decision)
{
    load(FIELD(nr));
    skip(BPF_JEQ, number, 0, 3);
    load(FIELD(args));
    skip(test, value, 0, 1);
    decide(decision);
}

static void allow_our_own_calls(void)
{
    uint64_t address = (uintptr_t)kernel_return;
    load(FIELD(instruction_pointer));
    skip(BPF_JEQ, (uint32_t)address, 0, 3);
    load(FIELD(instruction_pointer) + 4);
    skip(BPF_JEQ, (uint32_t)(address >> 32), 0, 1);
    decide(SECCOMP_RET_ALLOW);
}

static void write_filter(void)
{
    load(FIELD(arch));
    skip(BPF_JEQ, kernel_architecture, 1, 0);
    decide(SECCOMP_RET_TRAP);
    allow_our_own_calls();
    decide_by_first_argument(SYS_rt_sigaction, BPF_JEQ, SIGSYS, SECCOMP_RET_ERRNO | EINVAL);
    if (process_has_leak_sanitizer()) {
        /* It looks for leaks from a task of its own, while the program stands still. */
        decide_by_first_argument(SYS_clone, BPF_JSET, CLONE_UNTRACED, SECCOMP_RET_ALLOW);
    }
    load(FIELD(nr));
    skip(BPF_JGE, CALL_NUMBERS, 0, 1);
    decide(SECCOMP_RET_TRAP);
    for (uint32_t number = 0; number < CALL_NUMBERS; number++) {
        if (services[number]) {
            skip(BPF_JEQ, number, 0, 1);
            decide(SECCOMP_RET_TRAP);
        }
    }
    decide(SECCOMP_RET_ALLOW);
}

void trap_install(void)
{
    for (size_t i = 0; i < COUNT(tables); i++) {
        for (const struct service *service = tables[i]; service->name; service++) {
            services[service->number] = service;
        }
    }
    /* The program's own handlers run inside ours, and make calls too. */
    struct sigaction action = {.sa_sigaction = handle, .sa_flags = SA_SIGINFO | SA_NODEFER};
    sigaction(SIGSYS, &action, NULL);
    signal_set ours = SIGNAL_BIT(SIGSYS);
    KERNEL(rt_sigprocmask, SIG_UNBLOCK, &ours, NULL, sizeof ours);

    write_filter();
    struct sock_fprog program = {.len = filter_length, .filter = filter};
    long result = KERNEL(prctl, PR_SET_NO_NEW_PRIVS, 1);
    if (result == 0) {
        result = KERNEL(prctl, PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program);
    }
    if (result < 0) {
        protocol_abort("this system does not allow the seccomp filter that the library needs: %s", strerror(-result));
    }
}
