#include "bytes.h"

#include <assert.h>
#include <string.h>

void put_bytes(struct buffer *buffer, const void *bytes, size_t count)
{
    assert(count <= BUFFER_ROOM - buffer->length);
    memcpy(buffer->bytes + buffer->length, bytes, count);
    buffer->length += count;
}

void put_number(struct buffer *buffer, uint32_t number, size_t size)
{
    while (size-- > 0) {
        uint8_t byte = (uint8_t)(number >> 8 * size);
        put_bytes(buffer, &byte, 1);
    }
}

void drop_bytes(struct buffer *buffer, size_t count)
{
    buffer->length -= count;
    memmove(buffer->bytes, buffer->bytes + count, buffer->length);
}

uint32_t number_at(const uint8_t *bytes, size_t size)
{
    uint32_t number = 0;
    while (size-- > 0) {
        number = number << 8 | *bytes++;
    }
    return number;
}

uint16_t crc_of(const uint8_t *bytes, size_t count)
{
    uint16_t crc = 0xFFFF;
    for (size_t bit = 0; bit < 8 * count; bit++) {
        crc = (crc ^ bytes[bit / 8] >> bit % 8) & 1 ? (crc >> 1) ^ 0xA001 : crc >> 1;
    }
    return crc;
}
