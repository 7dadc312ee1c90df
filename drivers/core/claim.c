// SPDX-License-Identifier: GPL-2.0
/*
 * Takes and releases claims, with lockdep annotations. Releasing a claim also switches its
 * supplies off. Unlike request.c, this file does not recover a lost die.
 */
#include <linux/lockdep.h>

#include "internal.h"

/* Lockdep sees all claims as one lock, since recovery takes every die. */
#ifdef CONFIG_LOCKDEP
static struct lockdep_map stnor_claim_map =
	STATIC_LOCKDEP_MAP_INIT("stnor_claim", &stnor_claim_map);
#endif

/* A die's spare claim nests inside a claim on the first die, so lockdep is not told of it. */
static bool stnor_is_spare(const struct stnor_claim *claim)
{
	return claim == &claim->die->spare;
}

/* This claim can be held after the call that took it returns, so lockdep sees only the wait. */
static bool stnor_is_pm_claim(const struct stnor_claim *claim)
{
	return claim == &claim->nor->state.pm_claim;
}

/* The range must lie within one die. @what names the request, for the log. */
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

/* Wait until @claim is granted. Returns the same values as stnor_arbiter_get(). */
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
	if (err || stnor_is_pm_claim(claim))
		lock_map_release(&stnor_claim_map);

	return err;
}

/* Claim a whole die. A quiesce does not wait for pointers, and so cannot fail. */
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

	if (!stnor_is_spare(claim) && !stnor_is_pm_claim(claim))
		lock_map_release(&stnor_claim_map);
	stnor_arbiter_put(&claim->die->arbiter, claim);
}

/*
 * Claim every die, and set each &stnor_die.held. The claim on the first die is what protects
 * the spare claims of the others.
 */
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

/* The first die is released last, since its claim protects the spare claims. */
void stnor_drop_all(struct stnor *nor)
{
	unsigned int i = nor->geometry.dies;

	while (i--)
		stnor_drop(nor->dies[i].held);
}
