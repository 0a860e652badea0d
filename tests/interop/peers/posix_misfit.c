/* An echo server that does one wrong thing before each answer: posix_misfit WHAT [PORT] */
#define _GNU_SOURCE
#include <fcntl.h>
#include <ifaddrs.h>
#include <netinet/in.h>
#include <poll.h>
#include <pthread.h>
#include <resolv.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

static struct sockaddr *loopback(int port)
{
    static struct sockaddr_in address;
    address = (struct sockaddr_in){AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {0}};
    return (struct sockaddr *)&address;
}

static int listen_on(int port)
{
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    return bind(fd, loopback(port), sizeof(struct sockaddr_in)) < 0 || listen(fd, 1) < 0 ? -1 : fd;
}

static void *do_nothing(void *nothing)
{
    return nothing;
}

static long misbehave(const char *what, int client)
{
    char byte;
    int ends[2];
    if (strcmp(what, "thread") == 0) {
        return pthread_create(&(pthread_t){0}, NULL, do_nothing, NULL);
    }
    if (strcmp(what, "c11-thread") == 0) {
        return thrd_create(&(thrd_t){0}, (thrd_start_t)(void (*)(void))do_nothing, NULL);
    }
    if (strcmp(what, "fork") == 0) {
        return fork();
    }
    if (strcmp(what, "system") == 0) {
        return system("true");
    }
    if (strcmp(what, "exec") == 0) {
        return execl("/bin/true", "true", NULL);
    }
    if (strcmp(what, "pipe") == 0) {
        return pipe(ends) + read(ends[0], &byte, 1);
    }
    if (strcmp(what, "terminal") == 0) {
        return poll(&(struct pollfd){posix_openpt(O_RDWR), POLLIN, 0}, 1, 100);
    }
    if (strcmp(what, "input") == 0) {
        return getchar();
    }
    if (strcmp(what, "semaphore") == 0) {
        sem_t semaphore;
        return sem_init(&semaphore, 0, 0) + sem_timedwait(&semaphore, &(struct timespec){time(NULL) + 1, 0});
    }
    if (strcmp(what, "timer") == 0) {
        return timer_create(CLOCK_MONOTONIC, NULL, &(timer_t){0});
    }
    if (strcmp(what, "raw-socket") == 0) {
        return syscall(SYS_socket, AF_INET, SOCK_RAW, IPPROTO_ICMP);
    }
    if (strcmp(what, "unix-socket") == 0) {
        return socket(AF_UNIX, SOCK_STREAM, 0);
    }
    if (strcmp(what, "interfaces") == 0) {
        return getifaddrs(&(struct ifaddrs *){NULL});
    }
    if (strcmp(what, "option") == 0) {
        return setsockopt(client, SOL_SOCKET, SO_RCVLOWAT, &(int){8}, sizeof(int));
    }
    if (strcmp(what, "sendfile") == 0) {
        return sendfile(client, open("/dev/zero", O_RDONLY), NULL, 1);
    }
    if (strcmp(what, "itself") == 0) {
        return connect(socket(AF_INET, SOCK_STREAM, 0), loopback(1502), sizeof(struct sockaddr_in));
    }
    if (strcmp(what, "sockets") == 0) {
        while (socket(AF_INET, SOCK_DGRAM, 0) >= 0) {
        }
    }
    if (strcmp(what, "overflow") == 0) {
        volatile char *volatile small = malloc(1);
        return small[1];
    }
    if (strcmp(what, "leak") == 0) {
        return strlen(strdup(what));
    }
    return 0;
}

static int echo_datagrams(void)
{
    int fd = socket(AF_INET, SOCK_DGRAM, 0);
    for (int result = bind(fd, loopback(1502), sizeof(struct sockaddr_in)); result >= 0;) {
        char bytes[16];
        struct sockaddr sender;
        socklen_t length = sizeof sender;
        ssize_t count = recvfrom(fd, bytes, sizeof bytes, 0, &sender, &length);
        result = sendto(fd, bytes, count, 0, &sender, length);
    }
    return 1;
}

#ifdef AS_LIBRARY
__attribute__((constructor)) static void start_thread_early(void)
{
    misbehave("thread", -1);
}
#endif

/* The C library's resolver, with a name server on this machine, and a socket made by a raw call. */
static int send_by_other_ways(int port)
{
    res_init();
    _res.nscount = 1;
    _res.nsaddr_list[0] = *(struct sockaddr_in *)loopback(port);
    unsigned char answer[512];
    printf("resolver %d\n", res_query("name.invalid", C_IN, T_A, answer, sizeof answer));
    long fd = syscall(SYS_socket, AF_INET, SOCK_DGRAM, 0);
    printf("raw %ld\n", syscall(SYS_sendto, fd, "x", 1, 0, loopback(port), sizeof(struct sockaddr_in)));
    return 0;
}

int main(int argc, char **argv)
{
    if (argc == 3) {
        return send_by_other_ways(atoi(argv[2]));
    }
    if (strcmp(argv[1], "datagrams") == 0) {
        return echo_datagrams();
    }
    int listener = listen_on(1502);
    if (strcmp(argv[1], "two-ports") == 0) {
        listen_on(8080);
    }
    for (;;) {
        int client = accept(listener, NULL, NULL);
        char byte;
        while (read(client, &byte, 1) == 1) {
            misbehave(argv[1], client);
            send(client, &byte, 1, MSG_NOSIGNAL);
        }
        close(client);
    }
}
