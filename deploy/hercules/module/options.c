#include "options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host.h"

enum {
    REMOTE_TIMEOUT_MS = 2000,
    /* A local 2848 is never rightly silent, so only a dead one need be waited out. */
    LOCAL_TIMEOUT_MS = 10000,
    BUFFER_WAIT_MS = 2000,
    SLOWEST_DATA_SET_BAUD = 1200,
    BITS_PER_CHARACTER = 10,
};

static bool number(const char *text, int base, long least, long most, long *value)
{
    size_t digits = strspn(text, base == 16 ? "0123456789ABCDEFabcdef" : "0123456789");
    *value = strtol(text, NULL, base);
    return digits > 0 && text[digits] == '\0' && least <= *value && *value <= most;
}

static bool take_address(struct options *options, const char *text)
{
    const char *colon = strrchr(text, ':');
    long port;
    if (strlen(text) >= ADDRESS_SIZE || !number(colon ? colon + 1 : text, 10, 1, 65535, &port))
        return false;

    /* A port alone is on loopback, so that nothing faces the network unasked. */
    const char *host = colon ? text : "127.0.0.1";
    int length = colon ? (int)(colon - text) : (int)strlen(host);
    if (length > 2 && host[0] == '[' && host[length - 1] == ']') {
        host++;
        length -= 2;
    }
    snprintf(options->address, sizeof options->address, "%s", text);
    snprintf(options->host, sizeof options->host, "%.*s", length, host);
    snprintf(options->port, sizeof options->port, "%hu", (unsigned short)port);
    return length > 0;
}

static bool take_listen(struct options *options, const char *text)
{
    options->listens = true;
    return take_address(options, text);
}

static bool take_timeout(struct options *options, const char *text)
{
    return number(text, 10, 50, 600000, &options->timeout_ms);
}

static bool take_buffer_wait(struct options *options, const char *text)
{
    return number(text, 10, 0, 600000, &options->buffer_wait_ms);
}

static bool take_baud(struct options *options, const char *text)
{
    return number(text, 10, 50, 1000000, &options->baud);
}

static bool take_parity(struct options *options, const char *text)
{
    static const char *const names[] = {
        [PARITY_EVEN] = "even", [PARITY_ODD] = "odd", [PARITY_NONE] = "none"};
    for (enum parity parity = PARITY_EVEN; parity <= PARITY_NONE; parity++) {
        if (strcasecmp(text, names[parity]) == 0) {
            options->parity = parity;
            return true;
        }
    }
    return false;
}

static bool take_unit(struct options *options, const char *text)
{
    long unit;
    bool known = number(text, 16, 0x40, 0x5F, &unit) || number(text, 16, 0xA0, 0xBF, &unit) ||
                 number(text, 16, 0xE0, 0xFF, &unit);
    options->unit = (uint8_t)unit;
    return known;
}

static bool take_device(struct options *options, const char *text)
{
    long device;
    bool known = number(text, 16, 0xA0, 0xB8, &device);
    options->device = (uint8_t)device;
    return known;
}

static bool take_retry(struct options *options, const char *text)
{
    options->skips_retries = strcasecmp(text, "skip") == 0;
    return options->skips_retries || strcasecmp(text, "print") == 0;
}

enum {
    REMOTE = 1,
    DISPLAY = 2,
    PRINTER = 4,
    LOCAL = DISPLAY | PRINTER,
};

static const struct keyword {
    const char *name;
    int devices;
    bool (*take)(struct options *, const char *);
    const char *allowed;
} keywords[] = {
    {"connect=", REMOTE | LOCAL, take_address, "HOST:PORT, with a port from 1 to 65535"},
    {"listen=", REMOTE, take_listen, "HOST:PORT, with a port from 1 to 65535"},
    {"timeout=", REMOTE | LOCAL, take_timeout, "milliseconds, from 50 to 600000"},
    {"bufferwait=", REMOTE | LOCAL, take_buffer_wait, "milliseconds, from 0 to 600000"},
    {"baud=", REMOTE, take_baud, "bits a second, from 50 to 1000000"},
    {"parity=", REMOTE, take_parity, "even, odd or none"},
    {"unit=", LOCAL, take_unit, "40 to 5F, A0 to BF or E0 to FF"},
    {"device=", LOCAL, take_device, "A0 to B8"},
    {"retry=", PRINTER, take_retry, "skip or print"},
};

static bool take_argument(struct options *options, const char *argument)
{
    int device = options->type == TYPE_2701   ? REMOTE
                 : options->type == TYPE_1053 ? PRINTER
                                              : DISPLAY;
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++) {
        const struct keyword *keyword = &keywords[i];
        size_t length = strlen(keyword->name);
        if (!(keyword->devices & device) || strncasecmp(argument, keyword->name, length))
            continue;
        if (options->address[0] &&
            (keyword->take == take_address || keyword->take == take_listen)) {
            host_log(options->device_number, 'E', "%s is a second address: give one", argument);
            return false;
        }
        if (keyword->take(options, argument + length))
            return true;
        host_log(options->device_number, 'E', "%s is not allowed: use %s", argument,
                 keyword->allowed);
        return false;
    }
    host_log(options->device_number, 'E', "%s is not an option of a %04X: use %s", argument,
             (unsigned)options->type,
             device == REMOTE ? "connect=, listen=, timeout=, baud= or parity=, or bufferwait="
             : device == DISPLAY
                 ? "connect=, device=, unit= or timeout=, or bufferwait="
                 : "connect=, device=, unit= or timeout=, or bufferwait= or retry=");
    return false;
}

static struct family family_of(enum device_type type)
{
    if (type == TYPE_2250)
        return (struct family){"2250", "--terminal 2250"};
    return (struct family){"2848", "--attachment local"};
}

bool options_parse(struct options *options, enum device_type type, unsigned device_number,
                   int count, char *const arguments[])
{
    bool remote = type == TYPE_2701;
    *options = (struct options){
        .type = type,
        .family = family_of(type),
        .device_number = device_number,
        .timeout_ms = remote ? REMOTE_TIMEOUT_MS : LOCAL_TIMEOUT_MS,
        .buffer_wait_ms = BUFFER_WAIT_MS,
        .baud = SLOWEST_DATA_SET_BAUD,
        .parity = PARITY_EVEN,
    };
    for (int i = 0; i < count; i++) {
        if (arguments[i] && !take_argument(options, arguments[i]))
            return false;
    }
    if (!options->address[0]) {
        host_log(device_number, 'E', "say where the %s is, as in connect=127.0.0.1:2848",
                 options->family.name);
        return false;
    }
    if (!remote && !options->device) {
        host_log(device_number, 'E', "say which device this is, as in device=A0");
        return false;
    }
    return true;
}

long options_line_ms(const struct options *options, size_t characters)
{
    return options->type == TYPE_2701 ? (long)characters * BITS_PER_CHARACTER * 1000 / options->baud
                                      : 0;
}
