// SPDX-License-Identifier: GPL-2.0
/*
 * Building a board from its description: chips, byte lanes and windows.
 */
#include <linux/cpumask.h>
#include <linux/err.h>
#include <linux/export.h>
#include <linux/log2.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "board.h"

/* Any would do: the windows are in an address space of their own. */
#define SIM_WINDOW_START	0x40000000
#define SIM_WINDOW_STRIDE	0x10000000

/* ID0 is matched, inverted, with A21, and ID1 to ID3 with A23 to A25 (Table 3). */
#define SIM_LPC_BOOT_ARRAY	0xffe00000
#define SIM_LPC_ID0_SHIFT	21
#define SIM_LPC_ID1_SHIFT	23

#define SIM_DEFAULT_UNIQUE	0x0123456789abcdefULL

static u32 sim_lpc_address(unsigned int id)
{
	return SIM_LPC_BOOT_ARRAY ^ (id & 1) << SIM_LPC_ID0_SHIFT ^ (id >> 1) << SIM_LPC_ID1_SHIFT;
}

unsigned int sim_lpc_id(u32 address)
{
	return (~address >> SIM_LPC_ID0_SHIFT & 1) | (~address >> SIM_LPC_ID1_SHIFT & 7) << 1;
}

static const char *sim_config_fault(const struct stnor_sim_config *config,
				    const struct sim_part *part)
{
	unsigned int interleave = config->interleave ?: 1;

	if (!part)
		return "no such part";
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
	if (config->lpc_id >= SIM_LPC_IDS)
		return "the LPC ID must be 0 to 15";
	if (config->wires & ~(part->wires | SIM_BOARD_WIRES))
		return "the part lacks a pin that is to be wired";
	/* The kernel frees a software node twice if an MTD and its nvmem device share it. */
	if (config->of_node && config->properties && config->properties->name)
		return "the properties of a flash in the device tree belong in its node";

	return NULL;
}

void sim_place_window(struct stnor_sim *sim, unsigned int index, resource_size_t start, u32 size)
{
	struct sim_window *window = &sim->windows[index];

	window->start = start;
	window->size = size;
	if (sim_on_lpc(sim)) {
		window->mask = U32_MAX;
		window->base = start;
	} else if (sim->config.a23 == SIM_A23_ADDRESS) {
		window->mask = sim->size - 1;
	} else {
		window->mask = sim->size / 2 - 1;
		window->base = index * (sim->size / 2);
	}
}

static void sim_place_windows(struct stnor_sim *sim)
{
	const struct stnor_sim_config *config = &sim->config;
	u32 size = config->a23 == SIM_A23_ADDRESS ? sim->size : sim->size / 2;

	size = config->claim.window_size ?: size;
	if (sim_on_lpc(sim)) {
		sim->origin = sim_lpc_address(config->lpc_id);
		sim_place_window(sim, 0, sim->origin, size);
		if (config->registers != SIM_REGS_ABSENT)
			sim_place_window(sim, 1, sim->origin & ~SIM_LPC_ARRAY, size);
		return;
	}

	sim_place_window(sim, 0, SIM_WINDOW_START, size);
	if (config->a23 == SIM_A23_WINDOWS)
		sim_place_window(sim, 1, SIM_WINDOW_START + SIM_WINDOW_STRIDE, size);
}

static void sim_lay_lanes(struct stnor_sim *sim)
{
	const struct stnor_sim_config *config = &sim->config;
	bool big_cpu = IS_ENABLED(CONFIG_CPU_BIG_ENDIAN);

	sim->interleave = config->interleave ?: 1;
	sim->interleave_shift = ilog2(sim->interleave);
	sim->chip_shift = config->x8 ? 0 : 1;
	sim->chip_mask = config->x8 ? U8_MAX : U16_MAX;
	sim->bank_width = sim->interleave << sim->chip_shift;
	sim->size = sim->part->size * sim->interleave;
	if (sim->part->page_size)
		sim->page_mask = sim->part->page_size * sim->interleave - 1;

	sim->big_endian = config->endian == SIM_HOST_ENDIAN ? big_cpu :
			  config->endian == SIM_BIG_ENDIAN;
	sim->swapped = sim->bank_width > 1 && sim->big_endian != big_cpu;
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
	struct sim_chip *chip;
	int ret;

	sim->chips = kcalloc(sim->interleave, sizeof(*sim->chips), GFP_KERNEL);
	if (!sim->chips)
		return -ENOMEM;

	sim->chips_end = sim->chips + sim->interleave;
	for (chip = sim->chips; chip < sim->chips_end; chip++) {
		ret = sim_make_chip(sim, chip);
		if (ret)
			return ret;
	}

	return 0;
}

/* The kernel's note of suppressed lines would itself read as a violation. */
static void sim_init_limit(struct ratelimit_state *limit)
{
	ratelimit_default_init(limit);
	ratelimit_set_flags(limit, RATELIMIT_MSG_ON_RELEASE);
}

struct stnor_sim *sim_board_new(const struct stnor_sim_config *description, const char *name)
{
	const struct sim_part *part = sim_find_part(description->part);
	struct stnor_sim_config config = *description;
	struct stnor_sim *sim;
	const char *fault;

	if (part && !part->x16)
		config.x8 = true;

	fault = sim_config_fault(&config, part);
	if (fault) {
		pr_err("stnor-sim %s: %s\n", name, fault);
		return ERR_PTR(-EINVAL);
	}

	sim = kzalloc(sizeof(*sim), GFP_KERNEL);
	if (!sim)
		return ERR_PTR(-ENOMEM);

	strscpy(sim->name, name, sizeof(sim->name));
	sim->lock = (arch_spinlock_t)__ARCH_SPIN_LOCK_UNLOCKED;
	sim->one_cpu = num_possible_cpus() == 1;
	sim->part = part;
	sim->config = config;
	sim->config.part = part->name;
	sim->manual_clock = config.manual_clock;
	sim->next_event = SIM_NEVER;
	sim->power_cut_due = SIM_NEVER;
	sim->pins[SIM_PIN_RP] = 1;
	sim->pins[SIM_PIN_WP] = 1;
	sim->pins[SIM_PIN_TBL] = 1;
	sim->pins[SIM_PIN_VPP] = !(config.wires & SIM_WIRE_VPP);
	sim_init_limit(&sim->violation_limit);
	sim_init_limit(&sim->tolerated_limit);
	sim_rails_init(sim);
	sim_lay_lanes(sim);
	sim_place_windows(sim);
	stnor_sim_seed(sim, config.seed);

	if (sim_array_init(sim) || sim_make_chips(sim)) {
		sim_board_free(sim);
		return ERR_PTR(-ENOMEM);
	}

	sim_bus_init(sim);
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
	kfree(sim->chips);
	sim_array_free(sim);
	kfree(sim);
}

resource_size_t stnor_sim_window(struct stnor_sim *sim, unsigned int index)
{
	return index < SIM_WINDOWS ? sim->windows[index].start : 0;
}
EXPORT_SYMBOL_GPL(stnor_sim_window);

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
