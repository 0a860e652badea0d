/* epoll, over the library's descriptors and the kernel's. */
#ifndef EPOLL_H
#define EPOLL_H

#include "descriptors.h"

/* One of our files, or one of the kernel's descriptors, has been closed. */
void epoll_forget_file(const struct file *file);
void epoll_forget_descriptor(int fd);

#endif
