#include "link.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bell.h"
#include "descriptor.h"
#include "host.h"
#include "listener.h"
#include "options.h"

enum {
    KEEPALIVE_SECONDS = 15,
};

struct link {
    const struct options *options;
    struct addrinfo *addresses;
    struct listener listener;
    /* Keeps link_stop off a descriptor that has been closed, and may be another's by now. */
    pthread_mutex_t closing;
    atomic_int socket;
    int former_socket; /* half closed, or -1 */
    instant former_deadline;
    atomic_bool halted, aborted, stopped;
    struct bell halt_bell, idle_bell;
    bool works;
    char last_failure[256];
    size_t next, received;
    uint8_t input[4096];
};

static enum link_result wait_for_any(struct link *link, const int *sockets, size_t count,
                                     short events, instant deadline)
{
    for (;;) {
        if (link_is_stopped(link))
            return LINK_DOWN;
        if (link_is_halted(link))
            return LINK_HALTED;
        if (now() >= deadline)
            return LINK_TIMED_OUT;
        if (bell_sleep(&link->halt_bell, sockets, count, events, deadline))
            return LINK_OK;
    }
}

static enum link_result wait_for(struct link *link, int socket, short events, instant deadline)
{
    return wait_for_any(link, &socket, 1, events, deadline);
}

struct link *link_open(const struct options *options)
{
    struct link *link = malloc(sizeof *link);
    if (!link) {
        host_log(options->device_number, 'E', "out of memory");
        return NULL;
    }
    *link = (struct link){.options = options,
                          .socket = -1,
                          .former_socket = -1,
                          .halt_bell = BELL_CLOSED,
                          .idle_bell = BELL_CLOSED};
    pthread_mutex_init(&link->closing, NULL);

    /* Only here, because nothing can cut a look-up short. */
    const struct addrinfo wanted = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int error = getaddrinfo(options->host, options->port, &wanted, &link->addresses);
    if (!error && bell_open(&link->halt_bell) && bell_open(&link->idle_bell) &&
        (!options->listens || listener_open(&link->listener, link->addresses)))
        return link;

    host_log(options->device_number, 'E', "cannot use %s: %s", options->address,
             error ? gai_strerror(error) : strerror(errno));
    link_free(link);
    return NULL;
}

void link_free(struct link *link)
{
    link_hang_up(link);
    close_if_open(link->former_socket);
    listener_close(&link->listener);
    bell_close(&link->halt_bell);
    bell_close(&link->idle_bell);
    if (link->addresses)
        freeaddrinfo(link->addresses);
    pthread_mutex_destroy(&link->closing);
    free(link);
}

int link_descriptor(const struct link *link)
{
    return link->idle_bell.ends[1];
}

static enum link_result adopt(struct link *link, int connection)
{
    set_option(connection, IPPROTO_TCP, TCP_NODELAY, 1);
    set_option(connection, SOL_SOCKET, SO_KEEPALIVE, 1);
#if defined(TCP_KEEPIDLE) && defined(TCP_KEEPINTVL)
    set_option(connection, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_SECONDS);
    set_option(connection, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_SECONDS);
#endif
    link->socket = connection;
    return LINK_OK;
}

/* Gives 0 or an errno value, which is ECANCELED after a halt. */
static int call(struct link *link, int connection, const struct addrinfo *address)
{
    if (!never_block(connection) ||
        (connect(connection, address->ai_addr, address->ai_addrlen) != 0 && errno != EINPROGRESS))
        return errno;
    enum link_result result =
        wait_for(link, connection, POLLOUT, now() + link->options->timeout_ms);
    if (result != LINK_OK)
        return result == LINK_HALTED ? ECANCELED : ETIMEDOUT;
    int error = 0;
    socklen_t size = sizeof error;
    return getsockopt(connection, SOL_SOCKET, SO_ERROR, &error, &size) == 0 ? error : errno;
}

/* The 2848 may listen on any one of a name's addresses. */
static enum link_result dial(struct link *link)
{
    int reason = 0;
    for (const struct addrinfo *address = link->addresses; address; address = address->ai_next) {
        int connection = socket(address->ai_family, SOCK_STREAM, 0);
        int error = call(link, connection, address);
        if (!error)
            return adopt(link, connection);
        close_if_open(connection);
        if (error == ECANCELED)
            return LINK_HALTED;
        /* A refusal says more than an address that cannot be reached at all. */
        if (reason != ECONNREFUSED)
            reason = error;
    }
    return link_fail(link, "%s", strerror(reason));
}

static enum link_result answer(struct link *link)
{
    const struct listener *listener = &link->listener;
    instant deadline = now() + link->options->timeout_ms;
    enum link_result result;
    while ((result = wait_for_any(link, listener->sockets, listener->count, POLLIN, deadline)) ==
           LINK_OK) {
        int connection = listener_accept(listener);
        if (connection >= 0)
            return adopt(link, connection);
        if (!would_block())
            return link_fail(link, "%s", strerror(errno));
    }
    return result == LINK_HALTED ? result : link_fail(link, "no 2848 has called");
}

/* False after a halt. */
static bool await_former_close(struct link *link)
{
    while (link->former_socket >= 0) {
        enum link_result result =
            wait_for(link, link->former_socket, POLLIN, link->former_deadline);
        if (result == LINK_HALTED)
            return false;
        if (result != LINK_OK ||
            recv(link->former_socket, link->input, sizeof link->input, 0) <= 0) {
            close(link->former_socket);
            link->former_socket = -1;
        }
    }
    return true;
}

enum link_result link_connect(struct link *link)
{
    if (link_is_stopped(link))
        return LINK_DOWN;
    if (link_is_connected(link))
        return LINK_OK;
    if (!await_former_close(link))
        return LINK_HALTED;
    return link->options->listens ? answer(link) : dial(link);
}

void link_hang_up(struct link *link)
{
    pthread_mutex_lock(&link->closing);
    if (link->socket >= 0) {
        /* close() alone would leave it open for as long as link_idle sleeps on it. */
        shutdown(link->socket, SHUT_RDWR);
        close(link->socket);
        link->socket = -1;
    }
    pthread_mutex_unlock(&link->closing);
    link->next = link->received = 0;
}

void link_hang_up_by(struct link *link, instant deadline)
{
    pthread_mutex_lock(&link->closing);
    if (link->socket >= 0 && deadline > now()) {
        shutdown(link->socket, SHUT_WR);
        link->former_socket = link->socket;
        link->former_deadline = deadline;
        link->socket = -1;
    }
    pthread_mutex_unlock(&link->closing);
    link_hang_up(link);
}

enum link_result link_fail(struct link *link, const char *format, ...)
{
    char reason[sizeof link->last_failure];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);

    if (!link_is_stopped(link) && strcmp(reason, link->last_failure))
        host_log(link->options->device_number, 'W', "%s: %s", link->options->address, reason);
    snprintf(link->last_failure, sizeof link->last_failure, "%s", reason);
    link->works = false;
    link_hang_up(link);
    return LINK_DOWN;
}

void link_works(struct link *link)
{
    if (!link->works)
        host_log(link->options->device_number, 'I', "%s: the %s answers", link->options->address,
                 link->options->family.name);
    link->works = true;
    link->last_failure[0] = '\0';
}

enum link_result link_send(struct link *link, const uint8_t *bytes, size_t length)
{
    while (length > 0) {
        ssize_t sent = send(link->socket, bytes, length, MSG_NOSIGNAL);
        if (sent >= 0) {
            bytes += sent;
            length -= (size_t)sent;
            continue;
        }
        if (!would_block())
            return link_fail(link, "%s", strerror(errno));
        enum link_result result =
            wait_for(link, link->socket, POLLOUT, now() + link->options->timeout_ms);
        if (result != LINK_OK) {
            link_hang_up(link);
            return result;
        }
    }
    return LINK_OK;
}

enum link_result link_peek(struct link *link, instant deadline, uint8_t *byte)
{
    while (link->next == link->received) {
        if (!link_is_connected(link))
            return LINK_DOWN;
        ssize_t received = recv(link->socket, link->input, sizeof link->input, 0);
        if (received > 0) {
            link->next = 0;
            link->received = (size_t)received;
            break;
        }
        if (received == 0 || !would_block())
            return link_fail(link, "%s", received ? strerror(errno) : "the other end hung up");
        enum link_result result = wait_for(link, link->socket, POLLIN, deadline);
        if (result != LINK_OK)
            return result;
    }
    *byte = link->input[link->next];
    return LINK_OK;
}

void link_advance(struct link *link)
{
    link->next++;
}

bool link_is_connected(struct link *link)
{
    return link->socket >= 0;
}

void link_halt(struct link *link)
{
    link->halted = true;
    bell_ring(&link->halt_bell);
}

void link_resume(struct link *link)
{
    link->halted = link->aborted = false;
}

bool link_is_halted(struct link *link)
{
    return link->halted || link->aborted;
}

void link_abort(struct link *link)
{
    link->aborted = true;
    bell_ring(&link->halt_bell);
}

bool link_override_halt(struct link *link)
{
    link->halted = false;
    return !link->aborted;
}

void link_stop(struct link *link)
{
    link->stopped = true;
    /* The device that takes this one's place may want the port or the line at once. */
    pthread_mutex_lock(&link->closing);
    if (link->socket >= 0)
        shutdown(link->socket, SHUT_RDWR);
    listener_stop(&link->listener);
    pthread_mutex_unlock(&link->closing);
    bell_ring(&link->halt_bell);
    link_nudge(link);
}

bool link_is_stopped(struct link *link)
{
    return link->stopped || host_is_quitting();
}

void link_idle(struct link *link, instant deadline)
{
    int connection = link->socket;
    bell_sleep(&link->idle_bell, &connection, 1, POLLIN, deadline);
}

void link_nudge(struct link *link)
{
    bell_ring(&link->idle_bell);
}
