/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An emulated board behind a real device-tree node, to which physmap and our drivers can bind
 * in turn.
 */
#ifndef STNOR_TEST_DEVICE_TREE_H
#define STNOR_TEST_DEVICE_TREE_H

#include "fixture.h"

#define PHYSMAP		"physmap-flash"
#define STNOR_CFI	"stnor-cfi"

/* From node_bind(): the driver core would not offer the node to that driver. */
#define NODE_NO_MATCH	1

/**
 * struct node_text - what a node says, beside the board's windows, width and byte order
 * @compatible: by default "cfi-flash"
 * @mtd_name: linux,mtd-name
 * @label: label
 * @flag: the name of an empty property
 * @device_width: device-width, if not zero
 * @no_reg: leave out reg
 * @no_bank_width: leave out bank-width
 */
struct node_text {
	const char *compatible[2];
	const char *mtd_name;
	const char *label;
	const char *flag;
	u32 device_width;
	bool no_reg;
	bool no_bank_width;
};

struct node;

/* For a suite's suite_init and suite_exit. */
int node_suite_init(struct kunit_suite *suite);
void node_suite_exit(struct kunit_suite *suite);

/* One at a time, for a board that has been created. No driver is bound yet. */
struct node *node_new(struct board *b, const struct node_text *text);
const char *node_device_name(struct node *node);

/* Returns what the driver's probe does, and on success sets the board's MTD. */
int node_bind(struct node *node, const char *driver);
void node_unbind(struct node *node);

#endif /* STNOR_TEST_DEVICE_TREE_H */
