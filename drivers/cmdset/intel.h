/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The Intel-style command set (CFI 0001h and 0003h). Commands need no unlock cycles, and
 * the chip reports progress and errors in a status register.
 */
#ifndef STNOR_INTEL_H
#define STNOR_INTEL_H

#include "../core/cmdset.h"

#define INTEL_LOCK_CONFIRM	0x01
#define INTEL_SET_CONFIG	0x03
#define INTEL_CHIP_ERASE_CONFIRM 0x10
#define INTEL_ERASE		0x20
#define INTEL_LOCK_DOWN_CONFIRM	0x2f
#define INTEL_PROGRAM		0x40
#define INTEL_CLEAR_STATUS	0x50
#define INTEL_LOCK_SETUP	0x60
#define INTEL_READ_STATUS	0x70
#define INTEL_CHIP_ERASE	0x80
#define INTEL_READ_SIGNATURE	0x90
#define INTEL_READ_QUERY	0x98
#define INTEL_SUSPEND		0xb0
#define INTEL_CONFIGURE_STS	0xb8
#define INTEL_PROGRAM_OTP	0xc0
#define INTEL_CONFIRM		0xd0	/* also Resume and Unlock */
#define INTEL_BUFFER_PROGRAM	0xe8
#define INTEL_READ_ARRAY	0xff

/* Bit numbers in the status register */
#define INTEL_SR_FACTORY_BUSY		0	/* only in Buffer Enhanced Factory Program */
#define INTEL_SR_PROTECTED		1
#define INTEL_SR_PROGRAM_SUSPENDED	2
#define INTEL_SR_VPP_LOW		3
#define INTEL_SR_PROGRAM_FAILED		4
#define INTEL_SR_ERASE_FAILED		5
#define INTEL_SR_ERASE_SUSPENDED	6
#define INTEL_SR_READY			7

#define INTEL_ERRORS	(BIT(INTEL_SR_PROTECTED) | BIT(INTEL_SR_VPP_LOW) | \
			 BIT(INTEL_SR_PROGRAM_FAILED) | BIT(INTEL_SR_ERASE_FAILED))

extern const struct stnor_cmdset stnor_intel_cmdset;

/* For &stnor_op.poll, after any command that leaves the chip in status mode. */
int stnor_intel_poll(struct stnor_op *op);

/* For &stnor_params.answers: whether the die at @addr returns a valid, ready status. */
bool stnor_intel_answers(struct stnor *nor, u32 addr);

/* Read one bus word in Read Electronic Signature mode, and return to read mode. */
u32 stnor_intel_read_signature(struct stnor *nor, u32 addr);

/* For &stnor_lock_ops.is_locked. */
bool stnor_intel_is_locked(struct stnor *nor, const struct stnor_block *block);

#endif /* STNOR_INTEL_H */
