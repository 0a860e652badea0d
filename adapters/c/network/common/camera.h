/* A camera that sees only grey. */
#ifndef CAMERA_H
#define CAMERA_H

#include "bytes.h"

/* Adds a JPEG of 640 by 480, of about 1,400 bytes, with the time in its comment. */
void camera_put_picture(struct buffer *buffer, uint32_t time);

#endif
