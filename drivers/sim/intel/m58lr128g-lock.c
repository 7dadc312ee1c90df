// SPDX-License-Identifier: GPL-2.0
/*
 * M58LR128G: the commands that begin with 60h. They set a block's locks or the
 * configuration register at once, and need neither the controller nor VPP.
 */
#include <linux/bitfield.h>

#include "m58lr128g.h"

/* Table 11. */
#define M58_CR_RESERVED		(BIT(14) | GENMASK(5, 4))
#define M58_CR_LATENCY		GENMASK(13, 11)
#define M58_CR_HOLD_TWO		BIT(9)
#define M58_CR_WAIT_EARLY	BIT(8)
#define M58_CR_SEQUENTIAL	BIT(7)
#define M58_CR_LENGTH		GENMASK(2, 0)

#define M58_LATENCY_MIN		2
#define M58_LENGTH_4		1
#define M58_LENGTH_16		3
#define M58_LENGTH_CONTINUOUS	7

static u8 *m58_lock_bits(struct sim_chip *chip, u32 addr)
{
	struct m58_state *m58 = chip->state;

	return &m58->locks[m58->ctl.family->block(chip, addr).start / M58_PARAMETER_SIZE];
}

u8 sim_m58_lock_status(struct sim_chip *chip, u32 addr)
{
	return sim_intel_lock_status(chip, *m58_lock_bits(chip, addr));
}

static bool m58_config_valid(u16 config)
{
	unsigned int latency = FIELD_GET(M58_CR_LATENCY, config);
	unsigned int length = FIELD_GET(M58_CR_LENGTH, config);

	if (config & M58_CR_RESERVED || !(config & M58_CR_SEQUENTIAL) || latency < M58_LATENCY_MIN)
		return false;
	if (latency == M58_LATENCY_MIN && config & M58_CR_HOLD_TWO && config & M58_CR_WAIT_EARLY)
		return false;
	return (length >= M58_LENGTH_4 && length <= M58_LENGTH_16) ||
	       length == M58_LENGTH_CONTINUOUS;
}

/* Both cycles carry the value on A0 to A15. */
static void m58_configure(struct intel_ctl *ctl, u32 addr)
{
	struct m58_state *m58 = ctl->chip->state;
	u16 first = ctl->setup / 2;

	m58->config = addr / 2;
	intel_set_mode(ctl, addr, MODE_ARRAY);

	if (m58->config != first)
		sim_violation(ctl->chip, "configuration %04Xh in one cycle, %04Xh in the next",
			      first, m58->config);
	else if (!m58_config_valid(m58->config))
		sim_violation(ctl->chip, "reserved configuration %04Xh", m58->config);
}

void sim_m58_lock_confirm(struct intel_ctl *ctl, u32 addr, u16 value)
{
	sim_intel_lock_cycle(ctl, addr, value);

	if ((u8)value == CMD_CONFIG_CONFIRM)
		m58_configure(ctl, addr);
	else if (!sim_intel_instant_lock(ctl->chip, m58_lock_bits(ctl->chip, addr), value))
		intel_fail(ctl, SR_SEQUENCE_ERROR);
}
