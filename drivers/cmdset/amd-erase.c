// SPDX-License-Identifier: GPL-2.0
/*
 * Erase and suspend on the AMD-style parts.
 *
 * Block Erase accepts a list of blocks, but is given only one, so that each can be checked and
 * other requests can run in between.
 */
#include <linux/delay.h>
#include <linux/export.h>

#include "amd-internal.h"

/* If the word was not blank, then its turning blank shows that the chip has reacted. */
static int amd_start(struct stnor_op *op, u32 addr, u8 command)
{
	struct stnor *nor = op->claim->nor;

	op->old = stnor_read_stable(nor, op->addr, nor->ones);
	op->data = nor->ones;
	op->seen = !stnor_blank_lanes(nor, op->old);
	op->poll = stnor_amd_poll;
	stnor_amd_command_at(nor, addr, AMD_ERASE_SETUP);
	stnor_amd_unlock_at(nor, addr);
	stnor_command(nor, addr, command);

	return 0;
}

int stnor_amd_start_erase(struct stnor_op *op)
{
	return amd_start(op, op->addr, AMD_BLOCK_ERASE);
}

static int amd_start_chip_erase(struct stnor_op *op)
{
	return amd_start(op, op->claim->die->start + AMD_COMMAND_WORD * op->claim->nor->stride,
			 AMD_CHIP_ERASE);
}

int stnor_amd_fixup_chip_erase(struct stnor *nor)
{
	nor->params.start_chip_erase = amd_start_chip_erase;

	return 0;
}
EXPORT_SYMBOL_GPL(stnor_amd_fixup_chip_erase);

/* The address of a suspended program must not be read, so poll a neighbouring block. */
static u32 amd_suspend_status_addr(const struct stnor_op *op)
{
	return op->type == STNOR_OP_ERASE ? op->addr : op->addr ^ op->claim->nor->mtd.erasesize;
}

/*
 * Only the end of the toggling shows that a program is suspended, so it must be seen to toggle
 * first. One that has finished looks the same, and ignores the Resume that follows.
 */
static int amd_suspend_program(struct stnor_op *op)
{
	struct stnor_claim *claim = op->claim;
	int err;

	if (!stnor_amd_toggling(claim->nor, op->addr, AMD_DQ_TOGGLE))
		return -ETIMEDOUT;

	stnor_command(claim->nor, op->addr, AMD_SUSPEND);
	err = stnor_amd_wait(claim, STNOR_OP_SUSPEND, amd_suspend_status_addr(op));

	/* If one chip has failed or stays busy, another beside it may be suspended. */
	if (err == -ETIMEDOUT) {
		stnor_command(claim->nor, op->addr, AMD_RESUME);
		udelay(AMD_RESUME_US);
	}

	return err == -EIO ? stnor_fail_lost(claim, claim->cause) : err ?: STNOR_PAUSED;
}

/* DQ5 is clear in the block while the erase is suspended, and set in cells that look blank. */
static u32 amd_read_dq5(const struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;

	return stnor_read_stable(nor, op->addr, BIT(AMD_DQ_FAILED) * nor->lanes);
}

int stnor_amd_suspend(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	struct stnor_op wait = *op;
	int err;

	if (op->type != STNOR_OP_ERASE)
		return amd_suspend_program(op);

	stnor_command(nor, op->addr, AMD_SUSPEND);
	wait.type = STNOR_OP_SUSPEND;
	wait.poll = stnor_amd_poll_suspend;
	err = stnor_wait(&wait);
	if (err)
		return err;

	op->paused = amd_read_dq5(op);
	return stnor_read_stable(nor, op->addr, nor->ones) == op->data ? 0 : STNOR_PAUSED;
}

/*
 * Send Resume and wait for the toggling to restart. Until then, the address of a program must
 * not be read.
 */
static void amd_send_resume(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	unsigned int us;

	stnor_command(nor, op->addr, AMD_RESUME);
	for (us = 0; us < AMD_RESUME_US; us++) {
		if (stnor_amd_toggling(nor, amd_suspend_status_addr(op), AMD_DQ_TOGGLE))
			return;
		udelay(1);
	}
}

int stnor_amd_resume(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;

	if (op->type == STNOR_OP_ERASE) {
		if (amd_read_dq5(op) != op->paused)
			return stnor_fail_lost(op->claim, "the chip is no longer suspended");

		/* After unlock bypass or a query, Resume is accepted only after Read/Reset. */
		stnor_command(nor, op->addr, AMD_RESET);
	}
	amd_send_resume(op);

	return 0;
}
