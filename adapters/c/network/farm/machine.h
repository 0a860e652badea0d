/* What the terminal's receiver and sensors see. The rig's actions change it. */
#ifndef MACHINE_H
#define MACHINE_H

#include <stdbool.h>

#include "bytes.h"

struct machine {
    /* In millionths of a degree. West and south are negative. */
    int32_t longitude;
    int32_t latitude;
    /* In tenths of km/h, degrees, metres and volts. */
    int32_t speed;
    int32_t heading;
    int32_t altitude;
    int32_t voltage;
    bool has_fix;
    bool is_turning;
    /* A code of table 13, or 0 while it does no work. */
    uint8_t job;
};

extern struct machine machine;

/* Table 12. `seconds` have passed since the last report. */
void machine_put_report(struct buffer *data, uint32_t seconds);

void machine_put_time(struct buffer *data, uint32_t time);
void machine_put_position(struct buffer *data, int32_t longitude, int32_t latitude);

#endif
