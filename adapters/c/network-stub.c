/* A Modbus TCP server that refuses every function. Put your stack in its place.
 *
 *     cc -o firmware firmware.c
 *     wirecheck run modbus-tcp/slave --rig rig.yaml --allow-writes
 */
#define WIRECHECK_IMPLEMENTATION
#include "wirecheck.h"

/* A request begins with a transaction id, a protocol id, and the length of the rest. */
enum { HEADER = 6, SHORTEST_REST = 2, LONGEST_REST = 254 };

static int client;
static uint8_t request[HEADER + LONGEST_REST];
static size_t length;

static void refuse_request(void)
{
    uint8_t answer[9] = {request[0], request[1], 0, 0, 0, 3, request[6], (uint8_t)(request[7] | 0x80), 0x01};
    if (request[2] == 0 && request[3] == 0) {
        wirecheck_send(client, answer, sizeof answer);
    }
}

/* Your stack's callback for a new connection. This one serves only the newest. */
static void on_opened(int connection, const char *link)
{
    (void)link;
    wirecheck_close(client);
    client = connection;
    length = 0;
}

/* Your stack's callback for a segment, which may hold a part of a request, or several. */
static void on_data(int connection, const uint8_t *bytes, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        request[length++] = bytes[index];
        if (length < HEADER) {
            continue;
        }
        size_t rest = (size_t)(request[4] << 8 | request[5]);
        if (rest < SHORTEST_REST || rest > LONGEST_REST) {
            wirecheck_close(connection);
            return;
        }
        if (length == HEADER + rest) {
            refuse_request();
            length = 0;
        }
    }
}

int main(void)
{
    wirecheck_use_network(on_opened, on_data, NULL);
    wirecheck_start(NULL);
    for (;;) {
        /* Your main loop. */
        wirecheck_idle();
    }
}
