// SPDX-License-Identifier: GPL-2.0
/*
 * Validates a board's description, and builds the board and its chips from it.
 */
#include <linux/cpumask.h>
#include <linux/err.h>
#include <linux/export.h>
#include <linux/log2.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/stringify.h>

#include "board.h"

#define SIM_MAX_SIZE		SZ_2G
#define SIM_DEFAULT_HOLD	SIM_MS(50)
#define SIM_DEFAULT_UNIQUE	0x0123456789abcdefULL

static const char *sim_stack_error(const struct stnor_sim_config *config,
				   const struct sim_part *part)
{
	u64 bank_size = (u64)part->size * config->interleave;

	if (config->stacked > SIM_MAX_STACKED)
		return "at most " __stringify(SIM_MAX_STACKED) " banks can be stacked";
	if (config->windows > config->stacked)
		return "each window needs a bank";
	if (config->odd.bank >= config->stacked)
		return "the odd bank is not one of those stacked";
	if (config->pitch && (!is_power_of_2(config->pitch) || config->pitch < bank_size))
		return "the pitch must be a power of two, and no less than a bank";
	if (bank_size < SIM_CHUNK ||
	    max_t(u64, bank_size, config->pitch) * config->stacked > SIM_MAX_SIZE)
		return "the banks must span 4 KiB to 2 GiB";
	if ((config->stacked > 1 || config->pitch > bank_size || config->gaps) &&
	    (part->lpc || config->a23 != SIM_A23_ADDRESS))
		return "stacked banks and gaps need a plain address bus";
	if (config->pointers && bank_size * config->stacked > SIM_SMALL_ARRAY)
		return "a board with pointers must have at most 64 MiB";

	return NULL;
}

static const char *sim_config_error(const struct stnor_sim_config *config,
				    const struct sim_part *part)
{
	unsigned int interleave = config->interleave;

	if (!part)
		return "no such part";
	if (config->cfi && !sim_is_cfi_part(part->name))
		return "only the part \"" SIM_PART_CFI "\" takes a table";
	if (config->x8 && !part->x8)
		return "the part has no x8 mode";
	if (!is_power_of_2(interleave) || interleave > (config->x8 ? 4 : 2))
		return "the bus must be 8, 16 or 32 bits wide";
	if (part->lpc && interleave > 1)
		return "an LPC part cannot be interleaved";
	if (config->a23 != SIM_A23_ADDRESS && !part->two_dies)
		return "the part has only one die";
	if (!part->lpc && (config->lpc_id || config->aa_mux || config->registers))
		return "the part has no LPC or A/A Mux interface";
	if (config->aa_mux && config->compatible != SIM_COMPATIBLE_PART)
		return "a chip on GPIO lines is no cfi-flash";
	if (config->lpc_id >= SIM_LPC_IDS)
		return "the LPC ID must be 0 to 15";
	if (config->wires & ~(part->wires | SIM_BOARD_WIRES))
		return "the part lacks a pin that is to be wired";
	/* The kernel frees a software node twice if an MTD and its nvmem device share it. */
	if (config->of_node && config->properties && config->properties->name)
		return "the properties of a flash in the device tree belong in its node";

	return sim_stack_error(config, part);
}

static void sim_fill_defaults(struct stnor_sim_config *config, const struct sim_part *part)
{
	config->interleave = config->interleave ?: 1;
	config->stacked = config->stacked ?: 1;
	config->windows = config->windows ?: 1;
	if (part && !part->x16)
		config->x8 = true;
}

static void sim_init_lanes(struct stnor_sim *sim)
{
	const struct stnor_sim_config *config = &sim->config;
	bool big_cpu = IS_ENABLED(CONFIG_CPU_BIG_ENDIAN);

	sim->interleave = config->interleave;
	sim->interleave_shift = ilog2(sim->interleave);
	sim->chip_shift = config->x8 ? 0 : 1;
	sim->chip_mask = config->x8 ? U8_MAX : U16_MAX;
	sim->bank_width = sim->interleave << sim->chip_shift;
	sim->bank_shift = ilog2(sim->part->size) + sim->interleave_shift;
	sim->size = config->stacked << sim->bank_shift;
	sim->multi_chip = sim->size > sim->part->size;
	if (sim->part->page_size)
		sim->page_mask = sim->part->page_size * sim->interleave - 1;

	sim->big_endian = config->endian == SIM_HOST_ENDIAN ? big_cpu :
			  config->endian == SIM_BIG_ENDIAN;
	sim->swapped = sim->bank_width > 1 && sim->big_endian != big_cpu;
}

/*
 * The array offset of a chip's first cell. Chips are numbered bank by bank, and within a
 * bank from DQ0 up.
 */
static u32 sim_chip_offset(const struct stnor_sim *sim, unsigned int index)
{
	unsigned int lane = index % sim->interleave;

	if (sim->big_endian)
		lane = sim->interleave - 1 - lane;

	return index / sim->interleave * sim_bank_size(sim) + (lane << sim->chip_shift);
}

static int sim_make_chip(struct stnor_sim *sim, struct sim_chip *chip)
{
	const struct stnor_sim_config *config = &sim->config;
	const struct sim_part *part = sim->part;

	chip->sim = sim;
	chip->index = chip - sim->chips;
	chip->part = part;
	chip->x8 = config->x8;
	chip->aa_mux = config->aa_mux;
	chip->lpc_id = config->lpc_id;
	chip->options = config->options;
	chip->unique = config->unique ?: SIM_DEFAULT_UNIQUE ^ ((u64)config->seed << 16);
	chip->unique += chip->index;
	chip->pins = sim->pins;
	sim->chip_offsets[chip->index] = sim_chip_offset(sim, chip->index);

	chip->state = kzalloc(part->state_size, GFP_KERNEL);
	chip->nv = kmalloc(part->nv_size, GFP_KERNEL);
	if (!chip->state || !chip->nv)
		return -ENOMEM;

	memset(chip->nv, 0xff, part->nv_size);
	if (part->manufacture)
		part->manufacture(chip);

	return 0;
}

static int sim_make_chips(struct stnor_sim *sim)
{
	unsigned int count = sim->interleave * sim->config.stacked;
	struct sim_chip *chip;
	int ret;

	sim->chips = kvcalloc(count, sizeof(*sim->chips), GFP_KERNEL);
	if (!sim->chips)
		return -ENOMEM;

	sim->chips_end = sim->chips + count;
	for (chip = sim->chips; chip < sim->chips_end; chip++) {
		ret = sim_make_chip(sim, chip);
		if (ret)
			return ret;
	}

	return 0;
}

/* Log no "callbacks suppressed" lines. The board's count includes unlogged violations. */
static void sim_init_limit(struct ratelimit_state *limit)
{
	ratelimit_default_init(limit);
	ratelimit_set_flags(limit, RATELIMIT_MSG_ON_RELEASE);
}

struct stnor_sim *sim_board_new(const struct stnor_sim_config *description, const char *name)
{
	const struct sim_part *part = sim_is_cfi_part(description->part) ?
				      sim_part_from_cfi(description) :
				      sim_find_part(description->part);
	struct stnor_sim_config config = *description;
	struct stnor_sim *sim;
	const char *error;

	if (IS_ERR(part))
		return ERR_CAST(part);

	sim_fill_defaults(&config, part);
	error = sim_config_error(&config, part);
	if (error) {
		pr_err("stnor-sim %s: %s\n", name, error);
		sim_part_free(part);
		return ERR_PTR(-EINVAL);
	}

	sim = kzalloc(sizeof(*sim), GFP_KERNEL);
	if (!sim) {
		sim_part_free(part);
		return ERR_PTR(-ENOMEM);
	}

	strscpy(sim->name, name, sizeof(sim->name));
	sim->lock = (arch_spinlock_t)__ARCH_SPIN_LOCK_UNLOCKED;
	sim->one_cpu = num_possible_cpus() == 1;
	sim->part = part;
	sim->config = config;
	sim->config.part = part->name;
	sim->manual_clock = config.manual_clock;
	sim->next_event = SIM_NEVER;
	sim->power_cut_due = SIM_NEVER;
	sim->hold_ns = SIM_DEFAULT_HOLD;
	sim->pins[SIM_PIN_RP] = 1;
	sim->pins[SIM_PIN_WP] = 1;
	sim->pins[SIM_PIN_TBL] = 1;
	sim->pins[SIM_PIN_VPP] = !(config.wires & SIM_WIRE_VPP);
	sim_init_limit(&sim->violation_limit);
	sim_init_limit(&sim->tolerated_limit);
	sim_rails_init(sim);
	sim_init_lanes(sim);
	sim->config.pitch = config.pitch ?: sim_bank_size(sim);
	stnor_sim_seed(sim, config.seed);

	if (!sim_place_windows(sim)) {
		pr_err("stnor-sim %s: the windows must span at most 3 GiB\n", name);
		sim_board_free(sim);
		return ERR_PTR(-EINVAL);
	}

	if (sim_array_init(sim) || sim_make_chips(sim) || sim_wear_init(sim)) {
		sim_board_free(sim);
		return ERR_PTR(-ENOMEM);
	}

	sim_bus_init(sim);
	if (sim_view_init(sim)) {
		sim_board_free(sim);
		return ERR_PTR(-ENOMEM);
	}

	if (config.wires & SIM_WIRE_GATED_BUS)
		sim_gate_bus(sim);
	stnor_sim_set_timing(sim, config.timing);
	stnor_sim_set_power(sim, true);

	return sim;
}

void sim_board_free(struct stnor_sim *sim)
{
	struct sim_chip *chip;

	for (chip = sim->chips; chip < sim->chips_end; chip++) {
		kfree(chip->state);
		kfree(chip->nv);
	}
	kvfree(sim->chips);
	sim_wear_free(sim);
	sim_view_free(sim);
	sim_array_free(sim);
	sim_part_free(sim->part);
	kfree(sim);
}

u32 stnor_sim_size(struct stnor_sim *sim)
{
	return sim->size;
}
EXPORT_SYMBOL_GPL(stnor_sim_size);

unsigned int stnor_sim_bank_width(struct stnor_sim *sim)
{
	return sim->bank_width;
}
EXPORT_SYMBOL_GPL(stnor_sim_bank_width);
