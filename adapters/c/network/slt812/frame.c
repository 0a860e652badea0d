/* 7.3.4.2 and G.2. The CRC is that of Modbus, high byte first, as on SL 651 stations. */
#include "frame.h"

#include <string.h>

#include "settings.h"

enum { START = 0x7E7E, STX = 0x02, SYN = 0x16, DOWNLINK = 0x8, PACKET_FIELD = 3, LONGEST_COMMAND = 1024 };
/* Table G.6 */
enum { STATION_AT = 2, CENTRE_AT = 7, PASSWORD_AT = 8, FUNCTION_AT = 10, LENGTH_AT = 11, OPENER_AT = 13, BODY_AT = 14 };

void frame_put(struct buffer *bytes, const struct frame *frame)
{
    bool is_packet = frame->packets > 0;
    put_number(bytes, START, 2);
    put_bytes(bytes, parameter(CENTRES), 1);
    put_bytes(bytes, parameter(STATION), STATION_LENGTH);
    put_bytes(bytes, parameter(PASSWORD), PASSWORD_LENGTH);
    put_number(bytes, frame->function, 1);
    put_number(bytes, (uint32_t)frame->body.length + (is_packet ? PACKET_FIELD : 0), 2);
    put_number(bytes, is_packet ? SYN : STX, 1);
    if (is_packet) {
        put_number(bytes, frame->packets << 12 | frame->packet, PACKET_FIELD);
    }
    put_bytes(bytes, frame->body.bytes, frame->body.length);
    put_number(bytes, frame->end, 1);
    put_number(bytes, crc_of(bytes->bytes, bytes->length), 2);
}

static size_t length_of(const uint8_t *header)
{
    return number_at(header + LENGTH_AT, 2) & 0xFFF;
}

static bool is_our_header(const uint8_t *header)
{
    size_t shortest = CONTENT_AT + (header[OPENER_AT] == SYN ? PACKET_FIELD : 0);
    return number_at(header, 2) == START
        && memcmp(header + STATION_AT, parameter(STATION), STATION_LENGTH) == 0
        && header[CENTRE_AT] == *parameter(CENTRES)
        && memcmp(header + PASSWORD_AT, parameter(PASSWORD), PASSWORD_LENGTH) == 0
        && header[LENGTH_AT] >> 4 == DOWNLINK
        && (header[OPENER_AT] == STX || header[OPENER_AT] == SYN)
        && length_of(header) >= shortest
        && length_of(header) <= LONGEST_COMMAND;
}

static bool ends_soundly(const uint8_t *bytes, size_t end_at)
{
    uint8_t end = bytes[end_at];
    bool is_downlink_end = end == ENQ || end == ACK || end == NAK || end == EOT || end == ESC;
    return is_downlink_end && number_at(bytes + end_at + 1, 2) == crc_of(bytes, end_at + 1);
}

static void read_frame(const uint8_t *bytes, size_t end_at, struct frame *frame)
{
    bool is_packet = bytes[OPENER_AT] == SYN;
    uint32_t numbers = is_packet ? number_at(bytes + BODY_AT, PACKET_FIELD) : 0;
    size_t start = BODY_AT + (is_packet ? PACKET_FIELD : 0);
    frame->function = (enum function)bytes[FUNCTION_AT];
    frame->packets = numbers >> 12;
    frame->packet = numbers & 0xFFF;
    frame->body.length = 0;
    put_bytes(&frame->body, bytes + start, end_at - start);
    frame->end = (enum end)bytes[end_at];
}

/* 7.3.4.2.10 b. After a failed check the search goes on one byte later, where the next frame may already have begun. */
bool frame_take(struct buffer *received, struct frame *frame)
{
    for (; received->length >= BODY_AT; drop_bytes(received, 1)) {
        if (!is_our_header(received->bytes)) {
            continue;
        }
        size_t end_at = BODY_AT + length_of(received->bytes);
        if (received->length < end_at + 3) {
            return false;
        }
        if (ends_soundly(received->bytes, end_at)) {
            read_frame(received->bytes, end_at, frame);
            drop_bytes(received, end_at + 3);
            return true;
        }
    }
    return false;
}
