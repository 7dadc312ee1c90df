// SPDX-License-Identifier: GPL-2.0
/*
 * Taking a die, in whatever state it is, and giving it up with its supplies off.
 */
#include "internal.h"

void stnor_take(struct stnor_claim *claim, struct stnor *nor, enum stnor_access access,
		u32 start, u32 end)
{
	*claim = (struct stnor_claim) {
		.nor = nor,
		.die = stnor_die_at(nor, start),
		.access = access,
		.start = start,
		.end = end,
	};

	/* A caller that cannot sleep has the whole device already. */
	if (!stnor_in_atomic(nor))
		stnor_arbiter_get(&claim->die->arbiter, claim);
}

void stnor_take_die(struct stnor_claim *claim, struct stnor *nor, struct stnor_die *die)
{
	stnor_take(claim, nor, STNOR_QUIESCE, die->start, die->end);
}

void stnor_drop(struct stnor_claim *claim)
{
	stnor_supplies_off(claim);
	if (!stnor_in_atomic(claim->nor))
		stnor_arbiter_put(&claim->die->arbiter, claim);
}

/* Sets each &stnor_die.held. Only who has the first die may use the others' spare claims. */
void stnor_take_all(struct stnor_claim *first, struct stnor *nor)
{
	struct stnor_claim *claim;
	struct stnor_die *die;

	stnor_for_each_die(nor, die) {
		claim = die == nor->dies ? first : &die->spare;
		stnor_take_die(claim, nor, die);
		die->held = claim;
	}
}

/* The first die goes last. */
void stnor_drop_all(struct stnor *nor)
{
	unsigned int i = nor->geometry.dies;

	while (i--)
		stnor_drop(nor->dies[i].held);
}
