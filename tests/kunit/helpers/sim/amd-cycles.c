// SPDX-License-Identifier: GPL-2.0
/*
 * Boards and command sequences for the suites of the AMD-style models.
 */
#include <linux/string.h>

#include "amd-cycles.h"

static const struct amd_layout {
	const char *part;
	bool x8;
	bool m29w128g;
	bool top;
} amd_layouts[] = {
	{ .part = "m29w128gh", .m29w128g = true, .top = true },
	{ .part = "m29w128gl", .m29w128g = true },
	{ .part = "m29w128gh", .m29w128g = true, .top = true, .x8 = true },
	{ .part = "m29w128gl", .m29w128g = true, .x8 = true },
	{ .part = "m29w320dt", .top = true },
	{ .part = "m29w320db" },
	{ .part = "m29w320dt", .top = true, .x8 = true },
	{ .part = "m29w320db", .x8 = true },
};

static const void *amd_next_layout(const struct amd_layout *prev, char *desc,
				   unsigned int first, unsigned int count)
{
	const struct amd_layout *next = prev ? prev + 1 : &amd_layouts[first];

	if (next == amd_layouts + first + count)
		return NULL;
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s x%d", next->part, next->x8 ? 8 : 16);
	return next;
}

const void *BOARD_GENERATOR(amd_all_gen_params)
{
	return amd_next_layout(prev, desc, 0, ARRAY_SIZE(amd_layouts));
}

const void *BOARD_GENERATOR(m29w128g_gen_params)
{
	return amd_next_layout(prev, desc, 0, 4);
}

const void *BOARD_GENERATOR(m29w128g_x16_gen_params)
{
	return amd_next_layout(prev, desc, 0, 2);
}

const void *BOARD_GENERATOR(m29w320d_gen_params)
{
	return amd_next_layout(prev, desc, 4, 4);
}

struct amd_rig *amd_rig_with(struct kunit *test, struct stnor_sim_config *config)
{
	struct amd_rig *r = kunit_kzalloc(test, sizeof(*r), GFP_KERNEL);
	const struct amd_layout *layout = test->param_value;

	KUNIT_ASSERT_NOT_NULL(test, r);
	config->part = layout->part;
	config->x8 = layout->x8;
	config->timing = SIM_TIMING_TYPICAL;
	config->manual_clock = true;

	r->test = test;
	r->sim = sim_test_board(test, config);
	r->m29w128g = layout->m29w128g;
	r->top = layout->top;
	r->x8 = layout->x8;
	r->width = r->x8 ? 1 : 2;
	r->ones = r->x8 ? 0xff : 0xffff;
	r->block_size = r->m29w128g ? SZ_128K : SZ_64K;
	r->word_ns = US(r->m29w128g ? 16 : 10);
	r->erase_ns = MS(r->m29w128g ? 500 : 800);
	r->suspend_ns = US(r->m29w128g ? 25 : 15);
	return r;
}

struct amd_rig *amd_rig(struct kunit *test, u64 options)
{
	struct stnor_sim_config config = { .options = options };

	return amd_rig_with(test, &config);
}

void rig_unlock(struct amd_rig *r)
{
	rig_write(r, r->x8 ? 0xaaa : 0x555 * 2, 0xaa);
	rig_write(r, r->x8 ? 0x555 : 0x2aa * 2, 0x55);
}

void rig_command(struct amd_rig *r, u8 code)
{
	rig_unlock(r);
	rig_write(r, 0xaaa, code);
}

/* A command of two cycles, the first of them at any address. */
void rig_pair(struct amd_rig *r, u8 code, u32 offset, u32 value)
{
	rig_write(r, BLOCK_C + 0x124, code);
	rig_write(r, offset, value);
}

/* Leave unlock bypass or a protection command set. */
void rig_exit(struct amd_rig *r)
{
	rig_pair(r, 0x90, BLOCK_C, 0x00);
}

void rig_start_program(struct amd_rig *r, u32 offset, u32 value)
{
	rig_command(r, 0xa0);
	rig_write(r, offset, value);
}

void rig_program(struct amd_rig *r, u32 offset, u32 value)
{
	rig_start_program(r, offset, value);
	rig_skip(r, r->word_ns);
}

void rig_start_erase(struct amd_rig *r, u32 offset)
{
	rig_command(r, 0x80);
	rig_unlock(r);
	rig_write(r, offset, 0x30);
}

void rig_start_chip_erase(struct amd_rig *r)
{
	rig_command(r, 0x80);
	rig_command(r, 0x10);
}

/* Erase a block of zeros for 1 ms, and suspend it. */
void rig_suspended_erase(struct amd_rig *r, u32 offset)
{
	stnor_sim_fill(r->sim, offset, 0, r->block_size);
	rig_start_erase(r, offset);
	rig_skip(r, US(50) + MS(1) - r->suspend_ns);
	rig_write(r, 0, 0xb0);
	rig_skip(r, r->suspend_ns);
}

/* Set a block's non-volatile protection, in the family's own way. */
void rig_protect(struct amd_rig *r, u32 offset)
{
	if (r->m29w128g) {
		rig_command(r, 0xc0);
		rig_pair(r, 0xa0, offset, 0x00);
		rig_skip(r, r->word_ns);
		rig_exit(r);
		return;
	}

	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 1);
	rig_write(r, offset + 0x02 * 2, 0x60);
	rig_write(r, offset + 0x02 * 2, 0x60);
	rig_skip(r, US(100));
	rig_write(r, offset + 0x02 * 2, 0x40);
	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 0);
	rig_write(r, 0, 0xf0);
}

u32 rig_lock_status(struct amd_rig *r, u32 offset)
{
	u32 status;

	rig_command(r, 0x90);
	status = rig_read(r, offset + 0x02 * 2);
	rig_write(r, 0, 0xf0);
	return status;
}

/* The last or first 16 KiB, which WP protects on either family. */
u32 rig_wp_offset(struct amd_rig *r)
{
	return r->top ? stnor_sim_size(r->sim) - SZ_16K : 0;
}

/* Whether a program takes effect, with or without unlock bypass. */
bool rig_writable(struct amd_rig *r, u32 offset)
{
	stnor_sim_fill(r->sim, offset, 0xff, r->width);
	rig_program(r, offset, 0);
	return !rig_read(r, offset);
}

bool rig_holds(struct amd_rig *r, u32 offset, u32 len, u8 value)
{
	u8 *cells = kunit_kmalloc(r->test, len, GFP_KERNEL);
	bool holds;

	KUNIT_ASSERT_NOT_NULL(r->test, cells);
	stnor_sim_peek(r->sim, offset, cells, len);
	holds = !memchr_inv(cells, value, len);
	kunit_kfree(r->test, cells);
	return holds;
}

bool rig_status_is(struct amd_rig *r, u32 offset, const char *row)
{
	static const u8 bits[] = { 7, 6, 5, 3, 2, 1 };
	u32 first = rig_read(r, offset);
	u32 toggled = first ^ rig_read(r, offset);
	char seen[ARRAY_SIZE(bits) + 2] = {};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bits); i++)
		seen[i] = toggled & BIT(bits[i]) ? 'T' : '0' + (first >> bits[i] & 1);
	seen[i] = '0' + stnor_sim_ready(r->sim);

	for (i = 0; seen[i]; i++) {
		if (row[i] == '-' || row[i] == seen[i] || (row[i] == 'N' && seen[i] != 'T'))
			continue;
		kunit_err(r->test, "status at %#x is %s\n", offset, seen);
		return false;
	}
	return true;
}

/* Ready/Busy rises @ns from now, give or take the 0.9 us of a few bus cycles. */
bool rig_busy_for(struct amd_rig *r, u64 ns)
{
	const u64 slack = 900;
	bool early;

	rig_skip(r, ns - slack);
	early = stnor_sim_ready(r->sim);
	rig_skip(r, 2 * slack);
	return !early && stnor_sim_ready(r->sim);
}
