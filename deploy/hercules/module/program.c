#include "program.h"

#include "channel.h"
#include "clock.h"
#include "guest_time.h"
#include "host.h"
#include "link.h"
#include "options.h"

enum {
    STATUS_COMMAND_RETRY = STATUS_CHECK | CSW_SM,
    FIRST_NAP_NS = 20000,
    LONGEST_NAP_NS = 2000000,
    /* By the wall clock a wait lasts at most so many times as long as by the guest's. */
    GREATEST_SLOWDOWN = 15,
};

static const struct ending halted = {.status = STATUS_HALTED};

void program_set_up(struct program *program)
{
    pthread_mutex_init(&program->lock, NULL);
    pthread_mutex_init(&program->turn, NULL);
}

void program_tear_down(struct program *program)
{
    pthread_mutex_destroy(&program->lock);
    pthread_mutex_destroy(&program->turn);
}

/* A halt counts for a program that is yet to start, but not for one that has just ended. Hyperion
 * also calls for one at a reset, when the device is no longer busy. */
void program_halt(struct program *program)
{
    const DEVBLK *dev = program->dev;
    pthread_mutex_lock(&program->lock);
    if (program->running && !dev->busy) {
        program->reset = true;
        link_abort(program->link);
    } else if (program->running || dev->scsw.flag2 & SCSW2_AC_START) {
        program->halted = true;
        link_halt(program->link);
    }
    pthread_mutex_unlock(&program->lock);
}

static void finish(struct program *program)
{
    if (program->kind->end_program)
        program->kind->end_program(program->state);
    program->has_begun = program->has_pci = program->in_chain = program->gave_up = false;
    program->status_to = NULL;
    pthread_mutex_lock(&program->lock);
    program->running = program->halted = program->reset = false;
    link_resume(program->link);
    pthread_mutex_unlock(&program->lock);
}

static bool was_reset(struct program *program)
{
    return program->reset || channel_was_reset(program->dev);
}

static void finish_after_reset(struct program *program)
{
    program->kind->reset(program->state);
    finish(program);
}

void program_start(struct program *program)
{
    /* 3.13 does not tell a device of a reset, so the old program's thread may still be waiting. */
    pthread_mutex_lock(&program->lock);
    if (program->running) {
        program->reset = true;
        link_abort(program->link);
    }
    pthread_mutex_unlock(&program->lock);

    pthread_mutex_lock(&program->turn);
    if (program->running)
        finish_after_reset(program);
    program->running = true;
    prefetch_start_program(&program->prefetch, program->dev);
    pthread_mutex_unlock(&program->turn);
}

/* What the guest must have supplied, besides taking the PCI of the CCW in hand. */
enum need {
    NEED_NOTHING,
    NEED_NEXT_CCW,
    NEED_NEXT_BUFFER,
};

static bool guest_is_ready(struct program *program, const struct ccw *ccw, enum need need)
{
    DEVBLK *dev = program->dev;
    if (ccw->raised_pci && channel_has_pci_pending(dev))
        return false;
    if (need == NEED_NEXT_CCW)
        return !channel_is_fence(channel_next_ccw(dev, channel_current_ccw(dev)));
    return need == NEED_NOTHING || !channel_buffer_ends_in_fence(dev);
}

/* A real line took milliseconds over each character, and the guest used them to find the next
 * buffer. Here the data has gone at once, so the channel is held for as long as the guest needs.
 * Nothing announces a change to storage: it has to be looked at. False after a halt. */
static bool await_guest(struct program *program, const struct ccw *ccw, enum need need)
{
    if (program->gave_up || guest_is_ready(program, ccw, need))
        return true;

    const struct options *options = program->options;
    int64_t allowed_ms = options_line_ms(options, ccw->count) + options->buffer_wait_ms;
    instant deadline = now() + allowed_ms * GREATEST_SLOWDOWN;
    struct guest_time time = guest_time_start();
    struct timespec nap = {.tv_nsec = FIRST_NAP_NS};
    do {
        if (guest_time_elapsed_ms(&time, program->dev) >= allowed_ms || now() >= deadline) {
            program->gave_up = true;
            if (need != NEED_NOTHING)
                host_log(options->device_number, 'W',
                         "the guest supplied no further buffer in time (bufferwait=%ld)",
                         options->buffer_wait_ms);
            return true;
        }
        nanosleep(&nap, NULL);
        if (nap.tv_nsec < LONGEST_NAP_NS)
            nap.tv_nsec += nap.tv_nsec / 2;
        if (program->halted || link_is_stopped(program->link) || was_reset(program))
            return false;
    } while (!guest_is_ready(program, ccw, need));
    return true;
}

static struct ending halt_between_ccws(struct program *program, size_t used)
{
    if (program->in_chain)
        program->kind->end_chain(program->state);
    if (program->has_begun && program->kind->abandon)
        program->kind->abandon(program->state);
    program->in_chain = false;
    return (struct ending){.status = STATUS_HALTED, .used = used};
}

static struct ending run(struct program *program, struct ccw *ccw)
{
    ccw->continues = program->in_chain;
    ccw->begins_program = !program->has_begun;
    if (program->halted)
        return halt_between_ccws(program, 0);

    struct ending ending = program->kind->execute(program->state, ccw);
    program->has_begun = true;
    program->has_pci |= ccw->raised_pci;
    bool is_normal = ending.status == STATUS_NORMAL;
    program->in_chain = is_normal && ccw->chains_data && ending.used == ccw->count;
    if (link_is_stopped(program->link))
        return ending;

    if (program->in_chain) {
        if (!await_guest(program, ccw, NEED_NEXT_CCW) && program->halted)
            return halt_between_ccws(program, ending.used);
    } else if (program->has_pci && ending.sense & (CHECK_DATA | CHECK_EQUIPMENT)) {
        /* TCAM reads a damaged block again into the buffer in hand, and supplies no further one if
         * it hears of the damage before it has linked the next. */
        await_guest(program, ccw, NEED_NEXT_BUFFER);
    } else if (is_normal) {
        await_guest(program, ccw, NEED_NOTHING);
    }
    return ending;
}

struct ending program_sense(const DEVBLK *dev, const struct ccw *ccw)
{
    size_t left = (dev->chained & CCW_FLAGS_CD) ? 0 : 1;
    struct ending ending = ended_normally(smaller(left, ccw->count));
    memcpy(ccw->data, dev->sense, ending.used);
    ending.sense = dev->sense[0];
    return ending;
}

bool program_execute(struct program *program, struct ccw *ccw, BYTE *status_to,
                     struct ending *ending)
{
    DEVBLK *dev = program->dev;
    pthread_mutex_lock(&program->turn);
    program->status_to = status_to;
    switch (prefetch_start_ccw(&program->prefetch, dev, ccw)) {
    case CCW_EXECUTE:
        if (ccw->code == COMMAND_SENSE && !program->kind->executes_sense)
            *ending = program_sense(dev, ccw);
        else
            *ending = run(program, ccw);
        break;
    case CCW_RETRY:
        *ending = (struct ending){.status = STATUS_COMMAND_RETRY, .sense = dev->sense[0]};
        break;
    case CCW_PASS:
        *ending = ended_normally(ccw->count);
        break;
    }

    bool is_current = !was_reset(program);
    if (!is_current) {
        finish_after_reset(program);
        *ending = halted;
    } else if (link_is_stopped(program->link)) {
        /* Main storage may be gone. Data would be stored in it, and a check traced from it. */
        program->in_chain = false;
        *ending = halted;
    } else if (ending->status == STATUS_NORMAL && (ccw->chains_data || ccw->chains_command)) {
        prefetch_chain(&program->prefetch, dev);
    }
    pthread_mutex_unlock(&program->turn);
    return is_current;
}

bool program_end(struct program *program)
{
    pthread_mutex_lock(&program->turn);
    if (program->in_chain && !was_reset(program)) {
        /* The channel found fault with the next CCW. A real one would now stop the device, and
         * store its status. Hercules' does not ask, but has yet to read its variable. */
        struct ending ending = program->kind->end_chain(program->state);
        *program->status_to = ending.status;
        program->dev->sense[0] = ending.sense;
    }
    bool is_current = !was_reset(program);
    /* Unit exception has stopped the chain, and the guest need not see it. */
    if (is_current && program->kind->halts_normally && program->status_to &&
        *program->status_to == STATUS_HALTED)
        *program->status_to = STATUS_NORMAL;
    prefetch_end_program(&program->prefetch, program->dev);
    if (is_current)
        finish(program);
    else
        finish_after_reset(program);
    pthread_mutex_unlock(&program->turn);
    return is_current;
}
