// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a draw under one driver. A copy is kept of the blocks that the draw could affect, and
 * after each step the emulator's cells are compared with it.
 */
#include <linux/delay.h>
#include <linux/lockdep.h>
#include <linux/sched.h>

#include "draw.h"
#include "shadow.h"

/* One draw in this many also checks that the rest of the array is still blank. */
#define SCAN_ODDS	16

/*
 * Stock's Intel-style driver can poll for ever. A power cut ends that, since the bus then reads
 * as ready with errors. It comes after more bus cycles than a step needs at typical speed, or
 * after more time than any step needs.
 */
#define PATIENCE		8000
#define PATIENCE_PER_BYTE	50
#define PATIENCE_IN_PROBE	20000
#define PATIENCE_NS		(100ULL * NSEC_PER_SEC)

/**
 * struct call - a request in progress
 * @r: the request
 * @found: what a read returned
 * @ret: its result
 * @done: its retlen, or for a failed erase the bytes before its fail_addr
 * @misread: the bus may have falsified what a read returned
 */
struct call {
	const struct draw_request *r;
	u8 *found;
	int ret;
	size_t done;
	bool misread;
};

/**
 * struct run - a draw under one driver
 * @d: the draw
 * @b: its board
 * @o: the result
 * @stock: the driver is the kernel's own
 * @step: the number of the present step
 * @first: the step's request
 * @second: that of its second task
 * @first_ended: tells the second task to stop
 * @misreads: a fault is armed that changes what reads return
 * @derails: a fault is armed that changes the chip's state
 * @holds: a fault is armed that takes a task off the CPU
 * @shadow: what the cells should hold
 */
struct run {
	const struct draw *d;
	struct board *b;
	struct outcome *o;
	bool stock;
	unsigned int step;
	struct call first;
	struct call second;
	bool first_ended;
	bool misreads;
	bool derails;
	bool holds;
	struct shadow shadow;
};

static __printf(3, 4) void note_harm(struct run *run, const struct call *call, const char *format,
				     ...)
{
	va_list args;

	if (run->o->harm[0])
		return;

	va_start(args, format);
	snprintf(run->o->harm, sizeof(run->o->harm), "step %u, %s at %#x gave %d: %pV", run->step,
		 request_name(call->r), call->r->offset, call->ret,
		 &(struct va_format){ format, &args });
	va_end(args);
}

/* Gives the cells what the request expects to find, whatever became of the earlier ones. */
static void prepare(struct run *run, struct call *call, const struct draw_request *r)
{
	u32 below = r->appends ? 0 : min_t(u32, r->offset, DRAW_MARGIN);
	u32 end = min(r->offset + r->len + DRAW_MARGIN, run->b->size);
	u32 i;

	*call = (struct call){ .r = r, .found = call->found };
	if (r->kind == REQUEST_WRITE)
		shadow_set(&run->shadow, r->offset - below, r->before + DRAW_MARGIN - below,
			   end - r->offset + below);
	else if (r->kind == REQUEST_READ && run->step < run->d->nr_steps - 1)
		shadow_set_noise(&run->shadow, r->offset, r->len);
	else if (r->kind == REQUEST_ERASE)
		for (i = 0; i < 4; i++)
			shadow_set_noise(&run->shadow, r->offset + board_random(run->b, r->len), 1);
}

static void arm_faults(struct run *run)
{
	const struct draw *d = run->d;
	const struct draw_fault *f;

	for (f = d->faults; f < d->faults + d->nr_faults; f++) {
		if (f->step != run->step)
			continue;
		if (f->one_in)
			stnor_sim_inject_randomly(run->b->sim, f->kind->fault, f->one_in);
		else
			stnor_sim_inject(run->b->sim, f->kind->fault, f->after, f->times);
		run->misreads |= f->kind->misreads;
		run->derails |= f->kind->derails;
		run->holds |= f->kind->fault == SIM_FAULT_HOLD;
	}
}

static void limit_stock(struct run *run, u32 cycles)
{
	if (!run->stock || !board_is(run->b, INTEL_STYLE))
		return;

	stnor_sim_inject(run->b->sim, SIM_FAULT_POWER_CUT, cycles, 1);
	stnor_sim_cut_power_in(run->b->sim, PATIENCE_NS);
}

static u32 patience(const struct draw_request *r)
{
	if (r->kind == REQUEST_WRITE)
		return r->len * PATIENCE_PER_BYTE;

	return r->kind == REQUEST_READ ? r->len + PATIENCE_PER_BYTE : 0;
}

static void check_read(struct run *run, struct call *call)
{
	u32 i, offset = call->r->offset;

	for (i = 0; !call->misread && i < call->done; i++) {
		u8 cell = *shadow_at(&run->shadow, offset + i);

		if (call->found[i] != cell)
			return note_harm(run, call, "read %02x for %02x at %#x", call->found[i],
					 cell, offset + i);
	}
}

static void make_call(struct run *run, struct call *call)
{
	const struct draw_request *r = call->r;
	struct erase_info erase = { .addr = r->offset, .len = r->len };
	u64 faults = board_count(run->b, SIM_COUNT_FAULTS);
	struct mtd_info *mtd = run->b->mtd;

	/* On a chip with banks, stock nests two locks of one class. */
	if (run->stock)
		lockdep_off();

	if (r->kind == REQUEST_READ) {
		call->ret = mtd_read(mtd, r->offset, r->len, &call->done, call->found);
	} else if (r->kind == REQUEST_WRITE) {
		call->ret = mtd_write(mtd, r->offset, r->len, &call->done, r->data);
	} else {
		call->ret = mtd_erase(mtd, &erase);
		if (!call->ret)
			call->done = r->len;
		else if (erase.fail_addr != MTD_FAIL_ADDR_UNKNOWN)
			call->done = erase.fail_addr - r->offset;
	}

	if (run->stock)
		lockdep_on();

	call->misread = run->misreads && board_count(run->b, SIM_COUNT_FAULTS) != faults;
	if (call->done > r->len || (!call->ret && call->done != r->len)) {
		note_harm(run, call, "%zu of %u bytes are said to be done", call->done, r->len);
		call->done = 0;
	}
	if (r->kind == REQUEST_READ)
		check_read(run, call);
}

static int second_task(struct job *job)
{
	struct run *run = job->data;
	const struct draw_step *step = &run->d->steps[run->step];
	u32 calls = step->calls;

	if (run->stock || step->urgent)
		sched_set_fifo(current);

	do {
		usleep_range(step->delay_us, step->delay_us + 1);
		make_call(run, &run->second);
	} while (--calls && !run->second.ret && !READ_ONCE(run->first_ended));

	return 0;
}

/*
 * On a chip with banks, stock's writer spins until the other task lets go of a mutex. Virtual
 * time stands still meanwhile, so that task must not be off the CPU with the mutex. Under stock,
 * both tasks therefore have the same real-time priority, and take turns if one may be held.
 */
static void make_calls(struct run *run)
{
	bool in_turn = run->stock && run->holds && run->second.r->kind == REQUEST_WRITE &&
		       board_is(run->b, INTEL_STYLE) && board_is(run->b, M58LR128G | WITH_BANKS);
	struct job *job = NULL;

	run->first_ended = false;
	if (run->stock)
		sched_set_fifo(current);
	if (run->second.r->kind)
		job = job_start(run->b, second_task, 0, run, 0);
	if (in_turn)
		job_wait(job);

	make_call(run, &run->first);
	WRITE_ONCE(run->first_ended, true);

	if (job)
		job_wait(job);
	if (run->stock)
		sched_set_normal(current, 0);
}

/* The part of a write or an erase that is said to be done must be in the cells. */
static void check_change(struct run *run, struct call *call)
{
	const struct draw_request *r = call->r;
	u32 i, size;

	shadow_accept(&run->shadow, r->offset, r->len);
	if (r->kind == REQUEST_WRITE) {
		if (call->ret && board_retlen_holds(run->b, r->offset, r->data, r->len, call->done))
			return;

		for (i = 0; i < call->done; i++) {
			u8 cell = *shadow_at(&run->shadow, r->offset + i);

			if (cell != r->data[i])
				return note_harm(run, call, "%zu done, but %#x holds %02x for %02x",
						 call->done, r->offset + i, cell, r->data[i]);
		}
		return;
	}

	for (i = 0; i < call->done; i += size) {
		const u8 *cells = shadow_at(&run->shadow, r->offset + i), *wrong;

		size = board_block_size(run->b, r->offset + i);
		wrong = memchr_inv(cells, 0xff, size);
		if (wrong)
			return note_harm(run, call, "%zu done, but %#tx holds %02x", call->done,
					 r->offset + i + (wrong - cells), *wrong);
	}
}

/*
 * A chip that is reset, or misses a cycle, takes the following data for commands. If that clears
 * a bit that the write needs set, only an erase would help.
 */
static bool is_spoilt(struct run *run, const struct draw_request *r, bool struck)
{
	u32 i;

	for (i = 0; struck && run->derails && r->kind == REQUEST_WRITE && i < r->len; i++)
		if (r->data[i] & ~*shadow_at(&run->shadow, r->offset + i))
			return true;

	return false;
}

static void judge(struct run *run, struct call *call, bool struck)
{
	const struct draw_request *r = call->r;
	struct outcome *o = run->o;

	if (r->kind == REQUEST_WRITE || r->kind == REQUEST_ERASE)
		check_change(run, call);
	if (!call->ret)
		return;

	if (is_spoilt(run, r, struck)) {
		o->spoilt = true;
	} else if (o->failed_step > run->step) {
		o->failed_step = run->step;
		snprintf(o->failure, sizeof(o->failure), "step %u, %s at %#x gave %d with %zu done",
			 run->step, request_name(r), r->offset, call->ret, call->done);
	}
}

static void check_outside(struct run *run, bool everywhere)
{
	long offset = shadow_diff(&run->shadow, everywhere);
	const u8 *copy;
	u8 found;

	if (offset < 0)
		return;

	copy = shadow_at(&run->shadow, offset);
	stnor_sim_peek(run->b->sim, offset, &found, 1);
	note_harm(run, &run->first, "%#lx, outside the request, went from %02x to %02x", offset,
		  copy ? *copy : 0xff, found);
}

static void run_step(struct run *run)
{
	const struct draw_step *step = &run->d->steps[run->step];
	u64 faults = board_count(run->b, SIM_COUNT_FAULTS);
	struct outcome *o = run->o;
	bool struck;

	prepare(run, &run->first, &step->first);
	prepare(run, &run->second, &step->second);
	arm_faults(run);
	limit_stock(run, PATIENCE + patience(&step->first) +
			 step->calls * patience(&step->second));
	make_calls(run);

	struck = board_count(run->b, SIM_COUNT_FAULTS) != faults;
	o->struck |= struck;
	judge(run, &run->first, struck);
	judge(run, &run->second, struck);
	check_outside(run, false);

	if (o->right_steps == run->step && !run->first.ret && !run->second.ret && !o->harm[0] &&
	    stnor_sim_powered(run->b->sim))
		o->right_steps++;
}

static bool bind_stock(struct run *run)
{
	struct board *b = run->b;
	const struct shadow_block *block = run->shadow.blocks;
	unsigned int i;

	limit_stock(run, PATIENCE_IN_PROBE);
	if (stnor_sim_attach(b->sim, SIM_DRIVER_STOCK))
		return false;

	b->mtd = stnor_sim_get_mtd(b->sim);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(b->test, b->mtd);

	/* Stock leaves this part as locked as it powers up. */
	for (i = 0; board_is(b, M58LR128G) && i < run->shadow.nr_blocks; i++)
		mtd_unlock(b->mtd, block[i].start, block[i].size);

	return true;
}

/* A fault that misleads the driver excuses the commands that it then gives. */
static void check_conduct(struct run *run)
{
	struct outcome *o = run->o;

	if (o->harm[0] || (o->struck && (run->misreads || run->derails)))
		return;

	if (stnor_sim_violations(run->b->sim))
		strscpy(o->harm, "a forbidden bus cycle, logged as tolerated", sizeof(o->harm));
	else if (!stnor_sim_in_read_mode(run->b->sim))
		strscpy(o->harm, "the chip is left out of read mode", sizeof(o->harm));
}

static void set_up(struct run *run)
{
	const struct draw *d = run->d;
	struct board *b = run->b;
	unsigned int i;

	shadow_init(&run->shadow, b);
	run->first.found = board_buffer(b, DRAW_MAX_LEN, 0);
	run->second.found = board_buffer(b, DRAW_MAX_LEN, 0);

	/* mtdconcat has a BUG() for an erase that fails with EINVAL, so stock gets one window. */
	if (run->stock)
		b->config.windows = 1;
	b->any_mode = true;
	board_create(b);
	stnor_sim_expect_violations(b->sim, true);
	stnor_sim_set_hold(b->sim, d->hold_ns);
	if (d->stuck.mask)
		KUNIT_ASSERT_EQ(b->test, stnor_sim_stick(b->sim, d->stuck.offset, d->stuck.mask,
							 d->stuck.value, d->stuck.silent), 0);

	for (i = 0; i < d->nr_steps; i++) {
		const struct draw_step *step = &d->steps[i];

		shadow_cover(&run->shadow, step->first.offset, step->first.len);
		shadow_cover(&run->shadow, step->second.offset, step->second.len);
	}
}

void draw_run(const struct draw *d, struct board *b, enum sim_driver driver, struct outcome *o)
{
	struct run *run = kunit_kzalloc(b->test, sizeof(*run), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(b->test, run);
	*o = (struct outcome){ .failed_step = DRAW_STEPS };
	run->d = d;
	run->b = b;
	run->o = o;
	run->stock = driver == SIM_DRIVER_STOCK;
	set_up(run);

	o->bound = run->stock ? bind_stock(run) : !board_try_bind(b);
	for (; o->bound && run->step < d->nr_steps && !o->harm[0]; run->step++) {
		if (run->stock && o->right_steps < run->step)
			break;
		run_step(run);
	}

	if (o->bound && !run->stock) {
		if (d->number / 2 % SCAN_ODDS == 0)
			check_outside(run, true);
		check_conduct(run);
		o->suspended = board_count(b, SIM_COUNT_ERASE_SUSPENDS);
	}

	/* Stock polls the chip once more as it lets go. */
	stnor_sim_clear_faults(b->sim);
	if (run->stock)
		stnor_sim_set_power(b->sim, false);
	board_unbind(b);
	stnor_sim_take_violations(b->sim);
}
