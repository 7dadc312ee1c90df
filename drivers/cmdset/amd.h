/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The AMD-style command set (CFI 0002h). Commands start with two unlock cycles, and a
 * busy chip returns status bits in place of array data.
 *
 * A "lanes" value has the DQ0 bit of each selected chip set, as in &stnor.lanes.
 */
#ifndef STNOR_AMD_H
#define STNOR_AMD_H

#include "../core/cmdset.h"

#define AMD_EXIT_CONFIRM	0x00
#define AMD_CHIP_ERASE		0x10
#define AMD_UNLOCK_BYPASS	0x20
#define AMD_BUFFER_PROGRAM	0x25
#define AMD_BUFFER_CONFIRM	0x29
#define AMD_BLOCK_ERASE		0x30
#define AMD_RESUME		0x30
#define AMD_ERASE_SETUP		0x80
#define AMD_AUTO_SELECT		0x90
#define AMD_EXIT		0x90
#define AMD_QUERY		0x98
#define AMD_PROGRAM		0xa0
#define AMD_SUSPEND		0xb0
#define AMD_RESET		0xf0

/* The word address that commands go to, after the unlock cycles. */
#define AMD_COMMAND_WORD	0x555

/* The status bits, as data line numbers (DQn) */
#define AMD_DQ_ABORTED		1
#define AMD_DQ_ERASING		2
#define AMD_DQ_FAILED		5
#define AMD_DQ_TOGGLE		6
#define AMD_DQ_DATA		7

extern const struct stnor_cmdset stnor_amd_cmdset;

/* The bits of a bus word that are DQ7 to DQ0 of the chips in @lanes. */
static inline u32 stnor_amd_low_bytes(u32 lanes)
{
	return lanes * 0xff;
}

/*
 * Whether programs under @claim run in unlock bypass mode, and so need no unlock cycles. At VPPH
 * the chip enters that mode by itself. Otherwise it is worth entering only without a write buffer.
 */
static inline bool stnor_amd_in_bypass(const struct stnor_claim *claim)
{
	const struct stnor *nor = claim->nor;

	return claim->vpph || ((nor->params.flags & STNOR_UNLOCK_BYPASS) &&
			       !nor->params.buffer_size && stnor_fast(nor));
}

/* Send the two unlock cycles to the chip that holds @addr. */
void stnor_amd_unlock_at(struct stnor *nor, u32 addr);

/* Send the unlock cycles and @command. With %AMD_RESET this also clears a buffer abort. */
void stnor_amd_command_at(struct stnor *nor, u32 addr, u8 command);

/* Like stnor_amd_command_at(), for a command that selects the block or bank at @addr. */
void stnor_amd_enter(struct stnor *nor, u32 addr, u8 command);

/* Leave a protection command set, or unlock bypass, which Read/Reset does not end. */
void stnor_amd_exit_at(struct stnor *nor, u32 addr);

/* Read one bus word in Auto Select mode, and return to read mode. */
u32 stnor_amd_auto_select(struct stnor *nor, u32 addr);

/* Returns the lanes in which DQ@line toggles at @addr. */
u32 stnor_amd_toggling(struct stnor *nor, u32 addr, unsigned int line);

/* Wait for a command that has no final data to poll for, and check for a failure. */
int stnor_amd_wait(struct stnor_claim *claim, enum stnor_op_type type, u32 addr);

/* Send the data and the confirm cycle of a buffer program. The caller has sent the command. */
void stnor_amd_load(struct stnor_op *op, const u8 *data, u32 len, u32 confirm_addr);

/*
 * If a GPIO holds WP low, raise the pin (@lift) or lower it again (!@lift). The chip must
 * not be busy.
 */
void stnor_amd_lift_wp(struct stnor *nor, bool lift);

/*
 * Returns the lanes in which Auto Select reports the block as protected. Some chips
 * report that for a low WP pin as well as for a lock.
 */
u32 stnor_amd_shown_locked(struct stnor *nor, const struct stnor_block *block);

/* amd-asp.c: the command sets of Advanced Sector Protection */
#define AMD_SET_LOCK_REGISTER	0x40
#define AMD_SET_FREEZE		0x50
#define AMD_SET_PASSWORD	0x60
#define AMD_SET_EXTENDED	0x88
#define AMD_SET_NONVOLATILE	0xc0
#define AMD_SET_VOLATILE	0xe0

/* An entry that has lost a cycle can swallow the next one, but not two. */
#define AMD_SURE_ENTRIES	3

/* The one-time bits of the lock register */
enum {
	AMD_LR_OTP		= BIT(0),	/* locks the extended block */
	AMD_LR_NONVOLATILE	= BIT(1),	/* selects protection without a password */
	AMD_LR_PASSWORD		= BIT(2),	/* selects protection by password */
};

#define AMD_PROTECT		0x00
#define AMD_UNPROTECT		0x01

void stnor_amd_leave_set(struct stnor *nor, u8 set, u32 addr);
u32 stnor_amd_read_set(struct stnor *nor, u8 set, u32 addr, u32 mask);
u32 stnor_amd_protecting(struct stnor *nor, u8 set, u32 addr);
int stnor_amd_finish_set(struct stnor_claim *claim, u8 set, enum stnor_op_type type, u32 addr,
			 u32 lanes);
int stnor_amd_program_set(struct stnor_claim *claim, u8 set, u32 addr, u32 word, u32 lanes);
int stnor_amd_set_lr_bits(struct stnor_claim *claim, unsigned int lr_bits, u32 lanes);
bool stnor_amd_factory_locked(struct stnor *nor, u32 chip);

/* Hooks for &struct stnor_otp_ops that access the extended block, which is the OTP area. */
u32 stnor_amd_read_extended(struct stnor *nor, u32 addr);
int stnor_amd_program_extended(struct stnor_claim *claim, u32 addr, u32 word);
unsigned int stnor_amd_extended_locked(struct stnor *nor, const struct stnor_otp_area *area,
				       unsigned int index);

/* Hooks for a family's tables. */
int stnor_amd_fixup_chip_erase(struct stnor *nor);
bool stnor_amd_is_locked(struct stnor *nor, const struct stnor_block *block);
u32 stnor_amd_locked_lanes(struct stnor *nor, const struct stnor_block *block);
struct stnor_lock_state stnor_amd_get_shown_locks(struct stnor *nor,
						  const struct stnor_block *block);
extern const struct stnor_otp_ops stnor_amd_query_ops;

/* The factory's 64-bit unique number, which is read in CFI query mode. */
#define STNOR_AMD_UNIQUE_NUMBER { &stnor_amd_query_ops, .first = 0x61, .words = 4, .regions = 1 }

#endif /* STNOR_AMD_H */
