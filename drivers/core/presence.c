// SPDX-License-Identifier: GPL-2.0
/*
 * Telling that a chip is there, and getting it to listen.
 */
#include <linux/export.h>

#include "internal.h"

/* Besides its data, a load has a count and a confirm. Some chips abort one late. */
#define STNOR_FLUSH_SPARE_CYCLES	4
#define STNOR_FLUSH_MIN_WORDS		32

/* Whether the bank that holds @addr is read through a pointer, and so must get no command. */
bool stnor_is_pinned(struct stnor_claim *claim, u32 addr)
{
	if (claim->access != STNOR_QUERY && claim->access != STNOR_EXCLUSIVE)
		return false;

	return claim->nor->mtd._point && !stnor_is_atomic(claim->nor) &&
	       stnor_arbiter_has_pointer(&claim->die->arbiter, addr, addr + 1);
}

/* An address in the claimed die that can be given commands, or the die's end. */
static u32 stnor_find_unpinned(struct stnor_claim *claim)
{
	u32 addr = claim->die->start;

	if (!stnor_is_pinned(claim, claim->start))
		return claim->start;

	while (addr < claim->die->end && stnor_is_pinned(claim, addr))
		addr += stnor_bank_size(claim->nor);

	return addr;
}

static bool stnor_answers_with_id(struct stnor *nor, u32 addr)
{
	u32 mask = 0xff * nor->lanes;
	u32 id[2];

	nor->cmdset->read_id(nor, addr, id, 1);

	return (id[0] & mask) == (u8)nor->identity.id[0] * nor->lanes &&
	       (id[1] & mask) == (u8)nor->identity.id[1] * nor->lanes;
}

/* Whether a chip answers at all: a dead bus passes for erased, or for zeros. */
int stnor_check_present(struct stnor_claim *claim)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	bool present;
	u32 addr;

	/* Asking takes a write, and an answer to expect. */
	if (nor->read_only || !nor->identity.ids)
		return 0;

	/* A panic cannot lower VPPH, under which some chips give no ID. */
	if (stnor_is_atomic(nor) && die->vpph && (nor->flags & STNOR_VPPH_ON_WP))
		return 0;

	/* With every bank pinned, the claim makes no cycle whose answer would be in doubt. */
	addr = stnor_find_unpinned(claim);
	if (addr >= die->end)
		return 0;

	/* Some dies have no IDs, and no table promises them in an erase suspend. */
	if (nor->params.answers && die->start % nor->geometry.chip_size)
		present = nor->params.answers(nor, round_down(addr, stnor_bank_size(nor)));
	else if (claim->guest && (nor->flags & STNOR_NO_ROW) && nor->cmdset->answers)
		present = nor->cmdset->answers(nor, addr);
	else
		present = stnor_answers_with_id(nor, addr);

	return present ? 0 : stnor_lose(claim, "the chip does not answer");
}
EXPORT_SYMBOL_GPL(stnor_check_present);

/* The longest load that the chip can be in. In x8 mode a count is one byte. */
static u32 stnor_longest_load(const struct stnor *nor)
{
	u32 size = nor->params.writebuf_size;

	if (nor->geometry.guessed)
		return STNOR_MAX_BUFFER / sizeof(u16);

	return max_t(u32, stnor_is_x8(nor) ? min_t(u32, size, U8_MAX + 1) : size / sizeof(u16),
		     STNOR_FLUSH_MIN_WORDS);
}

/*
 * End a command that is waiting for data. All ones change no cell if they are
 * taken as data, and confirm nothing. They go to two blocks in turn, because
 * some loads end only on an address outside their block.
 */
void stnor_flush_command(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 i, cycles = stnor_longest_load(nor) + STNOR_FLUSH_SPARE_CYCLES;

	for (i = 0; i < cycles; i++)
		stnor_bus_write(nor, stnor_spare_block(nor, claim->die, i % 2), nor->ones);
}
EXPORT_SYMBOL_GPL(stnor_flush_command);
