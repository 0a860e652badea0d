/* Clause 6. The length and the CRC are those of the data before it is escaped. */
#include "frame.h"

#include <string.h>

enum { IDENTITY_AT = 6, TYPE_AT = 24, LENGTH_AT = 25, DATA_AT = 27, LONGEST_REPLY = 1024 };
enum { ESCAPE = 0x7D, ESCAPED_ESCAPE = 0x01, MARK = 0x40, ESCAPED_MARK = 0x02 };
enum reading { INCOMPLETE, UNSOUND, SOUND };

static const uint8_t HEAD[] = {0xAA, 0x55};
static const uint8_t TAIL[] = {0x40, 0x40, 0x24, 0x24};
/* 6.4 to 6.6: the manufacturer, the terminal's type, and its number. */
static const uint8_t IDENTITY[] = {
    0, MANUFACTURER, 0x3A, 0, 0, 0, 0, 0, 0, 0, 0x08, 0x69, 0x33, 0x80, 0x68, 0x65, 0x76, 0x79,
};

static void put_escaped(struct buffer *frame, const struct buffer *data)
{
    for (size_t index = 0; index < data->length; index++) {
        uint8_t byte = data->bytes[index];
        if (byte == MARK || byte == ESCAPE) {
            put_number(frame, ESCAPE, 1);
            put_number(frame, byte == MARK ? ESCAPED_MARK : ESCAPED_ESCAPE, 1);
        } else {
            put_number(frame, byte, 1);
        }
    }
}

void frame_put(struct buffer *frame, const struct message *message, uint32_t sequence, const uint8_t *token)
{
    put_bytes(frame, HEAD, sizeof HEAD);
    put_number(frame, sequence, 4);
    put_bytes(frame, IDENTITY, sizeof IDENTITY);
    put_number(frame, message->type, 1);
    if (token) {
        put_bytes(frame, token, TOKEN_LENGTH);
    }
    put_number(frame, (uint32_t)message->data.length, 2);

    struct buffer plain = *frame;
    put_bytes(&plain, message->data.bytes, message->data.length);
    uint16_t crc = crc_of(plain.bytes, plain.length);

    put_escaped(frame, &message->data);
    put_number(frame, crc & 0xFF, 1);
    put_number(frame, crc >> 8, 1);
    put_bytes(frame, TAIL, sizeof TAIL);
}

/* Adds `count` bytes of data to `plain`, and moves `place` past them. */
static enum reading unescape(const struct buffer *received, size_t *place, size_t count, struct buffer *plain)
{
    while (count-- > 0) {
        /* The CRC follows, so even the last byte has one behind it. */
        if (*place + 2 > received->length) {
            return INCOMPLETE;
        }
        uint8_t byte = received->bytes[(*place)++];
        if (byte == ESCAPE) {
            uint8_t code = received->bytes[(*place)++];
            if (code != ESCAPED_MARK && code != ESCAPED_ESCAPE) {
                return UNSOUND;
            }
            byte = code == ESCAPED_MARK ? MARK : ESCAPE;
        }
        put_number(plain, byte, 1);
    }
    return SOUND;
}

/* Reads a reply at the front of what has been received, and gives its `end`. */
static enum reading read_reply(const struct buffer *received, struct message *reply, size_t *end)
{
    const uint8_t *bytes = received->bytes;
    if (received->length < DATA_AT) {
        return INCOMPLETE;
    }
    size_t length = number_at(bytes + LENGTH_AT, 2);
    bool is_ours = memcmp(bytes + IDENTITY_AT, IDENTITY, sizeof IDENTITY) == 0;
    if (memcmp(bytes, HEAD, sizeof HEAD) != 0 || !is_ours || length > LONGEST_REPLY) {
        return UNSOUND;
    }
    struct buffer plain = {0};
    size_t place = DATA_AT;
    put_bytes(&plain, bytes, DATA_AT);
    enum reading reading = unescape(received, &place, length, &plain);
    if (reading != SOUND) {
        return reading;
    }
    *end = place + 2 + sizeof TAIL;
    if (*end > received->length) {
        return INCOMPLETE;
    }
    uint16_t crc = (uint16_t)(bytes[place] | bytes[place + 1] << 8);
    if (crc != crc_of(plain.bytes, plain.length) || memcmp(bytes + place + 2, TAIL, sizeof TAIL) != 0) {
        return UNSOUND;
    }
    reply->type = (enum packet_type)bytes[TYPE_AT];
    reply->data.length = 0;
    put_bytes(&reply->data, plain.bytes + DATA_AT, length);
    return SOUND;
}

bool frame_take(struct buffer *received, struct message *reply)
{
    for (;;) {
        size_t end = 0;
        enum reading reading = read_reply(received, reply, &end);
        if (reading == INCOMPLETE) {
            return false;
        }
        drop_bytes(received, reading == SOUND ? end : 1);
        if (reading == SOUND) {
            return true;
        }
    }
}
