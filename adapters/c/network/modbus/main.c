/* The example Modbus TCP server: connections and the MBAP header, in front of the example RTU stack.
 *
 * Clauses are those of the Modbus Messaging on TCP/IP Implementation Guide V1.0b.
 */
#define WIRECHECK_IMPLEMENTATION
#include "wirecheck.h"

#include "bytes.h"
#include "modbus.h"

enum { MOST_CLIENTS = 4, RTU_ADDRESS = 17 };
/* 3.1.3: the length counts the unit id and the PDU. */
enum { PROTOCOL_AT = 2, LENGTH_AT = 4, UNIT_AT = 6, PDU_AT = 7, SHORTEST_LENGTH = 2, LONGEST_LENGTH = 254 };

static struct client {
    int connection;
    struct buffer request;
} clients[MOST_CLIENTS];

/* With 0, a place that is free. */
static struct client *find_client(int connection)
{
    for (size_t index = 0; index < MOST_CLIENTS; index++) {
        if (clients[index].connection == connection) {
            return &clients[index];
        }
    }
    return NULL;
}

/* Hands the PDU to the RTU stack as a frame, and gives the length of the PDU that it answers. */
static size_t serve(const uint8_t *pdu, size_t length, const uint8_t **answer)
{
    struct buffer frame = {0};
    put_number(&frame, RTU_ADDRESS, 1);
    put_bytes(&frame, pdu, length);
    uint16_t crc = crc_of(frame.bytes, frame.length);
    put_number(&frame, crc & 0xFF, 1);
    put_number(&frame, crc >> 8, 1);
    for (size_t index = 0; index < frame.length; index++) {
        modbus_receive(frame.bytes[index], false, 0);
    }
    size_t answer_length = modbus_end_frame(answer);
    *answer += 1;
    return answer_length - 3;
}

/* 4.4.2: another protocol's request is discarded. The unit id means nothing to a server that is no gateway. */
static void answer_request(const struct client *client)
{
    const uint8_t *request = client->request.bytes;
    if (number_at(request + PROTOCOL_AT, 2) != 0) {
        return;
    }
    const uint8_t *pdu;
    size_t length = serve(request + PDU_AT, client->request.length - PDU_AT, &pdu);
    struct buffer answer = {0};
    put_bytes(&answer, request, LENGTH_AT);
    put_number(&answer, 1 + (uint32_t)length, 2);
    put_number(&answer, request[UNIT_AT], 1);
    put_bytes(&answer, pdu, length);
    wirecheck_send(client->connection, answer.bytes, answer.length);
}

static void on_opened(int connection, const char *link)
{
    (void)link;
    struct client *client = find_client(0);
    if (!client) {
        wirecheck_close(connection);
        return;
    }
    client->connection = connection;
    client->request.length = 0;
}

static void on_closed(int connection)
{
    find_client(connection)->connection = 0;
}

static void on_data(int connection, const uint8_t *bytes, size_t count)
{
    struct client *client = find_client(connection);
    for (size_t index = 0; index < count; index++) {
        put_bytes(&client->request, &bytes[index], 1);
        if (client->request.length < UNIT_AT) {
            continue;
        }
        size_t length = number_at(client->request.bytes + LENGTH_AT, 2);
        /* There is no telling where the next request begins. */
        if (length < SHORTEST_LENGTH || length > LONGEST_LENGTH) {
            wirecheck_close(connection);
            client->connection = 0;
            return;
        }
        if (client->request.length == UNIT_AT + length) {
            answer_request(client);
            client->request.length = 0;
        }
    }
}

int main(void)
{
    wirecheck_use_network(on_opened, on_data, on_closed);
    wirecheck_start(NULL);
    /* The line's settings only time its silences, of which there are none here. */
    modbus_start(RTU_ADDRESS, 19200, 11);
    for (;;) {
        wirecheck_idle();
    }
}
