/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A draw is a random board, its behaviours and faults, and a few requests. It depends only on
 * the run's seed and its own number, and is the same for any driver.
 */
#ifndef STNOR_TEST_DRAW_H
#define STNOR_TEST_DRAW_H

#include "fixture.h"

#define DRAW_STEPS	6
#define DRAW_FAULTS	3
#define DRAW_MAX_LEN	SZ_4K

/* Older data lies this far on each side of a write. */
#define DRAW_MARGIN	8

enum request_kind { REQUEST_NONE, REQUEST_READ, REQUEST_WRITE, REQUEST_ERASE };

/**
 * struct draw_request - one call of the MTD interface
 * @kind: which call
 * @offset: in the MTD
 * @len: in bytes
 * @data: what a write stores
 * @before: what the cells hold before a write, from %DRAW_MARGIN bytes below @offset to as
 *	many past its end
 * @appends: the bytes below @offset stay as the previous write left them
 */
struct draw_request {
	enum request_kind kind;
	u32 offset;
	u32 len;
	u8 *data;
	u8 *before;
	bool appends;
};

/**
 * struct draw_step - a request, and what a second task does meanwhile
 * @first: the request
 * @second: the second task's request, if any, which is in another block
 * @delay_us: how long that task sleeps before each call
 * @calls: how often it calls, unless @first ends sooner
 * @urgent: it is a real-time task
 */
struct draw_step {
	struct draw_request first;
	struct draw_request second;
	u32 delay_us;
	u32 calls;
	bool urgent;
};

/**
 * struct fault_kind - a fault that can be drawn
 * @name: for the log
 * @fault: the emulator's fault
 * @weight: how often it is drawn, relative to the others
 * @after_bits: it lets up to 2 to this power events pass
 * @most: it strikes up to this many times in a row
 * @misreads: it changes what a read returns, and may also come at random odds
 * @derails: it leaves the chip in another state than the driver can know
 */
struct fault_kind {
	const char *name;
	enum sim_fault fault;
	unsigned int weight;
	unsigned int after_bits;
	unsigned int most;
	bool misreads;
	bool derails;
};

/**
 * struct draw_fault - a fault of one draw
 * @kind: which fault
 * @step: it is armed just before this step
 * @after: as for stnor_sim_inject()
 * @times: likewise
 * @one_in: unless zero, the odds for stnor_sim_inject_randomly() instead
 */
struct draw_fault {
	const struct fault_kind *kind;
	unsigned int step;
	u32 after;
	u32 times;
	u32 one_in;
};

/**
 * struct draw - all that is drawn
 * @number: even for an AMD-style chip, and odd for an Intel-style one
 * @param: the board, with its timing, options and seed
 * @steps: the workload
 * @nr_steps: its length
 * @faults: what goes wrong
 * @nr_faults: how many
 * @hold_ns: how long %SIM_FAULT_HOLD keeps a task off the CPU
 * @stuck: a lasting fault, as for stnor_sim_stick()
 * @stuck.offset: the byte
 * @stuck.mask: its stuck bit, or 0 for none
 * @stuck.value: the level
 * @stuck.silent: the chip does not notice
 */
struct draw {
	unsigned int number;
	struct board_param param;
	struct draw_step steps[DRAW_STEPS];
	unsigned int nr_steps;
	struct draw_fault faults[DRAW_FAULTS];
	unsigned int nr_faults;
	u64 hold_ns;
	struct {
		u32 offset;
		u8 mask;
		u8 value;
		bool silent;
	} stuck;
};

/* These last as long as the case. The description needs the draw's board to exist. */
const struct draw *draw_new(struct kunit *test, unsigned int number);
struct board *draw_board(struct kunit *test, const struct draw *d);
const char *draw_describe(const struct draw *d, struct board *b);
const char *request_name(const struct draw_request *r);

/**
 * struct outcome - how a driver fared in a draw
 * @bound: it took the chip
 * @right_steps: the steps before the first one with an error or a wrong result
 * @struck: a fault struck
 * @suspended: an erase was suspended
 * @spoilt: a write failed that no driver could have saved
 * @failed_step: the first step with any other error, or %DRAW_STEPS
 * @failure: describes that error
 * @harm: describes the first wrong result, or is empty
 */
struct outcome {
	bool bound;
	unsigned int right_steps;
	bool struck;
	bool suspended;
	bool spoilt;
	unsigned int failed_step;
	char failure[128];
	char harm[160];
};

/* Creates @b, runs the draw under a driver, and judges each request by the emulator's cells. */
void draw_run(const struct draw *d, struct board *b, enum sim_driver driver, struct outcome *o);

#endif /* STNOR_TEST_DRAW_H */
