/* Photos. Each stays in flash until the platform has all its packets. */
#ifndef PHOTOS_H
#define PHOTOS_H

#include "frame.h"

void photos_start(void);
void photos_stop(void);
void photos_take(void);

/* The terminal has come online, or has lost its connection. */
void photos_resume(void);
void photos_suspend(void);

void photos_take_reply(const struct message *reply);

#endif
