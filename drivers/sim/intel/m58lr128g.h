/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Shared by the files of the M58LR128G model.
 */
#ifndef STNOR_SIM_M58LR128G_H
#define STNOR_SIM_M58LR128G_H

#include <linux/sizes.h>

#include "intel.h"

#define M58_BANK_SHIFT		20
#define M58_BANK_SIZE		BIT(M58_BANK_SHIFT)
#define M58_MAIN_SIZE		SZ_128K
#define M58_PARAMETER_SIZE	SZ_32K
#define M58_BUFFER_WORDS	32
#define M58_BUFFER_SIZE		(2 * M58_BUFFER_WORDS)

/* The configuration register after a reset, from the field defaults in Table 11. */
#define M58_CR_DEFAULT		0xbfcf
#define M58_CR_ASYNCHRONOUS	BIT(15)

/**
 * struct m58_variant - the differences between the top and bottom variants
 * @device: the device code
 * @parameters: address of the first of the four parameter blocks
 * @regions: query data from 2Dh on (Table 39)
 * @banks: query data from 12Eh on (Tables 44 and 45)
 */
struct m58_variant {
	u16 device;
	u32 parameters;
	u8 regions[8];
	u8 banks[36];
};

/* The stages of factory program. STARTING and ENDING occur only with the "slow" options. */
enum m58_factory { M58_FACTORY_OFF, M58_FACTORY_STARTING, M58_FACTORY_ON, M58_FACTORY_ENDING };

/**
 * struct m58_state - volatile state; &sim_chip.state points to this
 * @ctl: the controller that all banks share
 * @config: the configuration register
 * @factory: the current stage of factory program
 * @factory_start: the address at which factory program started
 * @locks: the lock bits of each block, indexed by its address / %M58_PARAMETER_SIZE
 */
struct m58_state {
	struct intel_ctl ctl;
	u16 config;
	enum m58_factory factory;
	u32 factory_start;
	u8 locks[SZ_16M / M58_PARAMETER_SIZE];
};

/**
 * struct m58_nv - non-volatile state
 * @otp: the protection registers and their locks
 */
struct m58_nv {
	u8 otp[OTP_FIRST_SIZE + OTP_MORE_SIZE];
};

/* m58lr128g-id.c */
extern const struct m58_variant sim_m58_top, sim_m58_bottom;
u16 sim_m58_read_signature(struct sim_chip *chip, u32 addr);
u16 sim_m58_read_query(struct sim_chip *chip, u32 addr);

/* m58lr128g-lock.c */
u8 sim_m58_lock_status(struct sim_chip *chip, u32 addr);
intel_cycle_fn sim_m58_lock_confirm;

/* m58lr128g-factory.c */
intel_cycle_fn sim_m58_factory_confirm;
u8 sim_m58_factory_status(struct sim_chip *chip, u32 addr);
void sim_m58_factory_op_ended(struct sim_chip *chip, struct sim_op *op);

#endif /* STNOR_SIM_M58LR128G_H */
