// SPDX-License-Identifier: GPL-2.0
/*
 * The M50LPW116's Address/Address Multiplexed (A/A Mux) interface. This turns edges on
 * its pins into bus cycles, and checks the minimum times of the datasheet's Tables 24 to
 * 26, given here in nanoseconds.
 */
#include <linux/bitfield.h>

#include "devices.h"

#define SIM_MUX_RC		BIT(SIM_LINE_RC)
#define SIM_MUX_G		BIT(SIM_LINE_G)
#define SIM_MUX_W		BIT(SIM_LINE_W)
#define SIM_MUX_ADDRESS		GENMASK(SIM_LINE_DQ0 - 1, SIM_LINE_A0)

#define SIM_MUX_ADDRESS_SETUP	50	/* tAVCL, tAVCH */
#define SIM_MUX_ADDRESS_HOLD	50	/* tCLAX, tCHAX */
#define SIM_MUX_RC_TO_DATA	150	/* tCHQV */
#define SIM_MUX_G_TO_DATA	50	/* tGLQV */
#define SIM_MUX_G_TO_FLOAT	50	/* tGHQZ */
#define SIM_MUX_W_PULSE		100	/* tWLWH, tWHWL */
#define SIM_MUX_DATA_SETUP	50	/* tDVWH */
#define SIM_MUX_DATA_HOLD	5	/* tWHDX */
#define SIM_MUX_RC_TO_W		50	/* tCHWH */
#define SIM_MUX_W_TO_G		30	/* tWHGL */
#define SIM_MUX_RESET_RECOVERY	50000	/* tPHWL, tPHGL */

void sim_aamux_init(struct sim_aamux *mux)
{
	mux->levels = SIM_MUX_RC | SIM_MUX_G | SIM_MUX_W;
}

/* Reports a violation if under @least ns have passed. @since is 0 if the pin never changed. */
static void sim_aamux_check(struct stnor_sim *sim, u64 since, u32 least, const char *what)
{
	if (since && sim->now < since + least && !sim_is_instant(sim) && sim_is_running(sim))
		sim_board_violation(sim, "%s: %llu ns, not the least %u ns", what,
				    sim->now - since, least);
}

static void sim_aamux_read(struct stnor_sim *sim, struct sim_aamux *mux)
{
	mux->data = sim_read_cycle(sim, mux->address);
}

static void sim_aamux_rc_edge(struct stnor_sim *sim, struct sim_aamux *mux)
{
	u32 lines = FIELD_GET(SIM_MUX_ADDRESS, mux->levels);

	sim_aamux_check(sim, mux->address_at, SIM_MUX_ADDRESS_SETUP, "address set-up before RC");
	mux->rc_at = sim->now;
	if (!(mux->levels & SIM_MUX_RC)) {
		mux->row = lines;
		return;
	}

	/* The column has one bit less than the row. */
	mux->address = (lines << SIM_AAMUX_ADDRESS_LINES | mux->row) & (sim->size - 1);
	if (!(mux->levels & SIM_MUX_G))
		sim_aamux_read(sim, mux);
}

static void sim_aamux_g_edge(struct stnor_sim *sim, struct sim_aamux *mux)
{
	mux->g_at = sim->now;
	if (mux->levels & SIM_MUX_G)
		return;

	sim_aamux_check(sim, mux->w_at, SIM_MUX_W_TO_G, "W high to G low");
	sim_aamux_check(sim, sim->reset_rose, SIM_MUX_RESET_RECOVERY, "RP high to G low");
	sim_aamux_read(sim, mux);
}

static void sim_aamux_w_edge(struct stnor_sim *sim, struct sim_aamux *mux)
{
	sim_aamux_check(sim, mux->w_at, SIM_MUX_W_PULSE, "W pulse");
	mux->w_at = sim->now;
	if (!(mux->levels & SIM_MUX_W)) {
		sim_aamux_check(sim, sim->reset_rose, SIM_MUX_RESET_RECOVERY, "RP high to W low");
		return;
	}

	if (!(mux->levels & SIM_MUX_RC))
		sim_board_violation(sim, "write with no column address latched");
	if (~mux->outputs & SIM_MUX_DATA)
		sim_board_violation(sim, "write while the data lines float");
	sim_aamux_check(sim, mux->rc_at, SIM_MUX_RC_TO_W, "RC high to W high");
	sim_aamux_check(sim, mux->data_at, SIM_MUX_DATA_SETUP, "data set-up before W high");

	sim_write_cycle(sim, mux->address, FIELD_GET(SIM_MUX_DATA, mux->levels | ~mux->outputs));
}

/* Called when the driver has changed the level or the direction of some lines. */
void sim_aamux_drive(struct stnor_sim *sim, struct sim_aamux *mux, unsigned long levels,
		     unsigned long outputs)
{
	unsigned long moved = levels ^ mux->levels;
	unsigned long taken = outputs & ~mux->outputs & SIM_MUX_DATA;
	unsigned long data_moved = ((moved & outputs) | (outputs ^ mux->outputs)) & SIM_MUX_DATA;

	mux->levels = levels;
	mux->outputs = outputs;

	if (moved & SIM_MUX_ADDRESS) {
		sim_aamux_check(sim, mux->rc_at, SIM_MUX_ADDRESS_HOLD, "address hold after RC");
		mux->address_at = sim->now;
	}
	if (data_moved) {
		if (levels & SIM_MUX_W)
			sim_aamux_check(sim, mux->w_at, SIM_MUX_DATA_HOLD, "data hold after W");
		if (taken && levels & SIM_MUX_G)
			sim_aamux_check(sim, mux->g_at, SIM_MUX_G_TO_FLOAT, "G high to data out");
		mux->data_at = sim->now;
	}

	if (!(levels & SIM_MUX_G)) {
		if ((taken || moved & SIM_MUX_G) && outputs & SIM_MUX_DATA)
			sim_board_violation(sim, "host and chip both drive the data lines");
		if (moved & (SIM_MUX_G | SIM_MUX_W) && !(levels & SIM_MUX_W))
			sim_board_violation(sim, "G and W are both low");
	}

	if (moved & SIM_MUX_RC)
		sim_aamux_rc_edge(sim, mux);
	if (moved & SIM_MUX_G)
		sim_aamux_g_edge(sim, mux);
	if (moved & SIM_MUX_W)
		sim_aamux_w_edge(sim, mux);
}

/* Called when the driver reads data lines that are inputs. Undriven lines are pulled up. */
u8 sim_aamux_sample(struct stnor_sim *sim, struct sim_aamux *mux)
{
	if (mux->levels & SIM_MUX_G)
		return 0xff;

	if (!(mux->levels & SIM_MUX_RC))
		sim_board_violation(sim, "read with no column address latched");
	sim_aamux_check(sim, mux->rc_at, SIM_MUX_RC_TO_DATA, "RC high to data sampled");
	sim_aamux_check(sim, mux->g_at, SIM_MUX_G_TO_DATA, "G low to data sampled");

	return mux->data;
}
