// SPDX-License-Identifier: GPL-2.0
/*
 * Commands and programming on the AMD-style parts.
 */
#include <linux/delay.h>
#include <linux/export.h>

#include "amd-internal.h"
#include "unsafe.h"

#define AMD_QUERY_WORD		0x55

/* Some chips ignore writes for 500 ns after they leave a query mode. */
#define AMD_LEAVE_QUERY_US	1

/* The chip decodes only A10 to A0 of a command's address. */
#define AMD_DECODED_WORDS	0x800

static u32 amd_command_addr(const struct stnor *nor, u32 addr)
{
	return stnor_die_start(nor, addr) + AMD_COMMAND_WORD * nor->stride;
}

void stnor_amd_unlock_at(struct stnor *nor, u32 addr)
{
	/* An x16 chip in x8 mode also decodes A-1, and expects byte address 555h, not 554h. */
	u32 second = (AMD_UNLOCK2_WORD + 1) * nor->stride - nor->width;

	stnor_command(nor, amd_command_addr(nor, addr), AMD_UNLOCK1);
	stnor_command(nor, stnor_die_start(nor, addr) + second, AMD_UNLOCK2);
}
EXPORT_SYMBOL_GPL(stnor_amd_unlock_at);

void stnor_amd_command_at(struct stnor *nor, u32 addr, u8 command)
{
	stnor_amd_unlock_at(nor, addr);
	stnor_command(nor, amd_command_addr(nor, addr), command);
}
EXPORT_SYMBOL_GPL(stnor_amd_command_at);

void stnor_amd_exit_at(struct stnor *nor, u32 addr)
{
	stnor_command(nor, stnor_die_start(nor, addr), AMD_EXIT);
	stnor_command(nor, stnor_die_start(nor, addr), AMD_EXIT_CONFIRM);
}

/* A chip with banks enters a mode only in the bank that the last command cycle addresses. */
void stnor_amd_enter(struct stnor *nor, u32 addr, u8 command)
{
	u32 base = round_down(addr, max(nor->mtd.erasesize, AMD_DECODED_WORDS * nor->stride));

	stnor_amd_unlock_at(nor, addr);
	stnor_command(nor, base + AMD_COMMAND_WORD * nor->stride, command);
}

/*
 * Leave Auto Select or CFI query mode. A chip that missed the command would return IDs as data,
 * so it is sent twice. The read flushes posted writes before the delay.
 */
static void amd_leave_query(struct stnor *nor, u32 addr)
{
	stnor_command(nor, addr, AMD_RESET);
	stnor_command(nor, addr, AMD_RESET);
	stnor_bus_read(nor, addr);
	udelay(AMD_LEAVE_QUERY_US);
}

u32 stnor_amd_auto_select(struct stnor *nor, u32 addr)
{
	u32 word;

	stnor_amd_enter(nor, addr, AMD_AUTO_SELECT);
	word = stnor_bus_read(nor, addr);
	amd_leave_query(nor, addr);

	return word;
}

void stnor_amd_read_id(struct stnor *nor, u32 addr, u32 *id, unsigned int count)
{
	static const u8 words[1 + STNOR_MAX_IDS] = { 0x00, 0x01, 0x0e, 0x0f };
	unsigned int i;

	addr = stnor_die_start(nor, addr);
	stnor_amd_enter(nor, addr, AMD_AUTO_SELECT);
	for (i = 0; i <= count; i++)
		id[i] = stnor_bus_read(nor, addr + words[i] * nor->stride);
	amd_leave_query(nor, addr);
}

void stnor_amd_begin_program(struct stnor_claim *claim)
{
	if (stnor_amd_in_bypass(claim) && !claim->vpph)
		stnor_amd_command_at(claim->nor, claim->start, AMD_UNLOCK_BYPASS);
}

/* A boot loader would not find a chip that had missed the exit, so that is sent twice. */
void stnor_amd_end_program(struct stnor_claim *claim)
{
	if (stnor_amd_in_bypass(claim) && !claim->vpph) {
		stnor_amd_exit_at(claim->nor, claim->start);
		stnor_command(claim->nor, claim->start, AMD_RESET);
		stnor_amd_exit_at(claim->nor, claim->start);
	}
}

/*
 * Some chips corrupt other cells if they program a word of all ones. So of chips side by side,
 * those that would do that get Read/Reset in place of the command and the data.
 */
int stnor_amd_start_word(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;
	u32 idle = 0;

	/* The chips are waiting, so rule out most words by three of their bits. */
	op->data = stnor_pack(nor, data);
	if (nor->chips > 1 && stnor_lanes(nor, op->data & (op->data >> 1) & (op->data >> 2), 0))
		idle = stnor_blank_lanes(nor, op->data);
	if (!stnor_amd_in_bypass(op->claim))
		stnor_amd_unlock_at(nor, op->addr);
	stnor_bus_write(nor, amd_command_addr(nor, op->addr),
			AMD_PROGRAM * (nor->lanes ^ idle) | AMD_RESET * idle);
	stnor_bus_write(nor, op->addr, op->data ^ (AMD_RESET ^ 0xff) * idle);
	op->old = op->data;
	op->poll = stnor_amd_poll;

	return 0;
}

static __always_inline bool amd_is_harmful(const struct stnor_op *op, u8 code, u8 next, bool last)
{
	if (last)
		return code == AMD_PROGRAM;

	return code == AMD_ERASE_SETUP && (next == AMD_CHIP_ERASE || next == AMD_BLOCK_ERASE);
}

/*
 * A buffer cannot hold both unlock addresses, so its data can form a command only in the
 * unlock bypass of VPPH. There two words erase a block or the chip, and the last can have the
 * confirm cycle programmed.
 */
u32 stnor_amd_find_unsafe(const struct stnor_op *op, const u8 *data, u32 len)
{
	if (!op->claim->vpph)
		return len;

	return stnor_find_command(op, data, len, AMD_BUFFER_CONFIRM, amd_is_harmful);
}

void stnor_amd_load(struct stnor_op *op, const u8 *data, u32 len, u32 confirm_addr)
{
	struct stnor *nor = op->claim->nor;

	stnor_bus_load(nor, op->addr, data, len);
	stnor_command(nor, confirm_addr, AMD_BUFFER_CONFIRM);

	/* Data polling works only at the address of the last word loaded. */
	op->addr += len - nor->width;
	op->data = stnor_pack(nor, data + len - nor->width);
	op->old = op->data;
	op->poll = stnor_amd_poll;
}
EXPORT_SYMBOL_GPL(stnor_amd_load);

int stnor_amd_start_buffer(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;

	if (!stnor_amd_in_bypass(op->claim))
		stnor_amd_unlock_at(nor, op->addr);
	stnor_command(nor, op->addr, AMD_BUFFER_PROGRAM);
	stnor_bus_write(nor, op->addr, stnor_to_bus(nor, len / nor->width - 1));
	stnor_amd_load(op, data, len, op->addr);

	return 0;
}

static u32 amd_read_query(struct stnor *nor, u32 addr)
{
	u32 word;

	stnor_command(nor, stnor_die_start(nor, addr) + AMD_QUERY_WORD * nor->stride, AMD_QUERY);
	word = stnor_bus_read(nor, addr);
	amd_leave_query(nor, addr);

	return word;
}

const struct stnor_otp_ops stnor_amd_query_ops = { .read = amd_read_query };
EXPORT_SYMBOL_GPL(stnor_amd_query_ops);
