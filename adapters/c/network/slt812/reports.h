/* What the station sends by itself, one report at a time. */
#ifndef REPORTS_H
#define REPORTS_H

#include "frame.h"

/* Starts the timed reports. */
void reports_start(void);

/* A picture goes as numbered packets or frame by frame. A report of 41H gives the modem's number. */
void reports_add(enum function function, bool has_packets);

void reports_take_reply(const struct frame *reply);

#endif
