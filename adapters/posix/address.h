/* Internet addresses, of either family. */
#ifndef ADDRESS_H
#define ADDRESS_H

#include <netinet/in.h>

#include "kernel.h"

union address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

union address address_wildcard(int family, uint16_t port);
union address address_loopback(int family, uint16_t port);

socklen_t address_length(const union address *address);
uint16_t address_port(const union address *address);
void address_set_port(union address *address, uint16_t port);
bool address_is_wildcard(const union address *address);
bool address_is_loopback(const union address *address);
bool address_equals(const union address *one, const union address *other);

/* Takes what the program gives to a socket of that family. Gives 0 or a negative errno. */
long address_read(union address *address, int family, const void *given, socklen_t length);

/* Gives it to the program, as `accept` does. `wanted` may be null. */
void address_write(const union address *address, void *wanted, socklen_t *length);

#endif
