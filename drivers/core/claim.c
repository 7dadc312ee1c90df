// SPDX-License-Identifier: GPL-2.0
/*
 * Taking a die, in whatever state it is, and giving it up with its supplies off.
 */
#include <linux/lockdep.h>

#include "internal.h"

/* To lockdep all claims are one lock, since recovery takes every die. */
#ifdef CONFIG_LOCKDEP
static struct lockdep_map stnor_claim_map =
	STATIC_LOCKDEP_MAP_INIT("stnor_claim", &stnor_claim_map);
#endif

/* A spare claim is taken only under that of the first die. */
static bool stnor_is_spare(const struct stnor_claim *claim)
{
	return claim == &claim->die->spare;
}

/* This one can outlast the call that takes it, so lockdep sees only the wait for it. */
static bool stnor_is_parking(const struct stnor_claim *claim)
{
	return claim == &claim->nor->life.parking;
}

/* The range is within one die. @what names the request, for the log. */
void stnor_init_claim(struct stnor_claim *claim, struct stnor *nor, enum stnor_access access,
		      u32 start, u32 end, const char *what)
{
	*claim = (struct stnor_claim) {
		.nor = nor,
		.die = stnor_die_at(nor, start),
		.access = access,
		.start = start,
		.end = end,
		.what = what,
	};
}

/* Returns as stnor_arbiter_get(). */
int stnor_take(struct stnor_claim *claim)
{
	int err;

	/* A caller that cannot sleep has the whole device already. */
	if (stnor_in_atomic(claim->nor))
		return 0;
	if (stnor_is_spare(claim))
		return stnor_arbiter_get(&claim->die->arbiter, claim);

	lock_map_acquire(&stnor_claim_map);
	err = stnor_arbiter_get(&claim->die->arbiter, claim);
	if (err || stnor_is_parking(claim))
		lock_map_release(&stnor_claim_map);

	return err;
}

/* This waits for no pointer, and so cannot fail. */
void stnor_take_die(struct stnor_claim *claim, struct stnor *nor, struct stnor_die *die)
{
	stnor_init_claim(claim, nor, STNOR_QUIESCE, die->start, die->end, NULL);
	stnor_take(claim);
}

void stnor_drop(struct stnor_claim *claim)
{
	stnor_supplies_off(claim);
	if (stnor_in_atomic(claim->nor))
		return;

	if (!stnor_is_spare(claim) && !stnor_is_parking(claim))
		lock_map_release(&stnor_claim_map);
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
