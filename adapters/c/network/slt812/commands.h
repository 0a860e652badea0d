/* What the station does when the centre asks or tells it. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "frame.h"

/* A command that the station does not know, or whose body is wrong, gets no answer. */
void commands_take(const struct frame *command);

void commands_take_reply(const struct frame *reply);

#endif
