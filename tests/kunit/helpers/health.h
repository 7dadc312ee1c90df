/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reads and checks the sysfs directory stnor/health.
 */
#ifndef STNOR_TEST_HEALTH_H
#define STNOR_TEST_HEALTH_H

#include "fixture.h"

/* One line of the file "blocks". */
struct health_row {
	u32 offset;
	u32 size;
	char state[8];
	u32 erases;
	u32 erase_us;
	u32 retries;
	u32 failures;
	char mtd[10];
};

u32 health_number(struct board *b, const char *name);
size_t health_line_size(struct board *b);
const struct health_row *health_row(struct board *b, u32 offset);

/* The flash is good; or it and the block at @offset are in @state, and that block is the worst. */
void health_expect_good(struct board *b, const char *when);
void health_expect(struct board *b, const char *state, u32 offset);

#define EXPECT_HEALTH(b, name, n)	BOARD_EXPECT(b, health_number, n, name)

/* One board of each family, and generic chips of both styles with and without a known WP block. */
MIXED_SET(health_boards, fast_families_wanted(p),
	  p->fast && p->plain && (p->typical || !strcmp(p->part->name, "m29w160eb") ||
				  !strcmp(p->part->name, "28f128p30b")));
MIXED_SET(health_otp_boards, fast_families_wanted(p) && param_is(p, OTP_PARTS),
	  health_boards_wanted(p) && param_is(p, OTP_PARTS));

#endif /* STNOR_TEST_HEALTH_H */
