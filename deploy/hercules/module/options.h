/* The arguments of a device statement. */

#ifndef HDT2701_OPTIONS_H
#define HDT2701_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum device_type {
    TYPE_2701 = 0x2701,
    TYPE_2260 = 0x2260,
    TYPE_1053 = 0x1053,
    TYPE_2250 = 0x2250,
};

enum parity {
    PARITY_EVEN,
    PARITY_ODD,
    PARITY_NONE,
};

enum {
    ADDRESS_SIZE = 264,
};

/* The machine that ibm2848d must be for a type of device, for the log. */
struct family {
    const char *name;
    const char *local_flag; /* gives the daemon such a machine on the local attachment */
};

struct options {
    enum device_type type;
    struct family family;
    unsigned device_number;
    bool listens;
    char address[ADDRESS_SIZE]; /* as written, for the log */
    char host[ADDRESS_SIZE];
    char port[sizeof "65535"];
    long timeout_ms;
    long buffer_wait_ms;
    long baud;
    enum parity parity;
    uint8_t unit; /* 0 for the line's first */
    uint8_t device;
    bool skips_retries;
};

/* Fills in `options`, or logs what is wrong and returns false. */
bool options_parse(struct options *options, enum device_type type, unsigned device_number,
                   int count, char *const arguments[]);

/* How long the line takes over so many characters. A local device has no line, and takes none. */
long options_line_ms(const struct options *options, size_t characters);

#endif
