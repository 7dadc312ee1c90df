// SPDX-License-Identifier: GPL-2.0
/*
 * Bus cycles that bypass the driver. They set a chip up as a boot loader would, and read its
 * state independently of the driver.
 */
#include "fixture.h"

#define INTEL_LOCK_CONFIRM	0x01
#define INTEL_UNLOCK_CONFIRM	0xd0
#define INTEL_LOCK_SETUP	0x60
#define INTEL_READ_ARRAY	0xff
#define AMD_PROGRAM		0xa0
#define AMD_ENTER_FREEZE	0x50
#define AMD_ENTER_NONVOLATILE	0xc0
#define AMD_ENTER_VOLATILE	0xe0
#define AMD_EXIT		0x90
#define AMD_RESET		0xf0
#define READ_SIGNATURE		0x90
#define SIGNATURE_LOCK		2

#define LPC_ARRAY_BIT		BIT(22)
#define LPC_LOCK_REGISTER	2
#define LPC_WRITE_LOCK		BIT(0)

#define LOCK_DELAY_NS		(100 * NSEC_PER_USEC)

/* Return: where @word is, counted from @offset. An x8-only chip has a byte for each. */
u32 raw_word(const struct board *b, u32 offset, unsigned int word)
{
	return offset + word * b->chips * (board_is(b, X8_SISTER) ? 1 : 2);
}

/* In x8 mode A-1 is high for this cycle. An x16 bus drops that bit. */
u32 raw_second_unlock(const struct board *b, u32 offset)
{
	return raw_word(b, offset, 0x2aa) + (board_is(b, X8_SISTER) ? 0 : b->chips);
}

/* To the chips that hold @offset. */
void raw_amd_command_at(struct board *b, u32 offset, u8 command)
{
	u32 start = round_down(offset, b->size / b->stacked);

	board_command(b, raw_word(b, start, 0x555), 0xaa);
	board_command(b, raw_second_unlock(b, start), 0x55);
	board_command(b, raw_word(b, start, 0x555), command);
}

void raw_amd_command(struct board *b, u8 command)
{
	raw_amd_command_at(b, 0, command);
}

u16 raw_signature(struct board *b, u32 offset, unsigned int word)
{
	unsigned int chip, bits = b->config.x8 ? 8 : 16;
	u32 value, mask = BIT(bits) - 1;

	if (board_is(b, AMD_STYLE))
		raw_amd_command_at(b, offset, READ_SIGNATURE);
	else
		board_command(b, offset, READ_SIGNATURE);
	value = stnor_sim_read(b->sim, raw_word(b, offset, word));
	board_command(b, offset, board_is(b, AMD_STYLE) ? AMD_RESET : INTEL_READ_ARRAY);

	for (chip = 1; chip < b->chips; chip++)
		KUNIT_EXPECT_EQ_MSG(b->test, value >> chip * bits & mask, value & mask,
				    "word %u at %#x of chip %u", word, offset, chip);

	return value & mask;
}

/* Return: the LPC address of the lock register for the M50LPW116's block at @offset. */
u32 raw_lock_register(struct board *b, u32 offset)
{
	u32 registers = stnor_sim_window(b->sim, 0) & ~LPC_ARRAY_BIT;

	return registers + (offset < SZ_64K ? 0 : offset) + LPC_LOCK_REGISTER;
}

/* Return: bit 0 for locked, bit 1 for locked down, bit 2 for read-locked. */
u8 raw_lock_status(struct board *b, u32 offset)
{
	if (board_is(b, M50LPW116))
		return stnor_sim_read_lpc(b->sim, raw_lock_register(b, offset));

	return raw_signature(b, offset, SIGNATURE_LOCK);
}

static void raw_amd_exit(struct board *b, u32 offset)
{
	board_command(b, offset, AMD_EXIT);
	board_command(b, offset, 0);
}

static void raw_set_lock(struct board *b, u32 offset, bool on)
{
	if (board_is(b, M50LPW116)) {
		stnor_sim_write_lpc(b->sim, raw_lock_register(b, offset), on ? LPC_WRITE_LOCK : 0);
	} else if (board_is(b, PROTECTION_SETS)) {
		raw_amd_command_at(b, offset, AMD_ENTER_VOLATILE);
		board_command(b, offset, AMD_PROGRAM);
		board_command(b, offset, !on);
		raw_amd_exit(b, offset);
	} else {
		board_command(b, offset, INTEL_LOCK_SETUP);
		board_command(b, offset, on ? INTEL_LOCK_CONFIRM : INTEL_UNLOCK_CONFIRM);
		stnor_sim_skip(b->sim, LOCK_DELAY_NS);
		board_command(b, offset, INTEL_READ_ARRAY);
	}
}

/* Not for the M29W320D. On the M29W128G this sets the volatile bit. */
void raw_lock(struct board *b, u32 offset)
{
	raw_set_lock(b, offset, true);
}

/* Clear the volatile lock, on a part that has one. */
void raw_unlock(struct board *b, u32 offset)
{
	if (board_is(b, INSTANT_LOCKS | PROTECTION_SETS | M50LPW116) && !b->config.aa_mux)
		raw_set_lock(b, offset, false);
}

/* Return: room for raw_read_locks(), which lasts as long as the case. */
u16 *raw_new_locks(struct board *b)
{
	return (u16 *)board_buffer(b, board_blocks(b) * sizeof(u16), 0);
}

/* Return: @kind for each chip that has DQ@line set in @word. */
static u16 raw_kind_where(const struct board *b, u32 word, unsigned int line, u8 kind)
{
	unsigned int chip, bits = b->config.x8 ? 8 : 16;
	u16 locks = 0;

	for (chip = 0; chip < b->chips; chip++)
		if (word >> (chip * bits + line) & 1)
			locks |= kind << chip * RAW_LOCK_BITS;

	return locks;
}

static u16 raw_intel_locks(struct board *b, u32 offset)
{
	u32 word;

	if (board_is(b, M50LPW116))
		return param_can_lock(b->param) ? raw_lock_status(b, offset) : 0;

	board_command(b, offset, READ_SIGNATURE);
	word = stnor_sim_read(b->sim, raw_word(b, offset, SIGNATURE_LOCK));
	board_command(b, offset, INTEL_READ_ARRAY);
	if (board_is(b, LEGACY_LOCKS))
		return raw_kind_where(b, word, 0, RAW_NONVOLATILE);

	return raw_kind_where(b, word, 0, RAW_VOLATILE) |
	       raw_kind_where(b, word, 1, RAW_LOCKED_DOWN);
}

/* Add one kind of lock to @locks. Auto Select shows a lock as 1, and a protection set as 0. */
static void raw_add_amd_locks(struct board *b, u16 *locks, u8 mode, u8 kind)
{
	unsigned int bank, i, blocks = board_blocks(b) / b->stacked;
	bool set = mode != READ_SIGNATURE;

	for (bank = 0; bank < b->stacked; bank++) {
		u32 start = board_block_start(b, bank * blocks);

		raw_amd_command_at(b, start, mode);
		for (i = bank * blocks; i < (bank + 1) * blocks; i++) {
			u32 at = raw_word(b, board_block_start(b, i), set ? 0 : SIGNATURE_LOCK);
			u32 word = stnor_sim_read(b->sim, at);

			locks[i] |= raw_kind_where(b, set ? ~word : word, 0, kind);
		}
		if (set)
			raw_amd_exit(b, start);
		else
			board_command(b, start, AMD_RESET);
	}
}

/* Read every kind of lock of every block. */
void raw_read_locks(struct board *b, u16 *locks)
{
	unsigned int i, blocks = board_blocks(b);

	for (i = 0; i < blocks; i++)
		locks[i] = board_is(b, AMD_STYLE) ? 0 : raw_intel_locks(b, board_block_start(b, i));

	if (board_is(b, PROTECTION_SETS)) {
		raw_add_amd_locks(b, locks, AMD_ENTER_VOLATILE, RAW_VOLATILE);
		raw_add_amd_locks(b, locks, AMD_ENTER_NONVOLATILE, RAW_NONVOLATILE);
	} else if (board_is(b, AMD_STYLE)) {
		raw_add_amd_locks(b, locks, READ_SIGNATURE, RAW_NONVOLATILE);
	}
}

/* Whether every M29W128G of the bank has its non-volatile locks frozen. */
bool raw_is_frozen(struct board *b)
{
	u32 word;

	raw_amd_command(b, AMD_ENTER_FREEZE);
	word = stnor_sim_read(b->sim, 0);
	raw_amd_exit(b, 0);

	return !raw_kind_where(b, word, 0, RAW_NONVOLATILE);
}

const char *board_locks(struct board *b, u32 offset, unsigned int blocks)
{
	char *letters = (char *)board_buffer(b, blocks + 1, 0);
	unsigned int i;

	for (i = 0; i < blocks; i++) {
		u32 size = board_block_size(b, offset);
		int locked = raw_lock_status(b, offset) & 1;

		if (mtd_is_locked(b->mtd, offset, size) != locked)
			letters[i] = '?';
		else
			letters[i] = locked ? 'L' : '.';
		offset += size;
	}

	return letters;
}
