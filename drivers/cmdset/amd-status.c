// SPDX-License-Identifier: GPL-2.0
/*
 * Finding out whether a command has ended on an AMD-style chip, and how.
 *
 * A program or erase has ended when its data appears. The status bits only say how long to wait
 * for that, because they cannot be relied on: some chips show none for the first microseconds,
 * some return wrong data just after the last, and on a bus that makes two reads for each of the
 * CPU's, no bit seems to toggle.
 */
#include <linux/export.h>

#include "amd-internal.h"

/* Some chips still return the old data for 4 us after a program command. */
#define AMD_LATE_STATUS_US	8

/* How long wrong data must last, in a chip that does not seem busy, to count as a failure. */
#define AMD_WRONG_DATA_US	2000

/* The same for a suspend whose status is not the datasheets'. */
#define AMD_ODD_SUSPEND_US	64

/* A refused program seems to run for about 1 us, and a refused erase for up to 400 us. */
#define AMD_REFUSED_PROGRAM_NS	(3 * NSEC_PER_USEC)
#define AMD_REFUSED_ERASE_NS	NSEC_PER_MSEC

/* DQ6 is known to toggle on this bus once it has in this many looks in a row. */
#define AMD_TRUSTED_TOGGLES	2

/* A repeated read hides one change of DQ6, so a chip counts as idle only after this many pairs. */
#define AMD_STEADY_PAIRS	3

/* No command has both of these bits set, or is all ones apart from them. */
#define AMD_NO_COMMAND		0x06

enum amd_state { AMD_DONE, AMD_RUNNING, AMD_STOPPED };

/*
 * Two reads are not enough: if the operation ends between them, status and array data may
 * differ in this bit.
 */
u32 stnor_amd_toggling(struct stnor *nor, u32 addr, unsigned int line)
{
	u32 first = stnor_bus_read(nor, addr);
	u32 second = stnor_bus_read(nor, addr);
	u32 third = stnor_bus_read(nor, addr);

	return stnor_lanes(nor, (first ^ second) & (second ^ third), line);
}
EXPORT_SYMBOL_GPL(stnor_amd_toggling);

/*
 * Returns the lanes whose status shows a failure. DQ1 (abort) is valid only for buffer
 * programs. It is undefined during an erase suspend, so there it counts only at the last
 * poll before the time-out.
 */
static u32 amd_failed_lanes(const struct stnor_op *op, u32 status)
{
	struct stnor *nor = op->claim->nor;
	u32 lanes = stnor_lanes(nor, status, AMD_DQ_FAILED);

	if ((op->type == STNOR_OP_BUFFER || op->type == STNOR_OP_MULTIWORD) &&
	    (!op->claim->in_suspend || op->overdue))
		lanes |= stnor_lanes(nor, status, AMD_DQ_ABORTED);

	return lanes;
}

/* Returns the lanes that seem busy, from two successive reads of which the last is not the data. */
static u32 amd_busy_lanes(struct stnor_op *op, u32 first, u32 second)
{
	struct stnor *nor = op->claim->nor;
	u32 toggling = stnor_lanes(nor, first ^ second, AMD_DQ_TOGGLE);
	bool erase = op->type == STNOR_OP_ERASE || op->type == STNOR_OP_CHIP_ERASE;

	if (op->toggles < AMD_TRUSTED_TOGGLES) {
		op->toggles = toggling ? op->toggles + 1 : 0;
		/*
		 * A busy chip also inverts DQ7. At the deadline that is put down to the cells,
		 * except after Suspend, where a mistake would let readers in.
		 */
		if (!toggling && second != op->old &&
		    (!op->overdue || op->type == STNOR_OP_SUSPEND))
			return stnor_lanes(nor, second ^ op->data, AMD_DQ_DATA);
	} else if (toggling &&
		   op->elapsed_ns > (erase ? AMD_REFUSED_ERASE_NS : AMD_REFUSED_PROGRAM_NS)) {
		op->claim->accepted = true;
	}

	return toggling;
}

/*
 * Look at a program or erase once, and set @word to the last read. Chips side by side are running
 * until each has finished or failed. A word program is so short that it ends on one right read,
 * and the core's read-back is the second.
 */
static __always_inline enum amd_state amd_look(struct stnor_op *op, u32 *word)
{
	struct stnor *nor = op->claim->nor;
	bool quick = op->type == STNOR_OP_WORD;
	u32 first = stnor_bus_read(nor, op->addr);

	*word = first;
	if (quick && first == op->data)
		return AMD_DONE;

	*word = stnor_bus_read(nor, op->addr);
	op->seen |= first != op->data;
	if (*word == op->data &&
	    (quick || first == op->data || stnor_bus_read(nor, op->addr) == op->data))
		return AMD_DONE;

	return amd_busy_lanes(op, first, *word) & ~amd_failed_lanes(op, *word) ? AMD_RUNNING :
										 AMD_STOPPED;
}

/*
 * A chip that missed a cycle, or was reset, may take the next write for data to program. So that
 * must be no command, and have no zero that the data lacks. It is all ones only if the data is.
 * Read/Reset follows, since some chips ignore commands after one that they do not know.
 */
static void amd_end_command(const struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	u32 filler = op->data | AMD_NO_COMMAND * nor->lanes;

	stnor_bus_write(nor, op->addr, filler == nor->ones ? op->data : filler);
	stnor_command(nor, op->addr, AMD_RESET);
}

/*
 * Whether a failure's @status is that of cells which took too long. An abort comes from a garbled
 * load. A chip beside the one that failed shows its data. And one that was never busy may have
 * waited for a lost cycle, if it shows what cells can hold before they get that data.
 */
static bool amd_blames_cells(const struct stnor_op *op, u32 status)
{
	struct stnor *nor = op->claim->nor;
	u32 fits = op->ran || op->toggles ? ~(status ^ op->data) : status | ~op->data;

	return stnor_lanes(nor, status, AMD_DQ_FAILED) & ~stnor_blank_lanes(nor, fits);
}

/*
 * Give up on a command that has left @word. Some chips stop toggling when they fail, and their
 * status then looks like array data. The only way to tell is to see whether Read/Reset changes it.
 */
static int amd_give_up(struct stnor_op *op, u32 word)
{
	struct stnor *nor = op->claim->nor;

	amd_end_command(op);
	stnor_amd_command_at(nor, op->addr, AMD_RESET);
	if (amd_failed_lanes(op, word) && stnor_read_stable(nor, op->addr, nor->ones) != word)
		return stnor_chip_failed(op->claim, amd_blames_cells(op, word));

	return stnor_cells_failed(op->claim, op->data == nor->ones && op->old != op->data);
}

/* Sleep or spin for a while, and return the new total of the time @us that has been waited. */
static unsigned int amd_wait_more(struct stnor *nor, unsigned int us)
{
	stnor_delay(nor, us / 2 + 1);

	return us + us / 2 + 1;
}

/* For &stnor_op.poll, after a program or erase command. */
int stnor_amd_poll(struct stnor_op *op)
{
	unsigned int us;
	u32 word;

	for (us = 0; us < AMD_WRONG_DATA_US; us = amd_wait_more(op->claim->nor, us)) {
		enum amd_state state = amd_look(op, &word);

		if (state == AMD_RUNNING) {
			op->ran = true;
			return -EBUSY;
		}
		if (state == AMD_DONE && op->seen)
			return 0;

		/* The word may have held this data before, and the command may be yet to start. */
		if (state == AMD_DONE && us >= AMD_LATE_STATUS_US) {
			amd_end_command(op);
			return 0;
		}
	}

	return amd_give_up(op, word);
}

/*
 * For &stnor_op.poll, after Suspend was sent to an erase. Returns 0 once the array can be read.
 * The block then reads with DQ7 set, whether the erase is suspended or has ended. QEMU's does not,
 * and nor does a chip that has failed or was reset.
 */
int stnor_amd_poll_suspend(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	unsigned int us = 0, good = 0;
	u32 word, odd;

	do {
		if (amd_look(op, &word) == AMD_RUNNING)
			return -EBUSY;

		odd = stnor_lanes(nor, ~word, AMD_DQ_DATA);
		good = odd ? 0 : good + 1;
		if (odd)
			us = amd_wait_more(nor, us);
	} while (good < 2 && us < AMD_ODD_SUSPEND_US);

	if (odd & stnor_lanes(nor, word, AMD_DQ_FAILED))
		return stnor_fail_lost(op->claim, "the chip failed or was reset");

	return 0;
}

/* For a command that has no data to wait for. It is running while a chip toggles without DQ5. */
static int amd_poll_toggle(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	u32 first, second, toggling, failed = 0;
	unsigned int pairs;

	for (pairs = 0; pairs < AMD_STEADY_PAIRS; pairs++) {
		first = stnor_bus_read(nor, op->addr);
		second = stnor_bus_read(nor, op->addr);
		toggling = stnor_lanes(nor, first ^ second, AMD_DQ_TOGGLE);
		if (toggling & ~amd_failed_lanes(op, second))
			return -EBUSY;

		/* In one pair, the error bits can be array data that has just appeared. */
		failed += !!toggling;
	}
	if (failed < 2)
		return 0;

	stnor_amd_command_at(nor, op->addr, AMD_RESET);

	return stnor_chip_failed(op->claim, toggling & stnor_lanes(nor, second, AMD_DQ_FAILED));
}

int stnor_amd_wait(struct stnor_claim *claim, enum stnor_op_type type, u32 addr)
{
	struct stnor_op op = { .claim = claim, .type = type, .addr = addr };
	struct stnor *nor = claim->nor;
	u32 word;
	int err;

	op.poll = amd_poll_toggle;
	err = stnor_wait(&op);
	if (err)
		return err;

	/* See amd_give_up(). */
	word = stnor_read_stable(nor, addr, nor->ones);
	if (!stnor_lanes(nor, word, AMD_DQ_FAILED))
		return 0;

	stnor_command(nor, addr, AMD_RESET);

	return stnor_read_stable(nor, addr, nor->ones) == word ? 0 : stnor_chip_failed(claim, true);
}
