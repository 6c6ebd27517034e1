#include "local.h"

#include <pthread.h>
#include <string.h>

#include "attachment.h"
#include "host.h"
#include "link.h"
#include "options.h"
#include "retry.h"

enum {
    FIRST_REDIAL_MS = 250,
    LONGEST_REDIAL_MS = 4000,
    OFFER_AGAIN_MS = 20,
};

struct local {
    struct link *link;
    const struct options *options;

    /* Held by the channel's thread or the watcher, for the link and the attachment. */
    pthread_mutex_t turn;
    struct attachment attachment;

    bool is_in_chain; /* a display's channel program has chained commands */

    /* The command in hand. */
    uint8_t code;
    size_t gathered, stored;
    struct command command;
    struct ending ending;

    struct retry_filter retries;
};

static void exchange(struct local *local, size_t count)
{
    pthread_mutex_lock(&local->turn);
    local->ending = attachment_execute(&local->attachment, &local->command, local->code, count,
                                       local->is_in_chain);
    pthread_mutex_unlock(&local->turn);
    link_nudge(local->link);
}

static void send_record(struct local *local)
{
    const struct options *options = local->options;
    const uint8_t *text = local->command.data;
    if (options->skips_retries && retry_is_printed(&local->retries, text, local->gathered)) {
        host_log(options->device_number, 'I',
                 "error recovery repeats a write that has been printed: skipped (retry=skip)");
        local->ending = ended_normally(local->gathered);
        return;
    }
    exchange(local, local->gathered);
    if (options->skips_retries)
        retry_note(&local->retries, text, local->gathered, local->ending);
}

static struct ending write_record(struct local *local, const struct ccw *ccw)
{
    size_t before = ccw->continues ? local->gathered : 0;
    size_t used = smaller(ccw->count, MAX_COUNT - before);
    memcpy(local->command.data + before, ccw->data, used);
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
        exchange(local, ccw->chains_data ? MAX_COUNT : smaller(ccw->count, MAX_COUNT));
        local->stored = 0;
    }
    struct ending ending = local->ending;
    size_t left = ending.used - local->stored;
    ending.used = smaller(left, ccw->count);
    ending.more |= left > ccw->count;
    memcpy(ccw->data, local->command.data + local->stored, ending.used);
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
    local->is_in_chain |= ccw->chains_command && local->options->type == TYPE_2260;
    return as_presented(is_write(ccw->code) ? write_record(local, ccw) : read_record(local, ccw));
}

static struct ending end_chain(void *state)
{
    struct local *local = state;
    if (is_write(local->code))
        send_record(local);
    return as_presented(local->ending);
}

static void end_program(void *state)
{
    struct local *local = state;
    if (!local->is_in_chain)
        return;
    local->is_in_chain = false;
    pthread_mutex_lock(&local->turn);
    attachment_end_chain(&local->attachment);
    pthread_mutex_unlock(&local->turn);
    link_nudge(local->link);
}

static void reset(void *state)
{
    struct local *local = state;
    retry_forget(&local->retries);
}

/* Offers the channel one interrupt. True if there is still one to offer. */
static bool offer_interrupt(atomic_uint *pending, struct device_block *block)
{
    /* Ready comes first, and alone: the guest must learn of it before it is asked to read. */
    unsigned status =
        *pending & STATUS_DEVICE_END ? STATUS_DEVICE_END : *pending & STATUS_ATTENTION;
    *pending &= ~status;
    if (status && !host_interrupt(block, (uint8_t)status))
        *pending |= status;
    return *pending & (STATUS_DEVICE_END | STATUS_ATTENTION);
}

/* Keeps the device attached, and passes on its interrupts, while the guest does nothing. */
static void watch(void *state, struct device_block *block)
{
    struct local *local = state;
    instant redial_at = 0;
    instant pause = FIRST_REDIAL_MS;
    while (!link_is_stopped(local->link)) {
        pthread_mutex_lock(&local->turn);
        if (link_is_halted(local->link)) {
            /* A call made now would be cut short too. */
            redial_at = now() + OFFER_AGAIN_MS;
        } else if (!link_is_connected(local->link) && now() >= redial_at) {
            if (attachment_connect(&local->attachment) == LINK_OK)
                pause = FIRST_REDIAL_MS;
            else if (pause < LONGEST_REDIAL_MS)
                pause *= 2;
            redial_at = now() + pause;
        }
        attachment_catch_up(&local->attachment);
        instant wake_at = link_is_connected(local->link) ? NEVER : redial_at;
        pthread_mutex_unlock(&local->turn);

        if (!link_is_stopped(local->link) && offer_interrupt(&local->attachment.pending, block))
            wake_at = now() + OFFER_AGAIN_MS;
        link_idle(local->link, wake_at);
    }
}

static void set_up(void *state, struct link *link, const struct options *options)
{
    struct local *local = state;
    local->link = local->attachment.link = link;
    local->options = local->attachment.options = options;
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
    .end_program = end_program,
    .reset = reset,
    .watch = watch,
    .tear_down = tear_down,
};
