/* Small operations on sockets and pipes. */

#ifndef HDT2701_DESCRIPTOR_H
#define HDT2701_DESCRIPTOR_H

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <sys/socket.h>
#include <unistd.h>

static inline bool never_block(int descriptor)
{
    return descriptor >= 0 && fcntl(descriptor, F_SETFL, O_NONBLOCK) == 0 &&
           fcntl(descriptor, F_SETFD, FD_CLOEXEC) == 0;
}

static inline bool would_block(void)
{
    return errno == EAGAIN || errno == EWOULDBLOCK || errno == EINTR;
}

static inline void set_option(int descriptor, int level, int option, int value)
{
    setsockopt(descriptor, level, option, &value, sizeof value);
}

static inline void close_if_open(int descriptor)
{
    if (descriptor >= 0)
        close(descriptor);
}

#endif
