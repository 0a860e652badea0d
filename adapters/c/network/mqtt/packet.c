#include "packet.h"

#include <string.h>

enum { MORE = 0x80, LONGEST_HEADER = 5, SUBSCRIPTION_FAILED = 0x80 };

/* Table 2.2 */
static unsigned fixed_flags(enum packet_type type)
{
    return type == PUBREL || type == SUBSCRIBE || type == UNSUBSCRIBE ? 0x02 : 0x00;
}

void packet_put_string(struct buffer *body, const char *text)
{
    put_number(body, (uint32_t)strlen(text), 2);
    put_bytes(body, text, strlen(text));
}

void packet_put(struct buffer *bytes, enum packet_type type, unsigned publish_flags, const struct buffer *body)
{
    put_number(bytes, type << 4 | fixed_flags(type) | publish_flags, 1);
    size_t rest = body->length;
    for (; rest >= MORE; rest /= MORE) {
        put_number(bytes, rest % MORE | MORE, 1);
    }
    put_number(bytes, (uint32_t)rest, 1);
    put_bytes(bytes, body->bytes, body->length);
}

/* The length of the first character, or 0 if 1.5.3 forbids it. */
static size_t character_length(const uint8_t *bytes, size_t count)
{
    static const uint32_t least[] = {0, 0x01, 0x80, 0x800, 0x10000};
    size_t ones = 0;
    while (bytes[0] << ones & 0x80) {
        ones++;
    }
    size_t length = ones == 0 ? 1 : ones;
    if (ones == 1 || length > 4 || length > count) {
        return 0;
    }
    uint32_t code = bytes[0] & 0x7Fu >> ones;
    for (size_t index = 1; index < length; index++) {
        if ((bytes[index] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[index] & 0x3F);
    }
    bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= least[length] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

/* 3.3.2.1, 4.7.3 */
static bool is_topic_name(const uint8_t *bytes, size_t count)
{
    for (size_t place = 0; place < count;) {
        size_t length = character_length(bytes + place, count - place);
        if (length == 0 || bytes[place] == '#' || bytes[place] == '+') {
            return false;
        }
        place += length;
    }
    return count > 0;
}

/* 3.3 */
static bool read_publish(unsigned flags, const uint8_t *body, size_t length, struct packet *packet)
{
    packet->qos = flags >> QOS_SHIFT & 3;
    if (packet->qos == 3 || (packet->qos == 0 && flags & DUP) || length < 2) {
        return false;
    }
    size_t topic_length = number_at(body, 2);
    size_t id_length = packet->qos > 0 ? 2 : 0;
    if (2 + topic_length + id_length > length || !is_topic_name(body + 2, topic_length)) {
        return false;
    }
    packet->id = (uint16_t)number_at(body + 2 + topic_length, id_length);
    return packet->qos == 0 || packet->id != 0;
}

static bool read_other(unsigned flags, const uint8_t *body, size_t length, struct packet *packet)
{
    if (flags != fixed_flags(packet->type)) {
        return false;
    }
    packet->id = length >= 2 ? (uint16_t)number_at(body, 2) : 0;
    packet->return_code = length > 0 ? body[length - 1] : 0;
    switch (packet->type) {
    case CONNACK: return length == 2 && body[0] <= 1;
    case PUBACK:
    case PUBREC:
    case PUBREL:
    case PUBCOMP:
    case UNSUBACK: return length == 2;
    /* This client subscribes to one filter at a time. */
    case SUBACK: return length == 3 && (packet->return_code <= 2 || packet->return_code == SUBSCRIPTION_FAILED);
    case PINGRESP: return length == 0;
    default: return false;
    }
}

enum reading packet_read(const struct buffer *received, struct packet *packet)
{
    const uint8_t *bytes = received->bytes;
    size_t header = 1;
    size_t length = 0;
    /* 2.2.3 */
    do {
        if (header == LONGEST_HEADER) {
            return MALFORMED;
        }
        if (header >= received->length) {
            return INCOMPLETE;
        }
        length |= (size_t)(bytes[header] % MORE) << 7 * (header - 1);
    } while (bytes[header++] & MORE);
    if (header + length > BUFFER_ROOM) {
        return MALFORMED;
    }
    if (header + length > received->length) {
        return INCOMPLETE;
    }
    *packet = (struct packet){.type = (enum packet_type)(bytes[0] >> 4)};
    unsigned flags = bytes[0] & 0x0F;
    if (packet->type == PUBLISH) {
        return read_publish(flags, bytes + header, length, packet) ? SOUND : MALFORMED;
    }
    return read_other(flags, bytes + header, length, packet) ? SOUND : MALFORMED;
}
