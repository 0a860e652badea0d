/* A Modbus TCP server with holding registers, on ordinary sockets. It knows nothing of wirecheck.
 *
 *     modbus-server [PORT]
 */
#include <netinet/in.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#define CLIENTS 4
#define REGISTERS 200
/* Modbus TCP 3.1.3: transaction, protocol, length and unit. The length counts the unit and the PDU. */
#define HEADER 7
#define LONGEST_PDU 253
#define REST_OF_REQUEST_MS 1000

enum outcome { SERVED, ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE };

struct client {
    int fd;
    uint8_t request[HEADER + LONGEST_PDU];
    size_t length;
    int64_t deadline_ms;
};

static uint8_t registers[2 * REGISTERS];

static int64_t now_ms(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * INT64_C(1000) + time.tv_nsec / 1000000;
}

static unsigned word_at(const uint8_t *bytes)
{
    return bytes[0] << 8 | bytes[1];
}

/* Each of these turns a request's PDU into that of its answer. */
static enum outcome read_registers(uint8_t *pdu, size_t *length)
{
    unsigned start = word_at(pdu + 1);
    unsigned quantity = word_at(pdu + 3);
    if (*length != 5 || quantity < 1 || quantity > 125) {
        return ILLEGAL_VALUE;
    }
    if (start + quantity > REGISTERS) {
        return ILLEGAL_ADDRESS;
    }
    pdu[1] = 2 * quantity;
    memcpy(pdu + 2, registers + 2 * start, 2 * quantity);
    *length = 2 + 2 * quantity;
    return SERVED;
}

static enum outcome write_register(const uint8_t *pdu, size_t length)
{
    unsigned start = word_at(pdu + 1);
    if (length != 5) {
        return ILLEGAL_VALUE;
    }
    if (start >= REGISTERS) {
        return ILLEGAL_ADDRESS;
    }
    memcpy(registers + 2 * start, pdu + 3, 2);
    return SERVED;
}

static enum outcome write_registers(const uint8_t *pdu, size_t *length)
{
    unsigned start = word_at(pdu + 1);
    unsigned quantity = word_at(pdu + 3);
    if (quantity < 1 || quantity > 123 || pdu[5] != 2 * quantity || *length != 6 + 2 * quantity) {
        return ILLEGAL_VALUE;
    }
    if (start + quantity > REGISTERS) {
        return ILLEGAL_ADDRESS;
    }
    memcpy(registers + 2 * start, pdu + 6, 2 * quantity);
    *length = 5;
    return SERVED;
}

static enum outcome serve(uint8_t *pdu, size_t *length)
{
    switch (pdu[0]) {
    case 0x03: return read_registers(pdu, length);
    case 0x06: return write_register(pdu, *length);
    case 0x10: return write_registers(pdu, length);
    default: return ILLEGAL_FUNCTION;
    }
}

static void answer(struct client *client)
{
    uint8_t *pdu = client->request + HEADER;
    size_t length = client->length - HEADER;
    enum outcome outcome = serve(pdu, &length);
    if (outcome != SERVED) {
        pdu[0] |= 0x80;
        pdu[1] = outcome;
        length = 2;
    }
    client->request[5] = 1 + length;
    send(client->fd, client->request, HEADER + length, MSG_NOSIGNAL);
}

/* Gives whether the connection is still of use. */
static bool receive(struct client *client)
{
    size_t wanted = client->length < HEADER ? HEADER : HEADER - 1 + word_at(client->request + 4);
    ssize_t count = recv(client->fd, client->request + client->length, wanted - client->length, 0);
    if (count <= 0) {
        return false;
    }
    client->length += count;
    client->deadline_ms = now_ms() + REST_OF_REQUEST_MS;
    if (client->length == HEADER) {
        unsigned length = word_at(client->request + 4);
        return length >= 2 && length <= 1 + LONGEST_PDU;
    }
    if (client->length == wanted) {
        bool is_modbus = word_at(client->request + 2) == 0;
        if (is_modbus) {
            answer(client);
        }
        client->length = 0;
    }
    return true;
}

static void admit(int listener, struct client *clients)
{
    int fd = accept(listener, NULL, NULL);
    for (int i = 0; i < CLIENTS; i++) {
        if (clients[i].fd < 0) {
            clients[i] = (struct client){.fd = fd};
            return;
        }
    }
    close(fd);
}

int main(int argc, char **argv)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(argc > 1 ? atoi(argv[1]) : 1502)};
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(listener, (struct sockaddr *)&address, sizeof address) < 0 || listen(listener, CLIENTS) < 0) {
        perror("modbus-server");
        return 1;
    }
    struct client clients[CLIENTS];
    for (int i = 0; i < CLIENTS; i++) {
        clients[i] = (struct client){.fd = -1};
    }
    for (;;) {
        struct pollfd watched[CLIENTS + 1];
        for (int i = 0; i < CLIENTS; i++) {
            watched[i] = (struct pollfd){.fd = clients[i].fd, .events = POLLIN};
        }
        watched[CLIENTS] = (struct pollfd){.fd = listener, .events = POLLIN};
        poll(watched, CLIENTS + 1, REST_OF_REQUEST_MS / 10);
        for (int i = 0; i < CLIENTS; i++) {
            bool is_overdue = clients[i].length > 0 && now_ms() >= clients[i].deadline_ms;
            if (watched[i].revents ? !receive(&clients[i]) : is_overdue) {
                close(clients[i].fd);
                clients[i] = (struct client){.fd = -1};
            }
        }
        if (watched[CLIENTS].revents) {
            admit(listener, clients);
        }
    }
}
