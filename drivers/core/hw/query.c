// SPDX-License-Identifier: GPL-2.0
/*
 * Asks a chip for its CFI table or whether it still responds, and ends a command that was left
 * waiting for data.
 */
#include <linux/mtd/cfi.h>

#include "../internal.h"

#define STNOR_LEAVE_QUERY	0xf0

/* Some AMD-style chips ignore writes for 500 ns after that command. */
#define STNOR_LEAVE_QUERY_US	1

/* The kernel's CFI helpers decide on single reads, so each of those is checked. */
map_word stnor_map_read(struct map_info *map, unsigned long addr)
{
	struct stnor *nor = container_of(map, struct stnor, map);

	return (map_word){ { stnor_read_stable(nor, addr, nor->ones) } };
}

void stnor_map_write(struct map_info *map, const map_word word, unsigned long addr)
{
	struct stnor *nor = container_of(map, struct stnor, map);

	stnor_bus_write(nor, addr, word.x[0]);
	if ((u8)stnor_from_bus(nor, word.x[0], 0) == STNOR_LEAVE_QUERY)
		udelay(STNOR_LEAVE_QUERY_US);
}

/* The two fields that the kernel's CFI helpers need. */
static struct cfi_private stnor_layout(const struct stnor *nor)
{
	return (struct cfi_private) {
		.interleave = nor->chips,
		.device_type = nor->stride / nor->chips,
	};
}

/* Returns whether the chips answer with the "QRY" signature. */
bool stnor_enter_query(struct stnor *nor)
{
	struct cfi_private cfi = stnor_layout(nor);

	return cfi_qry_mode_on(0, &nor->map, &cfi);
}

/*
 * cfi_qry_mode_off() ends with FFh. An AMD-style chip has no such command, and may then ignore
 * all commands until it gets F0h.
 */
void stnor_leave_query(struct stnor *nor)
{
	struct cfi_private cfi = stnor_layout(nor);

	cfi_qry_mode_off(0, &nor->map, &cfi);
	if (nor->cmdset && !nor->cmdset->read_array)
		stnor_command(nor, 0, STNOR_LEAVE_QUERY);
	udelay(STNOR_LEAVE_QUERY_US);
}

u8 stnor_query(struct stnor *nor, unsigned int offset)
{
	u32 word = stnor_read_stable(nor, offset * nor->stride, U8_MAX * nor->lanes);

	return stnor_from_bus(nor, word, 0);
}

/* Cycles beyond a buffer load's data: count, confirm, and more for chips that abort late. */
#define STNOR_FLUSH_EXTRA_CYCLES	4
#define STNOR_FLUSH_MIN_WORDS		32

/* The bus can spoil a query, but cannot make a missing chip answer. */
#define STNOR_PRESENCE_TRIES		3

/* Whether the bank that holds @addr has a pointer from mtd_point(), and must get no command. */
bool stnor_bank_has_pointer(struct stnor_claim *claim, u32 addr)
{
	if (claim->access != STNOR_QUERY && claim->access != STNOR_EXCLUSIVE)
		return false;

	return !stnor_device_is_atomic(claim->nor) && stnor_has_pointer(claim->nor, addr, addr + 1);
}

/* Returns an address in the claimed die that may be sent commands, or the die's end if none may. */
static u32 stnor_find_command_addr(struct stnor_claim *claim)
{
	u32 addr = claim->die->start;

	if (!stnor_bank_has_pointer(claim, claim->start))
		return claim->start;

	while (addr < claim->die->end && stnor_bank_has_pointer(claim, addr))
		addr += stnor_bank_size(claim->nor);

	return addr;
}

/* Whether the die that holds @addr returns the IDs that probe found. */
bool stnor_answers_with_id(struct stnor *nor, u32 addr)
{
	u32 mask = 0xff * nor->lanes;
	u32 id[2];

	nor->cmdset->read_id(nor, addr, id, 1);

	return (id[0] & mask) == (u8)nor->id[0] * nor->lanes &&
	       (id[1] & mask) == (u8)nor->id[1] * nor->lanes;
}
EXPORT_SYMBOL_GPL(stnor_answers_with_id);

/* Some dies have no IDs, and CFI does not promise that IDs can be read in a suspend. */
static bool stnor_answers(struct stnor_claim *claim, u32 addr)
{
	struct stnor *nor = claim->nor;

	if (nor->params.answers && claim->die->start % nor->geometry.chip_size)
		return nor->params.answers(nor, round_down(addr, stnor_bank_size(nor)));
	if (claim->in_suspend && !(nor->params.flags & STNOR_ID_IN_SUSPEND))
		return !nor->cmdset->answers || nor->cmdset->answers(nor, addr);

	return stnor_answers_with_id(nor, addr);
}

/*
 * Check that the chip responds, since reads from a dead bus look like erased or zeroed flash.
 * If it does not, mark the die lost and return -EIO.
 */
int stnor_check_present(struct stnor_claim *claim)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	unsigned int tries;
	u32 addr;

	/* The check needs write cycles, and known IDs to compare with. */
	if (stnor_is_read_only(nor) || !nor->ids)
		return 0;

	/* A panic cannot switch VPPH off, and these chips do not return their IDs at VPPH. */
	if (stnor_device_is_atomic(nor) && die->vpph && (nor->params.flags & STNOR_VPPH_ON_WP))
		return 0;

	/* If every bank has a pointer, the claim sends no command and has nothing to confirm. */
	addr = stnor_find_command_addr(claim);
	if (addr >= die->end)
		return 0;

	for (tries = 0; tries < STNOR_PRESENCE_TRIES; tries++)
		if (stnor_answers(claim, addr))
			return 0;

	return stnor_fail_lost(claim, "the chip does not answer");
}
EXPORT_SYMBOL_GPL(stnor_check_present);

/* The most data cycles that a buffer load can expect. In x8 mode its count is only one byte. */
static u32 stnor_longest_load(const struct stnor *nor)
{
	u32 size = nor->params.writebuf_size;

	if (nor->geometry.guessed)
		return STNOR_MAX_BUFFER / sizeof(u16);

	return max_t(u32, stnor_is_x8(nor) ? min_t(u32, size, U8_MAX + 1) : size / sizeof(u16),
		     STNOR_FLUSH_MIN_WORDS);
}

/*
 * End a command that is waiting for data, by writing all ones. As data they change no cell, and
 * they are not a confirm command. The writes alternate between two blocks, because some buffer
 * loads abort only on an address outside their own block.
 */
void stnor_abort_pending(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 i, cycles = stnor_longest_load(nor) + STNOR_FLUSH_EXTRA_CYCLES;

	for (i = 0; i < cycles; i++)
		stnor_bus_write(nor, stnor_spare_block(nor, claim->die, i % 2), nor->ones);
}
EXPORT_SYMBOL_GPL(stnor_abort_pending);
