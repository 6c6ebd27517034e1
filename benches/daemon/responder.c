/* The baseline: a bare epoll loop that answers by rote and checks nothing. It prints its port. */

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <unistd.h>

/* Line characters, with even parity. */
enum { STX = 0x82, EOT = 0x84, ACK = 0x06, FIRST_DEVICE = 0xC0, READ_BUFFER = 0x30, ERASE_WRITE = 0x60 };
enum { LONGEST_BLOCK = 1024, MOST_EVENTS = 1024 };

/* The last block that was written, as the answer to a read of the full buffer. */
static unsigned char screen[LONGEST_BLOCK + 1] = {STX, FIRST_DEVICE};
static size_t screen_length;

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

static ssize_t say(int host, unsigned char character) { return write(host, &character, 1); }

/* Each transmission comes in one segment, and its first or last byte tells what it is. */
static ssize_t answer(int host) {
    unsigned char heard[LONGEST_BLOCK];
    ssize_t length = read(host, heard, sizeof heard);
    if (length <= 0) {
        return -1;
    }
    if (heard[0] == STX) {
        memcpy(screen + 2, heard + 1, (size_t)length - 1);
        screen[length] ^= FIRST_DEVICE; /* The LRC now covers the device address too. */
        screen_length = (size_t)length + 1;
        return say(host, ACK);
    }
    switch (heard[length - 1]) {
    case READ_BUFFER:
        return write(host, screen, screen_length);
    case ERASE_WRITE:
        return say(host, ACK);
    default:
        return say(host, EOT);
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
            } else if (answer(events[i].data.fd) < 0) {
                close(events[i].data.fd);
            }
        }
    }
}
