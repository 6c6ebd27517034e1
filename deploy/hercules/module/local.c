#include "local.h"

#include <string.h>

#include "host.h"
#include "link.h"
#include "options.h"

enum {
    FIRST_REDIAL_MS = 250,
    LONGEST_REDIAL_MS = 4000,
    OFFER_AGAIN_MS = 20,
};

/* With channel end beside them, IBM's error recovery (IGE0010B) takes these for no error. */
static struct ending as_presented(struct ending ending)
{
    if (ending.sense & (CHECK_COMMAND_REJECT | CHECK_INTERVENTION))
        ending.status = STATUS_REFUSED;
    return ending;
}

static void exchange(struct local *local)
{
    pthread_mutex_lock(&local->turn);
    local->ending = local->carry_out
                        ? local->carry_out(local)
                        : attachment_execute(&local->attachment, local->command, &local->record);
    attachment_catch_up(&local->attachment);
    pthread_mutex_unlock(&local->turn);
    link_nudge(local->link);
}

static void send_record(struct local *local)
{
    const struct options *options = local->options;
    const uint8_t *text = local->record.data;
    size_t length = local->command.count;
    if (options->skips_retries && retry_is_printed(&local->retries, text, length)) {
        host_log(options->device_number, 'I',
                 "error recovery repeats a write that has been printed: skipped (retry=skip)");
        local->ending = ended_normally(length);
        return;
    }
    exchange(local);
    if (options->skips_retries)
        retry_note(&local->retries, text, length, local->ending);
}

static void take_ccw(struct local *local, const struct ccw *ccw, bool sends_data)
{
    local->command.code = ccw->code;
    local->command.sends_data = sends_data;
    local->command.is_in_chain |= ccw->chains_command && local->options->type != TYPE_1053;
}

struct ending local_write(struct local *local, const struct ccw *ccw)
{
    take_ccw(local, ccw, true);
    size_t before = ccw->continues ? local->command.count : 0;
    size_t used = smaller(ccw->count, MAX_COUNT - before);
    memcpy(local->record.data + before, ccw->data, used);
    local->command.count = before + used;
    if (ccw->chains_data && used == ccw->count)
        return ended_normally(used);

    send_record(local);
    struct ending ending = as_presented(local->ending);
    ending.used -= smaller(ending.used, before);
    return ending;
}

static struct ending store_record(struct local *local, const struct ccw *ccw)
{
    if (!ccw->continues)
        local->stored = 0;
    struct ending ending = as_presented(local->ending);
    size_t left = ending.used - local->stored;
    ending.used = smaller(left, ccw->count);
    ending.more |= left > ccw->count;
    memcpy(ccw->data, local->record.data + local->stored, ending.used);
    local->stored += ending.used;
    return ccw->chains_data && ending.used == ccw->count ? ended_normally(ending.used) : ending;
}

struct ending local_read(struct local *local, const struct ccw *ccw)
{
    take_ccw(local, ccw, false);
    if (!ccw->continues) {
        /* How much room a chain has is not known until its last CCW. */
        local->command.count = ccw->chains_data ? MAX_COUNT : smaller(ccw->count, MAX_COUNT);
        exchange(local);
    }
    return store_record(local, ccw);
}

struct ending local_answer(struct local *local, const struct ccw *ccw, const uint8_t *data,
                           size_t length)
{
    take_ccw(local, ccw, false);
    memcpy(local->record.data, data, length);
    local->ending = ended_normally(length);
    return store_record(local, ccw);
}

static struct ending execute(void *state, const struct ccw *ccw)
{
    struct local *local = state;
    if (ccw->begins_program)
        retry_begin_program(&local->retries);
    return is_write(ccw->code) ? local_write(local, ccw) : local_read(local, ccw);
}

struct ending local_end_chain(void *state)
{
    struct local *local = state;
    if (local->command.sends_data)
        send_record(local);
    return as_presented(local->ending);
}

void local_end_program(void *state)
{
    struct local *local = state;
    if (!local->command.is_in_chain)
        return;
    local->command.is_in_chain = false;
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

/* Ready comes first: the guest must learn of it before it is asked to read. */
static const struct {
    enum interrupt interrupt;
    uint8_t status;
} offers[] = {
    {INTERRUPT_READY, STATUS_DEVICE_END},
    {INTERRUPT_ATTENTION, STATUS_ATTENTION},
    {INTERRUPT_CHECK, STATUS_ATTENTION | STATUS_UNIT_CHECK},
};

/* Offers the channel one interrupt. Gives the time for the next offer. */
static instant offer_interrupt(struct local *local)
{
    unsigned *pending = &local->attachment.pending;
    for (size_t i = 0; i < sizeof offers / sizeof *offers; i++) {
        if (*pending & offers[i].interrupt) {
            if (host_interrupt(local->block, offers[i].status))
                *pending &= ~offers[i].interrupt;
            break;
        }
    }
    return *pending ? now() + OFFER_AGAIN_MS : NEVER;
}

/* Keeps the device attached, and passes on its interrupts, while the guest does nothing. */
void local_watch(void *state)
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
        instant wake_at = NEVER;
        if (local->on_watch && !link_is_stopped(local->link))
            wake_at = local->on_watch(local);
        attachment_catch_up(&local->attachment);
        if (!link_is_connected(local->link))
            wake_at = earlier(wake_at, redial_at);
        if (!link_is_stopped(local->link))
            wake_at = earlier(wake_at, offer_interrupt(local));
        pthread_mutex_unlock(&local->turn);
        link_idle(local->link, wake_at);
    }
}

void local_set_up(void *state, struct link *link, const struct options *options,
                  struct device_block *block)
{
    struct local *local = state;
    local->link = local->attachment.link = link;
    local->options = local->attachment.options = options;
    local->block = block;
    pthread_mutex_init(&local->turn, NULL);
}

void local_tear_down(void *state)
{
    struct local *local = state;
    pthread_mutex_destroy(&local->turn);
}

const struct device_kind local_device = {
    .size = sizeof(struct local),
    .set_up = local_set_up,
    .execute = execute,
    .end_chain = local_end_chain,
    .end_program = local_end_program,
    .reset = reset,
    .watch = local_watch,
    .tear_down = local_tear_down,
};
