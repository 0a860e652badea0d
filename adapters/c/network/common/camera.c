/* A baseline JPEG by annex B of ITU-T T.81, with one component. */
#include "camera.h"

#include <stdio.h>

enum { WIDTH = 640, HEIGHT = 480, BLOCKS = WIDTH / 8 * (HEIGHT / 8) };
enum { SOF0 = 0xFFC0, DHT = 0xFFC4, SOI = 0xFFD8, EOI = 0xFFD9, SOS = 0xFFDA, DQT = 0xFFDB, COM = 0xFFFE };
enum { DC_TABLE = 0x00, AC_TABLE = 0x10 };

static void put_segment(struct buffer *buffer, uint16_t marker, const void *bytes, size_t count)
{
    put_number(buffer, marker, 2);
    put_number(buffer, (uint32_t)count + 2, 2);
    put_bytes(buffer, bytes, count);
}

/* Its one code is the bit 0, for the symbol 0: no difference in DC, or the end of a block in AC. */
static void put_huffman_table(struct buffer *buffer, uint8_t table)
{
    const uint8_t counts_and_symbol[1 + 16 + 1] = {table, 1};
    put_segment(buffer, DHT, counts_and_symbol, sizeof counts_and_symbol);
}

void camera_put_picture(struct buffer *buffer, uint32_t time)
{
    static const uint8_t frame[] = {8, HEIGHT >> 8, HEIGHT & 0xFF, WIDTH >> 8, WIDTH & 0xFF, 1, 1, 0x11, 0};
    static const uint8_t scan[] = {1, 1, 0x00, 0, 63, 0};
    static const uint8_t two_bits_a_block[BLOCKS / 4];
    uint8_t quantisation[1 + 64] = {0};
    for (size_t index = 1; index < sizeof quantisation; index++) {
        quantisation[index] = 16;
    }
    /* The farm protocol must escape both @ and }. */
    char comment[32];
    int length = sprintf(comment, "{camera 1 @ %lu}", (unsigned long)time);

    put_number(buffer, SOI, 2);
    put_segment(buffer, COM, comment, (size_t)length);
    put_segment(buffer, DQT, quantisation, sizeof quantisation);
    put_segment(buffer, SOF0, frame, sizeof frame);
    put_huffman_table(buffer, DC_TABLE);
    put_huffman_table(buffer, AC_TABLE);
    put_segment(buffer, SOS, scan, sizeof scan);
    put_bytes(buffer, two_bits_a_block, sizeof two_bits_a_block);
    put_number(buffer, EOI, 2);
}
