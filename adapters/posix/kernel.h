/* System calls: those that the library makes, and those of the program that it serves. */
#ifndef KERNEL_H
#define KERNEL_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <ucontext.h>

#if !defined(__linux__) || !defined(__LP64__) || !(defined(__x86_64__) || defined(__aarch64__))
#error "This library is for 64-bit Linux, on x86-64 or ARM64."
#endif

#define EXPORTED __attribute__((visibility("default")))
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define SMALLER(a, b) ((a) < (b) ? (a) : (b))

/* The kernel's set of signals: bit 0 is signal 1. */
typedef uint64_t signal_set;
#define SIGNAL_BIT(number) ((signal_set)1 << ((number) - 1))

/* A system call of the program. */
struct call {
    const char *name;
    long number;
    long arg[6];
    /* The signals that will be blocked once it returns. */
    signal_set *blocked;
};

/* Gives a call's result as the kernel would: a failure is a negative errno. A table of these ends with a null name. */
struct service {
    long number;
    const char *name;
    long (*serve)(const struct call *call);
};
#define SERVICE(name, serve) {SYS_##name, #name, serve}

/* The only way past the filter, which knows the address `kernel_return`. A failure is a negative errno. */
long kernel_call(long number, long a, long b, long c, long d, long e, long f);
extern const char kernel_return[];

#define KERNEL(name, ...) KERNEL_PADDED(SYS_##name, __VA_ARGS__, 0, 0, 0, 0, 0, 0)
#define KERNEL_PADDED(number, a, b, c, d, e, f, ...) \
    kernel_call(number, (long)(a), (long)(b), (long)(c), (long)(d), (long)(e), (long)(f))

/* Lets the kernel do the call as it is. */
long kernel_pass(const struct call *call);

extern const uint32_t kernel_architecture;
void kernel_get_arguments(const ucontext_t *context, long arg[6]);
void kernel_set_result(ucontext_t *context, long result);

#endif
