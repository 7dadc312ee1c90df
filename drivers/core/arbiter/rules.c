// SPDX-License-Identifier: GPL-2.0
/*
 * The rules on which accesses a chip allows together, and the counts of pointers that they need.
 */
#include "../internal.h"

static bool stnor_overlap(const struct stnor_claim *a, const struct stnor_claim *b,
			  unsigned int shift)
{
	return a->start >> shift <= (b->end - 1) >> shift &&
	       b->start >> shift <= (a->end - 1) >> shift;
}

/* Whether @claim can be served while the program or erase of @busy runs on. */
bool stnor_allowed_beside(const struct stnor_claim *busy, const struct stnor_claim *claim)
{
	return stnor_is_reader(claim) &&
	       !stnor_overlap(busy, claim, order_base_2(stnor_bank_size(claim->nor)));
}

/* Whether @claim can be served while the program or erase of @busy is suspended. */
bool stnor_allowed_in_suspend(const struct stnor_claim *busy, const struct stnor_claim *claim)
{
	if (stnor_overlap(busy, claim, 0))
		return false;
	if (busy->access != STNOR_ERASE)
		return claim->access == STNOR_READ;
	if (claim->access == STNOR_PROGRAM)
		return !(claim->nor->params.flags & STNOR_SUSPEND_READS_ONLY);

	return claim->access == STNOR_READ || claim->access == STNOR_POINT;
}

/* The count of pointers into the bank that holds @addr. */
static atomic_t *stnor_pointers(struct stnor *nor, u32 addr)
{
	struct stnor_die *die = stnor_die_at(nor, addr);

	return &die->arbiter.pointers[(addr - die->start) / stnor_bank_size(nor)];
}

/* Whether a bank in the range has a pointer. None is added while the caller holds the die. */
bool stnor_has_pointer(struct stnor *nor, u32 start, u32 end)
{
	u32 bank = stnor_bank_size(nor);

	for (; nor->mtd._point && start < end; start = rounddown(start, bank) + bank)
		if (atomic_read_acquire(stnor_pointers(nor, start)))
			return true;

	return false;
}

/*
 * Count a pointer into a range of one die as @held, which needs a claim, or as released. Returns
 * -EINVAL if a bank has no pointer to release.
 */
int stnor_count_pointer(struct stnor *nor, u32 start, u32 end, bool held)
{
	u32 addr, bank = stnor_bank_size(nor);
	int err = 0;

	for (addr = rounddown(start, bank); addr < end; addr += bank) {
		if (held)
			atomic_inc(stnor_pointers(nor, addr));
		else if (atomic_dec_if_positive(stnor_pointers(nor, addr)) < 0)
			err = -EINVAL;
	}
	if (!held)
		stnor_signal(&stnor_die_at(nor, start)->arbiter.changed);

	return err;
}

/* Whether a pointer keeps @claim from starting, or its erase from going on. */
bool stnor_blocked_by_pointer(const struct stnor_claim *claim)
{
	return (stnor_alters_array(claim) || claim->access == STNOR_EXCLUSIVE) &&
	       stnor_has_pointer(claim->nor, claim->start, claim->end);
}
