// SPDX-License-Identifier: GPL-2.0
/*
 * Address decoding: the placement of the windows, and the mapping from a window to its
 * banks.
 */
#include <linux/export.h>
#include <linux/log2.h>

#include "board.h"

/* The value is arbitrary, since the windows are in the emulator's own address space. */
#define SIM_WINDOW_START	0x40000000

/* The minimum gap between windows, so that an access past one does not land in the next. */
#define SIM_WINDOW_GUARD	SZ_16M

/* M50LPW116 Table 3: A21 is the inverse of strap ID0, and A23 to A25 of ID1 to ID3. */
#define SIM_LPC_BOOT_ARRAY	0xffe00000
#define SIM_LPC_ID0_SHIFT	21
#define SIM_LPC_ID1_SHIFT	23

static u32 sim_lpc_address(unsigned int id)
{
	return SIM_LPC_BOOT_ARRAY ^ (id & 1) << SIM_LPC_ID0_SHIFT ^ (id >> 1) << SIM_LPC_ID1_SHIFT;
}

unsigned int sim_lpc_id(u32 address)
{
	return (~address >> SIM_LPC_ID0_SHIFT & 1) | (~address >> SIM_LPC_ID1_SHIFT & 7) << 1;
}

/*
 * The number of banks in the windows before window @index. Banks are divided evenly among
 * the windows, and the first windows each get one of the remainder.
 */
static unsigned int sim_banks_before(const struct stnor_sim *sim, unsigned int index)
{
	const struct stnor_sim_config *config = &sim->config;

	return index * (config->stacked / config->windows) +
	       min(index, config->stacked % config->windows);
}

/* A device tree may list more windows than the board has. The extra ones alias the first. */
static unsigned int sim_banks_in(const struct stnor_sim *sim, unsigned int index)
{
	index %= sim->config.windows;

	return sim_banks_before(sim, index + 1) - sim_banks_before(sim, index);
}

/* The size of the address range that window @index decodes, after which its banks repeat. */
static u32 sim_decoded_size(const struct stnor_sim *sim, unsigned int index)
{
	if (sim->config.a23 != SIM_A23_ADDRESS)
		return sim->size / 2;

	return roundup_pow_of_two(sim_banks_in(sim, index)) * sim->config.pitch;
}

/* The fast path serves the first window up to its first hole or gap between banks. */
static void sim_find_fast(struct stnor_sim *sim)
{
	const struct sim_window *first = &sim->windows[0];
	u32 bank_size = sim_bank_size(sim);
	u32 solid = sim->config.pitch == bank_size ? sim_banks_in(sim, 0) * bank_size : bank_size;

	sim->fast = *first;
	if (!sim_on_lpc(sim))
		sim->fast.size = min(first->size, solid);
}

void sim_place_window(struct stnor_sim *sim, unsigned int index, resource_size_t start, u32 size)
{
	const struct stnor_sim_config *config = &sim->config;
	struct sim_window *window = &sim->windows[index];

	window->start = start;
	window->size = size;
	if (sim_on_lpc(sim)) {
		window->mask = U32_MAX;
		window->base = start;
	} else if (config->a23 != SIM_A23_ADDRESS) {
		window->mask = sim->size / 2 - 1;
		window->base = index % 2 * (sim->size / 2);
	} else {
		window->mask = config->gaps == SIM_GAPS_ALIAS ?
			       sim_decoded_size(sim, index) - 1 : U32_MAX;
		window->base = sim_banks_before(sim, index % config->windows) << sim->bank_shift;
	}
	sim_find_fast(sim);
}

void sim_select_die(struct stnor_sim *sim, unsigned int die)
{
	sim->windows[0].base = die * (sim->size / 2);
	sim_find_fast(sim);
}

/* Returns false if the windows do not fit in a 32-bit address space. */
bool sim_place_windows(struct stnor_sim *sim)
{
	const struct stnor_sim_config *config = &sim->config;
	unsigned int i, count = config->a23 == SIM_A23_WINDOWS ? 2 : config->windows;
	u64 start = SIM_WINDOW_START;
	u32 size;

	if (sim_on_lpc(sim)) {
		size = config->claim.window_size ?: sim->size;
		sim->array_base = sim_lpc_address(config->lpc_id);
		sim_place_window(sim, 0, sim->array_base, size);
		if (config->registers != SIM_REGS_ABSENT)
			sim_place_window(sim, 1, sim->array_base & ~SIM_LPC_ARRAY, size);
		return true;
	}

	for (i = 0; i < count; i++) {
		size = config->claim.window_size ?: sim_decoded_size(sim, i);
		if (start + size > SZ_4G)
			return false;

		sim_place_window(sim, i, start, size);
		start = ALIGN(start + size + SIM_WINDOW_GUARD, SIM_WINDOW_GUARD);
	}

	return true;
}

/*
 * Converts @addr to a location. Returns false if it is in a hole. The result is valid for
 * the following addresses too, up to the end of the chunk.
 */
bool sim_locate(const struct stnor_sim *sim, const struct sim_window *window,
		resource_size_t addr, u32 *location)
{
	u32 offset = (u32)(addr - window->start) & window->mask;
	u32 bank = offset >> __ffs(sim->config.pitch);
	u32 bank_size = sim_bank_size(sim);

	if (sim_on_lpc(sim) || sim->config.a23 != SIM_A23_ADDRESS) {
		*location = window->base + offset;
		return true;
	}

	offset &= sim->config.pitch - 1;
	*location = window->base + bank * bank_size + (offset & (bank_size - 1));

	return bank < sim_banks_in(sim, window - sim->windows) &&
	       (offset < bank_size || sim->config.gaps == SIM_GAPS_ALIAS);
}

resource_size_t stnor_sim_window(struct stnor_sim *sim, unsigned int index)
{
	return index < SIM_WINDOWS ? sim->windows[index].start : 0;
}
EXPORT_SYMBOL_GPL(stnor_sim_window);

u32 stnor_sim_window_size(struct stnor_sim *sim, unsigned int index)
{
	return index < SIM_WINDOWS ? sim->windows[index].size : 0;
}
EXPORT_SYMBOL_GPL(stnor_sim_window_size);
