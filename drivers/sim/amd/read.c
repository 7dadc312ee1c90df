// SPDX-License-Identifier: GPL-2.0
/*
 * Read cycles on the AMD-style parts: status, IDs, query table, extended block and array.
 */
#include <linux/log2.h>
#include <linux/minmax.h>

#include "amd.h"

#define AMD_CFI_PERIOD		256U
#define AMD_CFI_INDICATOR	0x03
#define AMD_CFI_BOOT_FLAG	0x4f
#define AMD_CFI_UNIQUE		0x61
#define AMD_CFI_UNIQUE_WORDS	4

#define AMD_FACTORY_LOCKED	BIT(7)

/* The Auto Select word that describes the extended block. */
u16 sim_amd_indicator(const struct sim_chip *chip)
{
	return amd_variant(chip)->extended_indicator |
	       (chip->options & SIM_OPT_FACTORY_LOCKED ? AMD_FACTORY_LOCKED : 0);
}

static u16 amd_own_query(struct sim_chip *chip, unsigned int offset)
{
	const struct amd_variant *variant = amd_variant(chip);
	const struct amd_family *family = variant->family;

	/* cfi_cmdset_0002 reads an M29EW's extended block indicator in query mode. */
	if (family->generic)
		return family->extended_block && offset == AMD_CFI_INDICATOR ?
		       sim_amd_indicator(chip) : 0;
	if (offset == AMD_CFI_BOOT_FLAG)
		return variant->boot_flag;
	if (offset < family->cfi_size)
		return family->cfi[offset];
	if (offset >= AMD_CFI_UNIQUE && offset < AMD_CFI_UNIQUE + AMD_CFI_UNIQUE_WORDS)
		return chip->unique >> 16 * (offset - AMD_CFI_UNIQUE);
	return 0;
}

/*
 * The model assumes that the query table repeats every 256 words, or more if it is
 * longer, and that unlisted bytes read as 0. The kernel's probe reads some of those, so
 * they are not violations.
 */
static u16 amd_query_read(struct sim_chip *chip, u32 addr)
{
	unsigned int period = roundup_pow_of_two(max(chip->part->cfi_size, AMD_CFI_PERIOD));
	unsigned int offset = addr >> chip->part->x16 & (period - 1);
	u16 word = sim_query(chip, offset, amd_own_query(chip, offset));

	return (addr & chip->part->x16 ? word >> 8 : word) & sim_ones(chip);
}

static void amd_query_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_code(value) == AMD_RESET) {
		s->mode = s->mode_before_query;
		sim_amd_left_query(chip);
	} else {
		sim_amd_stray(chip, value);
	}
}

static const struct amd_mode amd_query_mode = { amd_query_read, amd_query_write };

void sim_amd_enter_query(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	if (amd_suspend_ignores(chip, SIM_OPT_NO_QUERY_IN_SUSPEND))
		return;

	s->mode_before_query = s->mode;
	s->mode = &amd_query_mode;
}

static u16 amd_data_read(struct sim_chip *chip, u32 addr);

static u16 amd_auto_select_read(struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;
	int word = s->family->auto_select(chip, addr >> chip->part->x16);

	if (!(s->id_bank & amd_bank(chip, addr)))
		return amd_data_read(chip, addr);
	if (word < 0)
		return sim_undefined_read(chip, addr, "in Auto Select, which has no code there");
	return word & sim_ones(chip);
}

static void amd_auto_select_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_code(value) == AMD_RESET) {
		s->mode = NULL;
		sim_amd_left_query(chip);
	} else if (sim_amd_is_query(chip, addr, value)) {
		sim_amd_enter_query(chip);
	} else {
		sim_amd_stray(chip, value);
	}
}

const struct amd_mode sim_amd_auto_select_mode = { amd_auto_select_read, amd_auto_select_write };

/*
 * The value of the status bits that the datasheet leaves undefined. They read as 1 by
 * default, to expose a driver that depends on them. They include DQ15 to DQ8, and also
 * DQ1 during an erase or on a chip without a write buffer.
 */
u16 sim_amd_undefined_bits(struct sim_chip *chip)
{
	if (unlikely(chip->options & SIM_OPT_RANDOM_OPEN_BITS))
		return sim_random(chip) & sim_ones(chip);
	return sim_ones(chip);
}

/*
 * Selects a row of Table 20. The bits in @ones are set, the remaining bits in @zeros are
 * clear, DQ6 toggles, and all other bits are undefined.
 */
void sim_amd_show_status(struct sim_chip *chip, enum amd_activity activity, u16 ones, u16 zeros)
{
	struct amd_state *s = chip->state;

	s->activity = activity;
	s->status = (ones | (~zeros & sim_amd_undefined_bits(chip))) & ~AMD_DQ6_TOGGLE;
	s->toggling = AMD_DQ6_TOGGLE;
	s->idle_banks = 0;
	s->lag = 0;
}

void sim_amd_show_failure(struct sim_chip *chip, enum amd_activity activity)
{
	struct amd_state *s = chip->state;

	s->activity = activity;
	s->status |= AMD_DQ5_ERROR;
	s->lag = 0;
	if (chip->options & SIM_OPT_STEADY_FAILURE)
		s->toggling = 0;
}

static bool amd_selected(const struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	return test_bit(sim_amd_block(chip, addr), s->erase.selected);
}

/* By default DQ2 never toggles in a protected block, even during a chip erase. */
static bool amd_dq2_toggles(const struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	if (s->activity == AMD_ERASE_TIMEOUT && !s->toggling)
		return false;
	if (chip->options & (SIM_OPT_DQ2_WHEN_PROTECTED | SIM_OPT_LONG_REFUSAL) &&
	    s->activity != AMD_ERASE_FAILED &&
	    test_bit(sim_amd_block(chip, addr), s->erase.refused))
		return true;
	return amd_selected(chip, addr);
}

static noinline u16 amd_erase_status(struct sim_chip *chip, u32 addr)
{
	struct amd_state *s = chip->state;

	if (s->activity == AMD_ERASE_ABORTING)
		return sim_undefined_read(chip, addr, "while Read/Reset aborts an erase");
	if (amd_dq2_toggles(chip, addr))
		s->toggles ^= AMD_DQ2_TOGGLE;
	return s->status | s->toggles;
}

static u16 amd_suspended_status(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	s->toggles ^= AMD_DQ2_TOGGLE;
	return (sim_amd_undefined_bits(chip) & ~(AMD_DQ6_TOGGLE | AMD_DQ5_ERROR | AMD_DQ2_TOGGLE)) |
	       AMD_DQ7_POLL | s->toggles;
}

static bool amd_in_extended(const struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	return s->extended && !sim_amd_block(chip, addr);
}

static bool amd_in_suspended_erase(const struct sim_chip *chip, u32 addr)
{
	return amd_suspended(chip, AMD_OP_ERASE) && amd_selected(chip, addr);
}

static bool amd_in_suspended_program(const struct sim_chip *chip, u32 addr, u32 len)
{
	const struct sim_request *request = &chip->ops[AMD_OP_PROGRAM].request;

	return amd_suspended(chip, AMD_OP_PROGRAM) &&
	       amd_in_extended(chip, addr) == !!request->cells &&
	       addr < request->offset + request->len && addr + len > request->offset;
}

static u16 amd_data_read(struct sim_chip *chip, u32 addr)
{
	/* Nothing toggles there, so a driver cannot tell. That is why this is no violation. */
	if (amd_suspended(chip, AMD_OP_PROGRAM) && sim_amd_in_paused_block(chip, addr, 1))
		return ~sim_array_read(chip, addr);
	if (amd_in_suspended_program(chip, addr, 1))
		return sim_undefined_read(chip, addr, "of cells whose program is suspended");
	if (amd_in_extended(chip, addr)) {
		if (addr >= AMD_EXTENDED_SIZE)
			return sim_undefined_read(chip, addr, "past the end of the extended block");
		return sim_nv_read(chip, amd_otp(chip)->extended, addr);
	}
	if (amd_in_suspended_erase(chip, addr))
		return amd_suspended_status(chip);
	return sim_array_read(chip, addr);
}

noinline u16 sim_amd_idle_read(struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	return s->mode ? s->mode->read(chip, addr) : amd_data_read(chip, addr);
}

/* A read that does not lag. The model assumes that it never aborts a command. */
u16 sim_amd_prompt_read(struct sim_chip *chip, u32 addr)
{
	struct amd_state *s = chip->state;

	if (s->activity == AMD_IDLE)
		return sim_amd_idle_read(chip, addr);
	if (amd_in_idle_bank(chip, addr))
		return sim_amd_idle_bank_read(chip, addr);

	s->toggles ^= s->toggling;
	if (s->activity >= AMD_ERASE_TIMEOUT)
		return amd_erase_status(chip, addr);
	return s->status | s->toggles;
}

u16 sim_amd_read(struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	if (unlikely(s->lag) && !amd_in_idle_bank(chip, addr))
		return sim_amd_lagging_read(chip, addr);
	return sim_amd_prompt_read(chip, addr);
}

/* The range may span several small blocks, so check each of them. */
static bool amd_overlaps_suspended_erase(const struct sim_chip *chip, u32 addr, u32 len)
{
	const struct amd_state *s = chip->state;
	unsigned int end;

	if (!amd_suspended(chip, AMD_OP_ERASE))
		return false;

	end = sim_amd_block(chip, addr + len - 1) + 1;
	return find_next_bit(s->erase.selected, end, sim_amd_block(chip, addr)) < end;
}

bool sim_amd_reads_array(struct sim_chip *chip, u32 addr, u32 len)
{
	const struct amd_state *s = chip->state;
	u32 last = addr + len - 1;

	if ((s->activity != AMD_IDLE || s->lag & AMD_LAG_AT_END) &&
	    !(amd_in_idle_bank(chip, addr) && amd_bank(chip, addr) == amd_bank(chip, last)))
		return false;

	return !s->mode && !amd_in_extended(chip, addr) &&
	       !amd_overlaps_suspended_erase(chip, addr, len) &&
	       !amd_in_suspended_program(chip, addr, len) &&
	       !sim_amd_in_paused_block(chip, addr, len);
}
