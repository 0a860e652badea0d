/* Name look-ups, which take no time and ask nobody. Every name is the loopback address, and no address has a name. */
#include <arpa/inet.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "address.h"
#include "process.h"
#include "protocol.h"

/* Gives whether the text is an address in numbers. */
static bool parse_host(const char *text, union address *address)
{
    *address = address_wildcard(AF_INET, 0);
    if (!strchr(text, ' ') && inet_aton(text, &address->v4.sin_addr)) {
        return true;
    }
    char without_zone[INET6_ADDRSTRLEN];
    snprintf(without_zone, sizeof without_zone, "%.*s", (int)strcspn(text, "%"), text);
    *address = address_wildcard(AF_INET6, 0);
    return inet_pton(AF_INET6, without_zone, &address->v6.sin6_addr) == 1;
}

/* Gives 0, or an error of getaddrinfo. */
static int find_host(const char *host, int family, int flags, union address *address)
{
    int chosen = family == AF_UNSPEC ? AF_INET : family;
    if (!host) {
        *address = flags & AI_PASSIVE ? address_wildcard(chosen, 0) : address_loopback(chosen, 0);
        return 0;
    }
    if (!parse_host(host, address)) {
        *address = address_loopback(chosen, 0);
        return flags & AI_NUMERICHOST || !*host ? EAI_NONAME : 0;
    }
    if (family == AF_INET6 && address->any.sa_family == AF_INET && flags & AI_V4MAPPED) {
        struct in_addr v4 = address->v4.sin_addr;
        *address = address_wildcard(AF_INET6, 0);
        address->v6.sin6_addr.s6_addr16[5] = 0xFFFF;
        address->v6.sin6_addr.s6_addr32[3] = v4.s_addr;
    }
    return family == AF_UNSPEC || family == address->any.sa_family ? 0 : EAI_ADDRFAMILY;
}

static int find_port(const char *service, const struct addrinfo *hints, union address *address)
{
    char *end = "";
    unsigned long port = service ? strtoul(service, &end, 10) : 0;
    if (*end) {
        if (hints->ai_flags & AI_NUMERICSERV) {
            return EAI_NONAME;
        }
        const struct servent *entry = getservbyname(service, hints->ai_socktype == SOCK_DGRAM ? "udp" : "tcp");
        if (!entry) {
            return EAI_SERVICE;
        }
        port = ntohs(entry->s_port);
    }
    address_set_port(address, port);
    return 0;
}

/* It is laid out as the C library's own, whose freeaddrinfo frees it. */
static struct addrinfo *new_result(const union address *address, int type, struct addrinfo *next)
{
    struct addrinfo *result = malloc(sizeof *result + sizeof *address);
    if (!result) {
        protocol_abort("the library has run out of memory");
    }
    *result = (struct addrinfo){
        .ai_family = address->any.sa_family,
        .ai_socktype = type,
        .ai_protocol = type == SOCK_STREAM ? IPPROTO_TCP : IPPROTO_UDP,
        .ai_addrlen = address_length(address),
        .ai_addr = memcpy(result + 1, address, sizeof *address),
        .ai_next = next,
    };
    return result;
}

EXPORTED int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints, struct addrinfo **results)
{
    static const struct addrinfo no_hints;
    process_start();
    hints = hints ? hints : &no_hints;
    if (!host && !service) {
        return EAI_NONAME;
    }
    if (hints->ai_family != AF_UNSPEC && hints->ai_family != AF_INET && hints->ai_family != AF_INET6) {
        return EAI_FAMILY;
    }
    union address address;
    int error = find_host(host, hints->ai_family, hints->ai_flags, &address);
    if (!error) {
        error = find_port(service, hints, &address);
    }
    if (error) {
        return error;
    }
    *results = NULL;
    if (hints->ai_socktype == SOCK_DGRAM || (hints->ai_socktype == 0 && hints->ai_protocol != IPPROTO_TCP)) {
        *results = new_result(&address, SOCK_DGRAM, *results);
    }
    if (hints->ai_socktype == SOCK_STREAM || (hints->ai_socktype == 0 && hints->ai_protocol != IPPROTO_UDP)) {
        *results = new_result(&address, SOCK_STREAM, *results);
    }
    if (!*results) {
        return EAI_SOCKTYPE;
    }
    if (host && hints->ai_flags & AI_CANONNAME) {
        (*results)->ai_canonname = strdup(host);
    }
    return 0;
}

static const void *host_bytes(const union address *address)
{
    return address->any.sa_family == AF_INET ? (const void *)&address->v4.sin_addr : &address->v6.sin6_addr;
}

EXPORTED int getnameinfo(const struct sockaddr *given, socklen_t length, char *host, socklen_t host_room, char *service,
                         socklen_t service_room, int flags)
{
    union address address;
    int family = given ? given->sa_family : AF_UNSPEC;
    if ((family != AF_INET && family != AF_INET6) || address_read(&address, family, given, length) < 0) {
        return EAI_FAMILY;
    }
    if (host && host_room && flags & NI_NAMEREQD) {
        return EAI_NONAME;
    }
    if (host && host_room && !inet_ntop(family, host_bytes(&address), host, host_room)) {
        return EAI_OVERFLOW;
    }
    if (service && service_room && snprintf(service, service_room, "%d", address_port(&address)) >= (int)service_room) {
        return EAI_OVERFLOW;
    }
    return 0;
}

/* What a `struct hostent` points to. */
struct host_storage {
    char *addresses[2];
    char *aliases[1];
    struct in6_addr address;
    char name[256];
};

EXPORTED int gethostbyname2_r(const char *name, int family, struct hostent *entry, char *buffer, size_t room,
                              struct hostent **result, int *error)
{
    size_t padding = -(uintptr_t)buffer % _Alignof(struct host_storage);
    struct host_storage *storage = (void *)(buffer + padding);
    size_t name_size = strlen(name) + 1;
    union address address;
    *result = NULL;
    if (name_size > sizeof storage->name || find_host(name, family, 0, &address) != 0) {
        *error = HOST_NOT_FOUND;
        return 0;
    }
    if (room < padding + offsetof(struct host_storage, name) + name_size) {
        *error = NETDB_INTERNAL;
        return ERANGE;
    }
    int length = address.any.sa_family == AF_INET ? sizeof(struct in_addr) : sizeof(struct in6_addr);
    storage->addresses[0] = memcpy(&storage->address, host_bytes(&address), length);
    storage->addresses[1] = NULL;
    storage->aliases[0] = NULL;
    memcpy(storage->name, name, name_size);
    *entry = (struct hostent){storage->name, storage->aliases, address.any.sa_family, length, storage->addresses};
    *result = entry;
    return 0;
}

EXPORTED int gethostbyname_r(const char *name, struct hostent *entry, char *buffer, size_t room,
                             struct hostent **result, int *error)
{
    return gethostbyname2_r(name, AF_INET, entry, buffer, room, result, error);
}

EXPORTED struct hostent *gethostbyname2(const char *name, int family)
{
    static struct hostent entry;
    static struct host_storage storage;
    struct hostent *result;
    gethostbyname2_r(name, family, &entry, (char *)&storage, sizeof storage, &result, &h_errno);
    return result;
}

EXPORTED struct hostent *gethostbyname(const char *name)
{
    return gethostbyname2(name, AF_INET);
}

EXPORTED struct hostent *gethostbyaddr(const void *address, socklen_t length, int family)
{
    (void)address, (void)length, (void)family;
    h_errno = HOST_NOT_FOUND;
    return NULL;
}

EXPORTED int gethostbyaddr_r(const void *address, socklen_t length, int family, struct hostent *entry, char *buffer,
                             size_t room, struct hostent **result, int *error)
{
    (void)address, (void)length, (void)family, (void)entry, (void)buffer, (void)room;
    *result = NULL;
    *error = HOST_NOT_FOUND;
    return 0;
}
