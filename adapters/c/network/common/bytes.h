/* Putting messages together and taking them apart. Numbers have their high byte first. */
#ifndef BYTES_H
#define BYTES_H

#include <stddef.h>
#include <stdint.h>

enum { BUFFER_ROOM = 4096 };

struct buffer {
    size_t length;
    uint8_t bytes[BUFFER_ROOM];
};

/* The caller sees to it that there is room. */
void put_bytes(struct buffer *buffer, const void *bytes, size_t count);
void put_number(struct buffer *buffer, uint32_t number, size_t size);

/* Takes bytes off the front. */
void drop_bytes(struct buffer *buffer, size_t count);

uint32_t number_at(const uint8_t *bytes, size_t size);

/* CRC-16/MODBUS. */
uint16_t crc_of(const uint8_t *bytes, size_t count);

#endif
