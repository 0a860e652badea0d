/* Compares and converts addresses. */
#include "address.h"

#include <string.h>

union address address_wildcard(int family, uint16_t port)
{
    union address address;
    memset(&address, 0, sizeof address);
    address.any.sa_family = family;
    address_set_port(&address, port);
    return address;
}

union address address_loopback(int family, uint16_t port)
{
    union address address = address_wildcard(family, port);
    if (family == AF_INET) {
        address.v4.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    } else {
        address.v6.sin6_addr = in6addr_loopback;
    }
    return address;
}

socklen_t address_length(const union address *address)
{
    return address->any.sa_family == AF_INET ? sizeof address->v4 : sizeof address->v6;
}

/* Both families keep the port in the same place. */
uint16_t address_port(const union address *address)
{
    return ntohs(address->v4.sin_port);
}

void address_set_port(union address *address, uint16_t port)
{
    address->v4.sin_port = htons(port);
}

bool address_is_wildcard(const union address *address)
{
    union address wildcard = address_wildcard(address->any.sa_family, address_port(address));
    return address_equals(address, &wildcard);
}

bool address_is_loopback(const union address *address)
{
    union address loopback = address_loopback(address->any.sa_family, address_port(address));
    return address_equals(address, &loopback);
}

bool address_equals(const union address *one, const union address *other)
{
    if (one->any.sa_family != other->any.sa_family || address_port(one) != address_port(other)) {
        return false;
    }
    if (one->any.sa_family == AF_INET) {
        return one->v4.sin_addr.s_addr == other->v4.sin_addr.s_addr;
    }
    return IN6_ARE_ADDR_EQUAL(&one->v6.sin6_addr, &other->v6.sin6_addr);
}

long address_read(union address *address, int family, const void *given, socklen_t length)
{
    *address = address_wildcard(family, 0);
    size_t needed = family == AF_INET ? sizeof address->v4 : offsetof(struct sockaddr_in6, sin6_scope_id);
    if (!given || length < needed) {
        return -EINVAL;
    }
    memcpy(address, given, SMALLER(length, address_length(address)));
    /* Linux lets an IPv4 address leave out its family. */
    if (family == AF_INET && address->any.sa_family == AF_UNSPEC) {
        address->any.sa_family = AF_INET;
    }
    return address->any.sa_family == family ? 0 : -EAFNOSUPPORT;
}

void address_write(const union address *address, void *wanted, socklen_t *length)
{
    if (wanted && length) {
        memcpy(wanted, address, SMALLER(*length, address_length(address)));
        *length = address_length(address);
    }
}
