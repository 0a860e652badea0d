#include "sensors.h"

#include "body.h"
#include "calendar.h"
#include "camera.h"
#include "settings.h"
#include "wirecheck.h"

enum { SAMPLE_PERIOD = 5 * MINUTE, SAMPLES = DAY / SAMPLE_PERIOD, LEVEL_SIZE = 4, LEVEL_DECIMALS = 3 };

struct sensors sensors = {.level_mm = 12345, .rainfall_tenths_mm = 125, .voltage_hundredths = 1260};

/* The last day, with a place for each period. */
static struct sample {
    uint32_t period;
    int32_t level_mm;
} samples[SAMPLES];

static struct wirecheck_timer sample_timer;

void sensors_start(void)
{
    uint32_t period = clock_now() / SAMPLE_PERIOD;
    samples[period % SAMPLES] = (struct sample){.period = period, .level_mm = sensors.level_mm};
    wirecheck_timer_start(&sample_timer, SAMPLE_PERIOD * 1000000, sensors_start);
}

/* Tables G.10, G.12 and G.15 */
void sensors_put_readings(struct buffer *body)
{
    body_put_origin(body, clock_now());
    body_put_element(body, LEVEL, sensors.level_mm, LEVEL_DECIMALS);
    body_put_element(body, RAINFALL, sensors.rainfall_tenths_mm, 1);
    body_put_element(body, VOLTAGE, sensors.voltage_hundredths, 2);
}

/* Table E.1, note d */
void sensors_put_picture(struct buffer *body)
{
    body_put_origin(body, clock_now());
    put_number(body, JPEG, 1);
    put_number(body, JPEG, 1);
    camera_put_picture(body, clock_now());
}

void sensors_put_levels(struct buffer *body, uint32_t first, uint32_t step, size_t count)
{
    put_number(body, LEVEL, 1);
    put_number(body, LEVEL_SIZE << 3 | LEVEL_DECIMALS, 1);
    for (uint32_t index = 0; index < count; index++) {
        uint32_t period = (first + index * step) / SAMPLE_PERIOD;
        const struct sample *sample = &samples[period % SAMPLES];
        if (period > 0 && sample->period == period) {
            body_put_digits(body, sample->level_mm, LEVEL_SIZE);
        } else {
            put_number(body, UINT32_MAX, LEVEL_SIZE);
        }
    }
}
