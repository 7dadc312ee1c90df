/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A model of a flash in plain arrays, against which random requests are checked.
 */
#ifndef STNOR_TEST_REFERENCE_MODEL_H
#define STNOR_TEST_REFERENCE_MODEL_H

#include "operations.h"

#define MODEL_AREAS	4
#define AREA_BLOCKS	3

/**
 * struct area - adjacent blocks that one thread at a time may change
 * @model: what it is part of
 * @edges: where each block starts, and the last one ends
 * @bytes: what they hold, from the first edge on
 * @locked: which are locked
 * @changes: odd while @bytes may differ from the chip
 * @random: what chooses the calls
 * @data: room for what is written
 * @found: room for what is read
 * @calls: how many have been made
 */
struct area {
	struct model *model;
	u32 edges[AREA_BLOCKS + 1];
	u8 *bytes;
	bool locked[AREA_BLOCKS];
	atomic_t changes;
	struct rnd_state random;
	u8 *data;
	u8 *found;
	unsigned int calls;
};

/**
 * struct model - the parts of a bank where the geometry is of interest
 * @b: the board
 * @areas: its start, more of the same bank, its middle, and its end
 * @can_lock: lock and unlock work
 * @otp: the user OTP area, which belongs to the first area
 * @otp_size: its size
 * @regions: its regions
 * @nr_regions: how many there are
 * @failed: a call has gone wrong, and no more are to be made
 */
struct model {
	struct board *b;
	struct area areas[MODEL_AREAS];
	bool can_lock;
	u8 *otp;
	u32 otp_size;
	struct otp_info regions[OTP_REGIONS];
	unsigned int nr_regions;
	bool failed;
};

struct model *model_new(struct board *b);

/* Return: whether to go on. May be called from any thread. */
bool model_random_call(struct area *area);

/* Compares everything with the chips, and reports the number of calls. */
void model_finish(struct model *m);

#endif /* STNOR_TEST_REFERENCE_MODEL_H */
