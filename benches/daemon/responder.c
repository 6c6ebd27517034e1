/* The baseline: a bare epoll loop that answers each poll with EOT. It prints its port. */

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <unistd.h>

enum { EOT_WITH_EVEN_PARITY = 0x84, MOST_EVENTS = 1024 };

static void watch(int poller, int descriptor) {
    struct epoll_event event = {.events = EPOLLIN, .data.fd = descriptor};
    epoll_ctl(poller, EPOLL_CTL_ADD, descriptor, &event);
}

static void admit(int poller, int listener) {
    const int on = 1;
    int host = accept(listener, NULL, NULL);
    setsockopt(host, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    watch(poller, host);
}

/* A poll comes in one segment, so one read is one poll. */
static void answer(int host) {
    const unsigned char eot = EOT_WITH_EVEN_PARITY;
    unsigned char poll[64];
    if (read(host, poll, sizeof poll) <= 0 || write(host, &eot, 1) != 1) {
        close(host);
    }
}

int main(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t length = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(listener, (struct sockaddr *)&address, length) != 0 || listen(listener, SOMAXCONN) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &length) != 0) {
        perror("responder");
        return 1;
    }
    printf("%d\n", ntohs(address.sin_port));
    fflush(stdout);

    int poller = epoll_create1(0);
    watch(poller, listener);
    for (;;) {
        struct epoll_event events[MOST_EVENTS];
        int ready = epoll_wait(poller, events, MOST_EVENTS, -1);
        for (int i = 0; i < ready; i++) {
            if (events[i].data.fd == listener) {
                admit(poller, listener);
            } else {
                answer(events[i].data.fd);
            }
        }
    }
}
