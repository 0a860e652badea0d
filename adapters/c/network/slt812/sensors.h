/* What the station measures, and the water levels that it remembers. */
#ifndef SENSORS_H
#define SENSORS_H

#include "bytes.h"

/* The rig's action `set-value` changes these. */
struct sensors {
    int32_t level_mm;
    int32_t rainfall_tenths_mm;
    int32_t voltage_hundredths;
};

extern struct sensors sensors;

void sensors_start(void);

/* Each adds the address, the class and the observation time first. */
void sensors_put_readings(struct buffer *body);
void sensors_put_picture(struct buffer *body);

/* Adds the identifier of the level, and its values at `count` times. Those that it does not remember are all FF. */
void sensors_put_levels(struct buffer *body, uint32_t first, uint32_t step, size_t count);

#endif
