/* A 2260 or 1053 on a 2848 that is cabled to the channel. Each CCW chain becomes one command frame
 * of ibm2848d's local attachment: a type, a length in two bytes, and a body. */

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "device.h"
#include "link.h"
#include "options.h"
#include "retry.h"

enum {
    FRAME_ATTACH = 0x01,
    FRAME_COMMAND = 0x02,
    FRAME_ATTACHED = 0x81,
    FRAME_REFUSED = 0x82,
    FRAME_ENDED = 0x83,
    FRAME_INTERRUPT = 0x84,
};

enum {
    FRAME_VERSION = 1,
    HEADER_SIZE = 3,
    COMMAND_SIZE = HEADER_SIZE + 3, /* code and count */
    ATTACHED_SIZE = 4,              /* version, kind, model and features */
    ENDED_SIZE = 5,                 /* status, sense, more and residual count */
    MAX_COUNT = 65530,
    FIRST_REDIAL_MS = 250,
    LONGEST_REDIAL_MS = 4000,
    OFFER_AGAIN_MS = 20,
};

struct local {
    struct link *link;
    const struct options *options;
    /* Interrupts that the channel has yet to take. */
    atomic_uint pending;

    /* Held by the channel's thread or the watcher, for the link and the four fields below. */
    pthread_mutex_t turn;
    bool owes_ready; /* the guest was told of a lost connection, and waits for device end */
    size_t have;
    size_t body_length;
    uint8_t frame[HEADER_SIZE + UINT16_MAX];

    /* The command in hand. */
    uint8_t code;
    size_t gathered, stored;
    uint8_t command[COMMAND_SIZE + MAX_COUNT];
    struct ending ending;
    uint8_t record[MAX_COUNT];

    struct retry_filter retries;
};

static size_t get_count(const uint8_t *bytes)
{
    return (size_t)bytes[0] << 8 | bytes[1];
}

static void put_count(uint8_t *bytes, size_t count)
{
    bytes[0] = (uint8_t)(count >> 8);
    bytes[1] = (uint8_t)count;
}

static bool is_write(uint8_t code)
{
    return (code & 0x03) == 0x01;
}

static enum link_result malformed(struct local *local)
{
    return link_fail(local->link,
                     "that is not a local 2848: start ibm2848d with --attachment local");
}

/* A frame that is cut short by the deadline goes on at the next call. */
static enum link_result read_frame(struct local *local, instant deadline)
{
    while (local->have < HEADER_SIZE || local->have < HEADER_SIZE + get_count(local->frame + 1)) {
        enum link_result result = link_peek(local->link, deadline, &local->frame[local->have]);
        if (result != LINK_OK)
            return result;
        link_advance(local->link);
        local->have++;
        if (local->frame[0] < FRAME_ATTACHED || local->frame[0] > FRAME_INTERRUPT)
            return malformed(local);
    }
    local->body_length = local->have - HEADER_SIZE;
    local->have = 0;
    return LINK_OK;
}

static enum link_result refused(struct local *local)
{
    char reason[200];
    size_t length = smaller(local->body_length, sizeof reason - 1);
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = local->frame[HEADER_SIZE + i];
        reason[i] = byte >= ' ' && byte <= '~' ? (char)byte : '?';
    }
    reason[length] = '\0';
    return link_fail(local->link, length ? reason : "refused");
}

/* Reads up to a frame of the type `wanted`, and keeps the interrupts that come before it. */
static enum link_result await_frame(struct local *local, uint8_t wanted, instant deadline)
{
    enum link_result result;
    while ((result = read_frame(local, deadline)) == LINK_OK && local->frame[0] != wanted) {
        if (local->frame[0] == FRAME_REFUSED)
            return refused(local);
        if (local->frame[0] != FRAME_INTERRUPT || local->body_length != 1)
            return malformed(local);
        local->pending |= local->frame[HEADER_SIZE];
    }
    return result;
}

/* Takes in what has come unasked, which may be the news that the connection is gone. */
static void catch_up(struct local *local)
{
    await_frame(local, 0, 0);
}

static enum link_result check_attached(struct local *local)
{
    const uint8_t *body = local->frame + HEADER_SIZE;
    if (local->body_length > 0 && body[0] != FRAME_VERSION)
        return link_fail(local->link, "the 2848 speaks another version of the local attachment");
    if (local->body_length != ATTACHED_SIZE)
        return malformed(local);
    bool is_printer = body[1];
    if (is_printer != (local->options->type == TYPE_1053))
        return link_fail(local->link, is_printer ? "device= names the 1053, not a 2260"
                                                 : "device= names a 2260, not the 1053");
    link_works(local->link);
    local->pending |= local->owes_ready ? STATUS_DEVICE_END : 0;
    local->owes_ready = false;
    return LINK_OK;
}

static enum link_result attach(struct local *local)
{
    const struct options *options = local->options;
    if (link_is_connected(local->link))
        return LINK_OK;

    const uint8_t frame[] = {FRAME_ATTACH,   0, 7, '2', '8', '4', '8', FRAME_VERSION, options->unit,
                             options->device};
    local->have = 0;
    enum link_result result = link_connect(local->link);
    if (result == LINK_OK)
        result = link_send(local->link, frame, sizeof frame);
    if (result == LINK_OK)
        result = await_frame(local, FRAME_ATTACHED, now() + options->timeout_ms);
    if (result == LINK_OK)
        return check_attached(local);
    if (result == LINK_TIMED_OUT)
        return link_fail(local->link, "no answer: is ibm2848d running with --attachment local?");
    link_hang_up(local->link);
    return result;
}

static enum link_result await_ending(struct local *local)
{
    /* A busy printer holds its ending back for as long as it likes, so only a halt ends that. */
    if (local->options->type == TYPE_1053)
        return await_frame(local, FRAME_ENDED, NEVER);

    /* A display answers at once, and a read that was dropped would take its message with it. */
    instant deadline = now() + local->options->timeout_ms;
    enum link_result result;
    while ((result = await_frame(local, FRAME_ENDED, deadline)) == LINK_HALTED &&
           link_override_halt(local->link))
        continue;
    return result;
}

static enum link_result keep_ending(struct local *local, uint8_t code, size_t count)
{
    const uint8_t *body = local->frame + HEADER_SIZE;
    if (local->body_length < ENDED_SIZE || local->body_length - ENDED_SIZE > count ||
        get_count(body + 3) > count || (body[0] & STATUS_NORMAL) != STATUS_NORMAL)
        return malformed(local);
    size_t length = local->body_length - ENDED_SIZE;
    memcpy(local->record, body + ENDED_SIZE, length);
    local->ending = (struct ending){
        .status = body[0],
        .sense = body[1],
        .more = body[2],
        .used = is_write(code) ? count - get_count(body + 3) : length,
    };
    return LINK_OK;
}

/* Has the 2848 carry out one command, and leaves the outcome in `ending` and `record`. */
static void exchange(struct local *local, uint8_t code, size_t count)
{
    size_t length = COMMAND_SIZE + (is_write(code) ? count : 0);
    local->command[0] = FRAME_COMMAND;
    put_count(local->command + 1, length - HEADER_SIZE);
    local->command[HEADER_SIZE] = code;
    put_count(local->command + HEADER_SIZE + 1, count);

    pthread_mutex_lock(&local->turn);
    catch_up(local);
    enum link_result result = attach(local);
    if (result == LINK_OK)
        result = link_send(local->link, local->command, length);
    if (result == LINK_OK)
        result = await_ending(local);
    if (result == LINK_OK)
        result = keep_ending(local, code, count);

    if (result == LINK_OK) {
        catch_up(local);
    } else if (result == LINK_HALTED) {
        link_hang_up(local->link);
        local->ending = (struct ending){.status = STATUS_HALTED};
    } else {
        if (result == LINK_TIMED_OUT)
            link_fail(local->link, "the 2848 did not end a command in time");
        local->owes_ready = true;
        local->ending = ended_with_check(CHECK_INTERVENTION, 0);
    }
    pthread_mutex_unlock(&local->turn);
    link_nudge(local->link);
}

static void send_record(struct local *local)
{
    const struct options *options = local->options;
    const uint8_t *text = local->command + COMMAND_SIZE;
    bool filters = options->type == TYPE_1053 && !options->prints_retries;
    if (filters && retry_is_printed(&local->retries, text, local->gathered)) {
        host_log(options->device_number, 'I',
                 "error recovery repeats a write that has been printed: skipped (retry=skip)");
        local->ending = ended_normally(local->gathered);
        return;
    }
    exchange(local, local->code, local->gathered);
    if (filters)
        retry_note(&local->retries, text, local->gathered, local->ending);
}

static struct ending write_record(struct local *local, const struct ccw *ccw)
{
    size_t before = ccw->continues ? local->gathered : 0;
    size_t used = smaller(ccw->count, MAX_COUNT - before);
    memcpy(local->command + COMMAND_SIZE + before, ccw->data, used);
    local->gathered = before + used;
    if (ccw->chains_data && used == ccw->count)
        return ended_normally(used);

    send_record(local);
    struct ending ending = local->ending;
    ending.used -= smaller(ending.used, before);
    return ending;
}

static struct ending read_record(struct local *local, const struct ccw *ccw)
{
    if (!ccw->continues) {
        /* How much room a chain has is not known until its last CCW. */
        exchange(local, ccw->code, ccw->chains_data ? MAX_COUNT : smaller(ccw->count, MAX_COUNT));
        local->stored = 0;
    }
    struct ending ending = local->ending;
    size_t left = ending.used - local->stored;
    ending.used = smaller(left, ccw->count);
    ending.more |= left > ccw->count;
    memcpy(ccw->data, local->record + local->stored, ending.used);
    local->stored += ending.used;
    return ccw->chains_data && ending.used == ccw->count ? ended_normally(ending.used) : ending;
}

/* With channel end beside them, IBM's error recovery (IGE0010B) takes these for no error. */
static struct ending as_presented(struct ending ending)
{
    if (ending.sense & (CHECK_COMMAND_REJECT | CHECK_INTERVENTION))
        ending.status = STATUS_REFUSED;
    return ending;
}

static struct ending execute(void *state, const struct ccw *ccw)
{
    struct local *local = state;
    if (ccw->begins_program)
        retry_begin_program(&local->retries);
    local->code = ccw->code;
    return as_presented(is_write(ccw->code) ? write_record(local, ccw) : read_record(local, ccw));
}

static struct ending end_chain(void *state)
{
    struct local *local = state;
    if (is_write(local->code))
        send_record(local);
    return as_presented(local->ending);
}

static void reset(void *state)
{
    struct local *local = state;
    retry_forget(&local->retries);
}

/* Offers the channel one interrupt. True if there is still one to offer. */
static bool offer_interrupt(struct local *local, struct device_block *block)
{
    /* Ready comes first, and alone: the guest must learn of it before it is asked to read. */
    unsigned status =
        local->pending & STATUS_DEVICE_END ? STATUS_DEVICE_END : local->pending & STATUS_ATTENTION;
    local->pending &= ~status;
    if (status && !host_interrupt(block, (uint8_t)status))
        local->pending |= status;
    return local->pending & (STATUS_DEVICE_END | STATUS_ATTENTION);
}

/* Keeps the device attached, and passes on its interrupts, while the guest does nothing. */
static void watch(void *state, struct device_block *block)
{
    struct local *local = state;
    instant redial_at = 0;
    instant pause = FIRST_REDIAL_MS;
    while (!link_is_stopped(local->link)) {
        pthread_mutex_lock(&local->turn);
        if (!link_is_connected(local->link) && now() >= redial_at) {
            if (attach(local) == LINK_OK)
                pause = FIRST_REDIAL_MS;
            else if (pause < LONGEST_REDIAL_MS)
                pause *= 2;
            redial_at = now() + pause;
        }
        catch_up(local);
        instant wake_at = link_is_connected(local->link) ? NEVER : redial_at;
        pthread_mutex_unlock(&local->turn);

        if (!link_is_stopped(local->link) && offer_interrupt(local, block))
            wake_at = now() + OFFER_AGAIN_MS;
        link_idle(local->link, wake_at);
    }
}

static void set_up(void *state, struct link *link, const struct options *options)
{
    struct local *local = state;
    local->link = link;
    local->options = options;
    pthread_mutex_init(&local->turn, NULL);
}

static void tear_down(void *state)
{
    struct local *local = state;
    pthread_mutex_destroy(&local->turn);
}

const struct device_kind local_device = {
    .size = sizeof(struct local),
    .set_up = set_up,
    .execute = execute,
    .end_chain = end_chain,
    .reset = reset,
    .watch = watch,
    .tear_down = tear_down,
};
