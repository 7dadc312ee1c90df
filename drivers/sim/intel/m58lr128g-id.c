// SPDX-License-Identifier: GPL-2.0
/*
 * M58LR128G: the signature and the query table. Each bank returns them at offsets from
 * its own base address.
 */
#include <linux/kernel.h>

#include "m58lr128g.h"

#define M58_QUERY_REGIONS	0x2d
#define M58_QUERY_BANKS		0x12e

/*
 * In .banks, each line of six bytes starts a region of identical banks. Each line of
 * eight bytes that follows describes the blocks of one size in such a bank.
 */
const struct m58_variant sim_m58_top = {
	.device = 0x88c4,
	.parameters = SZ_16M - M58_MAIN_SIZE,
	.regions = { 0x7e, 0x00, 0x00, 0x02, 0x03, 0x00, 0x80, 0x00 },
	.banks = {
		0x0f, 0x00, 0x11, 0x00, 0x00, 0x01,
		0x07, 0x00, 0x00, 0x02, 0x64, 0x00, 0x02, 0x03,
		0x01, 0x00, 0x11, 0x00, 0x00, 0x02,
		0x06, 0x00, 0x00, 0x02, 0x64, 0x00, 0x02, 0x03,
		0x03, 0x00, 0x80, 0x00, 0x64, 0x00, 0x02, 0x03,
	},
};

const struct m58_variant sim_m58_bottom = {
	.device = 0x88c5,
	.parameters = 0,
	.regions = { 0x03, 0x00, 0x80, 0x00, 0x7e, 0x00, 0x00, 0x02 },
	.banks = {
		0x01, 0x00, 0x11, 0x00, 0x00, 0x02,
		0x03, 0x00, 0x80, 0x00, 0x64, 0x00, 0x02, 0x03,
		0x06, 0x00, 0x00, 0x02, 0x64, 0x00, 0x02, 0x03,
		0x0f, 0x00, 0x11, 0x00, 0x00, 0x01,
		0x07, 0x00, 0x00, 0x02, 0x64, 0x00, 0x02, 0x03,
	},
};

/* The query data that both variants share (Tables 37 to 43). */
static const u8 m58_query[] = {
	[0x010] = 'Q', 'R', 'Y', 0x01, 0x00, 0x0a, 0x01, 0x00, 0x00, 0x00, 0x00,
	[0x01b] = 0x17, 0x20, 0x85, 0x95, 0x08, 0x09, 0x0a, 0x00, 0x01, 0x01, 0x02, 0x00,
	[0x027] = 0x18, 0x01, 0x00, 0x06, 0x00, 0x02,
	[0x10a] = 'P', 'R', 'I', '1', '3', 0xe6, 0x03, 0x00, 0x00, 0x01, 0x03, 0x00, 0x18, 0x90,
	[0x118] = 0x02, 0x80, 0x00, 0x03, 0x03,
	[0x11d] = 0x89, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x10, 0x00, 0x04,
	[0x127] = 0x04, 0x04, 0x01, 0x02, 0x03, 0x07,
	[0x12d] = 0x02,
};

static bool m58_is_otp(u32 word)
{
	return word - SIG_OTP < sizeof_field(struct m58_nv, otp) / 2;
}

/* Table 7. */
u16 sim_m58_read_signature(struct sim_chip *chip, u32 addr)
{
	const struct m58_variant *variant = chip->part->data;
	struct m58_state *m58 = chip->state;
	u32 word = addr % M58_BANK_SIZE / 2;
	struct m58_nv *nv = chip->nv;

	if (word == SIG_MANUFACTURER)
		return sim_id(chip, SIM_ID_MANUFACTURER, ST_MANUFACTURER);
	if (word == SIG_DEVICE)
		return sim_id(chip, SIM_ID_DEVICE, variant->device);
	if (word == SIG_CONFIG)
		return m58->config;
	if (m58_is_otp(word))
		return sim_nv_read(chip, nv->otp, 2 * (word - SIG_OTP));
	if (addr == m58->ctl.family->block(chip, addr).start + 2 * SIG_BLOCK_STATUS)
		return sim_m58_lock_status(chip, addr);

	return sim_undefined_read(chip, addr, "of a reserved signature address");
}

/* A reserved address in the query table reads as 0, and is not a violation. */
u16 sim_m58_read_query(struct sim_chip *chip, u32 addr)
{
	const struct m58_variant *variant = chip->part->data;
	u32 word = addr % M58_BANK_SIZE / 2;
	u16 value = 0;

	if (word <= SIG_DEVICE || m58_is_otp(word))
		return sim_cfi(chip, word, sim_m58_read_signature(chip, addr));

	if (word - M58_QUERY_REGIONS < sizeof(variant->regions))
		value = variant->regions[word - M58_QUERY_REGIONS];
	else if (word - M58_QUERY_BANKS < sizeof(variant->banks))
		value = variant->banks[word - M58_QUERY_BANKS];
	else if (word < ARRAY_SIZE(m58_query))
		value = m58_query[word];

	return sim_query(chip, word, value);
}
