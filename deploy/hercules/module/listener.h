/* Listens on every address of a name, since a caller may dial any of them. */

#ifndef HDT2701_LISTENER_H
#define HDT2701_LISTENER_H

#include <netdb.h>
#include <stdbool.h>
#include <stddef.h>

#include "bell.h"

/* Starts as zeros. */
struct listener {
    size_t count;
    int sockets[MOST_SOCKETS];
};

/* False, with errno set, if an address is taken or none is this machine's. Close it either way. */
bool listener_open(struct listener *listener, const struct addrinfo *addresses);
void listener_close(const struct listener *listener);

/* Gives a connection, or -1 with errno set: to EAGAIN if nobody is calling. */
int listener_accept(const struct listener *listener);

/* From any thread: frees the port, and leaves the descriptors open. */
void listener_stop(const struct listener *listener);

#endif
