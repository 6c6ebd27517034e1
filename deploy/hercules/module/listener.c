#include "listener.h"

#include <string.h>

#include "descriptor.h"

/* A hosts file may give a name the same address twice. */
static bool is_repeated(const struct addrinfo *addresses, const struct addrinfo *address)
{
    for (const struct addrinfo *other = addresses; other != address; other = other->ai_next) {
        if (other->ai_addrlen == address->ai_addrlen &&
            memcmp(other->ai_addr, address->ai_addr, address->ai_addrlen) == 0)
            return true;
    }
    return false;
}

/* Gives 0 or an errno value. */
static int add_address(struct listener *listener, const struct addrinfo *address)
{
    int listening = socket(address->ai_family, SOCK_STREAM, 0);
    if (never_block(listening)) {
        set_option(listening, SOL_SOCKET, SO_REUSEADDR, 1);
        if (bind(listening, address->ai_addr, address->ai_addrlen) == 0 &&
            listen(listening, SOMAXCONN) == 0) {
            listener->sockets[listener->count++] = listening;
            return 0;
        }
    }
    int error = errno;
    close_if_open(listening);
    return error;
}

bool listener_open(struct listener *listener, const struct addrinfo *addresses)
{
    int error = 0;
    for (const struct addrinfo *address = addresses; address && listener->count < MOST_SOCKETS;
         address = address->ai_next) {
        if (is_repeated(addresses, address))
            continue;
        error = add_address(listener, address);
        /* localhost may have an IPv6 address on a machine that has no IPv6. */
        if (error && error != EAFNOSUPPORT && error != EADDRNOTAVAIL) {
            errno = error;
            return false;
        }
    }
    errno = error;
    return listener->count > 0;
}

void listener_close(const struct listener *listener)
{
    for (size_t i = 0; i < listener->count; i++)
        close(listener->sockets[i]);
}

int listener_accept(const struct listener *listener)
{
    for (size_t i = 0; i < listener->count; i++) {
        int connection = accept(listener->sockets[i], NULL, NULL);
        if (connection < 0 && !would_block() && errno != ECONNABORTED)
            return -1;
        /* A caller may have given up while it stood in the queue. */
        char first;
        if (never_block(connection) && recv(connection, &first, 1, MSG_PEEK) < 0 && would_block())
            return connection;
        close_if_open(connection);
    }
    errno = EAGAIN;
    return -1;
}

void listener_stop(const struct listener *listener)
{
    for (size_t i = 0; i < listener->count; i++)
        shutdown(listener->sockets[i], SHUT_RDWR);
}
