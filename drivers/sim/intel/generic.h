/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A generic chip of command set 0001h or 0003h.
 */
#ifndef STNOR_SIM_INTEL_GENERIC_H
#define STNOR_SIM_INTEL_GENERIC_H

#include "../generic/generic.h"
#include "intel.h"

enum intel_locks { LOCKS_NONE, LOCKS_LEGACY, LOCKS_INSTANT };

/**
 * struct intel_generic - the features given by the extended table and the IDs
 * @family: the parameters and hooks for the shared command interface
 * @locks: the kind of block lock
 * @lock_down: instant locks can be locked down
 * @configurable: there is a read configuration register
 * @nr_banks: the number of banks; 1 if an operation makes the whole chip busy
 * @otp_in_top_bank: only the top bank has the protection registers
 * @otp_size: the bytes that they take at the start of &sim_chip.nv. Any legacy locks follow.
 * @banks: the banks, as regions of equal size
 * @otp: the protection registers
 *
 * &sim_part.data points to this.
 */
struct intel_generic {
	struct intel_family family;
	enum intel_locks locks;
	bool lock_down;
	bool configurable;
	unsigned int nr_banks;
	bool otp_in_top_bank;
	u32 otp_size;
	struct sim_region banks[U8_MAX];
	struct intel_otp_field otp[U8_MAX];
};

int sim_intel_read_table(struct sim_generic *generic, struct intel_generic *intel);

#endif /* STNOR_SIM_INTEL_GENERIC_H */
