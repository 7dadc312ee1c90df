// SPDX-License-Identifier: GPL-2.0
/*
 * The M29W128G's freeze bit, password and lock register (section 6.3, Tables 15 and
 * 16).
 *
 * Every protection bit is active at 0. Sections 6.3.1 and 6.3.5 wrongly give 1.
 */
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/moduleparam.h>
#include <linux/string.h>

#include "m29w128g.h"

#define M29W128G_PASSWORD_WORDS	4

/* Table 18 */
#define M29W128G_LR_BITS		(AMD_LR_OTP | AMD_LR_NONVOLATILE | AMD_LR_PASSWORD)

/* The chip takes about 1 us to check a password. This leaves a margin. */
#define M29W128G_PASSWORD_US	10

static bool allow_permanent;
module_param(allow_permanent, bool, 0644);
MODULE_PARM_DESC(allow_permanent, "Allow the password and the protection mode to be set for good");

/* The datasheet calls this bit the NVPB Lock bit. */
bool m29w128g_is_frozen(struct stnor *nor)
{
	return stnor_amd_protecting(nor, AMD_SET_FREEZE, 0);
}

int m29w128g_freeze(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	int err;

	err = stnor_amd_program_set(claim, AMD_SET_FREEZE, 0, AMD_PROTECT * nor->lanes, nor->lanes);
	if (!err && stnor_amd_protecting(nor, AMD_SET_FREEZE, 0) != nor->lanes)
		return stnor_fail(claim, -EIO, "a lock did not take effect");

	return err;
}

static u32 m29w128g_read_lock_register(struct stnor *nor, u32 chip)
{
	return stnor_amd_read_set(nor, AMD_SET_LOCK_REGISTER, chip, M29W128G_LR_BITS * nor->lanes);
}

/* Returns the lr_bits that are set in all of the chips side by side. */
unsigned int m29w128g_get_lr_bits(struct stnor *nor)
{
	u32 word = m29w128g_read_lock_register(nor, 0);
	unsigned int chip, lr_bits = M29W128G_LR_BITS;

	for (chip = 0; chip < nor->chips; chip++)
		lr_bits &= ~stnor_from_bus(nor, word, chip);

	return lr_bits;
}

/*
 * Returns the lanes whose lock register, read as @word, has exactly @lr_bits set. The OTP
 * bit is ignored if the factory has set it.
 */
static u32 m29w128g_lanes_with(struct stnor *nor, u32 chip, u32 word, unsigned int lr_bits)
{
	unsigned long bits = M29W128G_LR_BITS;
	u32 same = word ^ lr_bits * nor->lanes;
	u32 lanes = nor->lanes;
	unsigned int line;

	if (stnor_amd_factory_locked(nor, chip))
		bits &= ~AMD_LR_OTP;
	for_each_set_bit(line, &bits, BITS_PER_BYTE)
		lanes &= stnor_lanes(nor, same, line);

	return lanes;
}

/*
 * The lock register can be programmed only once (Figure 7, note 2). If an earlier
 * attempt with the same @lr_bits succeeded on only some of the chips side by side, program
 * the remaining chips.
 */
static int m29w128g_write_lock_register(struct stnor_claim *claim, unsigned int lr_bits)
{
	struct stnor *nor = claim->nor;
	u32 chip = claim->die->start;
	u32 word = m29w128g_read_lock_register(nor, chip);
	u32 unused = m29w128g_lanes_with(nor, chip, word, 0);
	u32 done = nor->lanes & ~unused;

	if ((!unused && !claim->repeated) ||
	    (done & ~m29w128g_lanes_with(nor, chip, word, lr_bits)))
		return stnor_fail(claim, -EROFS,
				  "the lock register takes one write in its life, and has had it");

	return stnor_amd_set_lr_bits(claim, lr_bits, unused);
}

/* Returns the lanes that are in password mode, in which the password cannot be read. */
static u32 m29w128g_in_password_mode(struct stnor *nor)
{
	return stnor_lanes(nor, ~m29w128g_read_lock_register(nor, 0), __ffs(AMD_LR_PASSWORD));
}

/* The part of the password at @addr. The least significant word, or byte in x8 mode, is first. */
static u32 m29w128g_password_word(struct stnor *nor, const u64 *password, u32 addr)
{
	return stnor_to_bus(nor, *password >> (addr / nor->chips * BITS_PER_BYTE));
}

/* Chips in password mode are left out of the comparison, since their password is unreadable. */
static bool m29w128g_password_matches(struct stnor *nor, const u64 *password)
{
	u32 hidden = m29w128g_in_password_mode(nor);
	u32 addr, wrong = 0;
	unsigned int chip;

	for (addr = 0; addr < M29W128G_PASSWORD_WORDS * nor->stride; addr += nor->width)
		wrong |= stnor_amd_read_set(nor, AMD_SET_PASSWORD, addr, nor->ones) ^
			 m29w128g_password_word(nor, password, addr);

	for (chip = 0; chip < nor->chips; chip++)
		if (stnor_from_bus(nor, wrong, chip) && !stnor_from_bus(nor, hidden, chip))
			return false;

	return true;
}

/*
 * Whether the password cells are blank, hold @password, or hold what an interrupted
 * program of @password could have left: some correct words, one partly programmed word,
 * and then blank words.
 */
static bool m29w128g_password_fits(struct stnor *nor, const u64 *password)
{
	bool cut = false;
	u32 addr;

	for (addr = 0; addr < M29W128G_PASSWORD_WORDS * nor->stride; addr += nor->width) {
		u32 word = m29w128g_password_word(nor, password, addr);
		u32 stored = stnor_amd_read_set(nor, AMD_SET_PASSWORD, addr, nor->ones);

		if (~stored & (cut ? nor->ones : word))
			return false;
		cut |= stored != word;
	}

	return true;
}

int m29w128g_verify_password(struct stnor_claim *claim, const u64 *password)
{
	if (m29w128g_in_password_mode(claim->nor))
		return stnor_fail(claim, -EOPNOTSUPP, "password mode hides the password");
	if (!m29w128g_password_matches(claim->nor, password))
		return stnor_fail(claim, -EACCES, "the password is wrong");

	return 0;
}

static int m29w128g_check_permanent(struct stnor_claim *claim)
{
	if (!READ_ONCE(allow_permanent))
		return stnor_fail(claim, -EPERM, "permanent steps need m29w128g.allow_permanent=1");

	return 0;
}

int m29w128g_program_password(struct stnor_claim *claim, const u64 *password)
{
	struct stnor *nor = claim->nor;
	u32 addr;
	int err;

	err = m29w128g_check_permanent(claim);
	if (err)
		return err;
	if (m29w128g_in_password_mode(nor) || !m29w128g_password_fits(nor, password))
		return stnor_fail(claim, -EROFS, "another password is there for good");
	if (m29w128g_lanes_with(nor, 0, m29w128g_read_lock_register(nor, 0), 0) != nor->lanes)
		return stnor_fail(claim, -EROFS,
				  "the lock register has had its one write, so a password could never be enabled");

	/* Stop at the first wrong word, or what is stored would no longer fit the password. */
	for (addr = 0; addr < M29W128G_PASSWORD_WORDS * nor->stride; addr += nor->width) {
		u32 word = m29w128g_password_word(nor, password, addr);

		err = stnor_amd_program_set(claim, AMD_SET_PASSWORD, addr, word, nor->lanes);
		if (err)
			return err;
		if (stnor_amd_read_set(nor, AMD_SET_PASSWORD, addr, nor->ones) != word)
			return stnor_fail_lost(claim, "the data did not stick");
	}

	return 0;
}

/*
 * A chip that missed the last cycle of the command that enters the set would take the rest for a
 * buffer program, and write the password to block 0. So the set is entered @entries times.
 */
static int m29w128g_send_password(struct stnor_claim *claim, const u64 *password,
				  unsigned int entries)
{
	struct stnor *nor = claim->nor;
	u32 addr;

	while (entries--)
		stnor_amd_command_at(nor, 0, AMD_SET_PASSWORD);
	stnor_command(nor, 0, AMD_BUFFER_PROGRAM);
	stnor_command(nor, 0, M29W128G_PASSWORD_WORDS - 1);
	for (addr = 0; addr < M29W128G_PASSWORD_WORDS * nor->stride; addr += nor->width)
		stnor_bus_write(nor, addr, m29w128g_password_word(nor, password, addr));
	/* x8 mode needs this cycle too, although Table 15 omits it. */
	stnor_command(nor, 0, AMD_BUFFER_CONFIRM);

	/* A chip may report a wrong password as a failure, so the status of no lane counts. */
	udelay(M29W128G_PASSWORD_US);
	return stnor_amd_finish_set(claim, AMD_SET_PASSWORD, STNOR_OP_BUFFER, 0, 0);
}

int m29w128g_give_password(struct stnor_claim *claim, const u64 *password)
{
	/* A missed cycle looks like a wrong password. The last try is exactly the datasheet's. */
	static const u8 entries[] = { AMD_SURE_ENTRIES, AMD_SURE_ENTRIES, 1 };
	struct stnor *nor = claim->nor;
	unsigned int i;
	int err;

	if (m29w128g_in_password_mode(nor) != nor->lanes)
		return stnor_fail(claim, -EOPNOTSUPP, "the chip is not in password mode");

	/* Success shows only as a cleared freeze bit, so set the bit before trying. */
	err = m29w128g_freeze(claim);
	for (i = 0; i < ARRAY_SIZE(entries) && !err; i++) {
		err = m29w128g_send_password(claim, password, entries[i]);
		if (!err && !m29w128g_is_frozen(nor))
			return 0;
	}

	return err ?: stnor_fail(claim, -EACCES, "the password is wrong");
}

/*
 * Password mode is selected only if the caller knows the stored password. Otherwise the
 * non-volatile locks would be frozen permanently.
 */
int m29w128g_set_lr_bits(struct stnor_claim *claim, unsigned int lr_bits, const u64 *password)
{
	int err = m29w128g_check_permanent(claim);

	if (!err && (lr_bits & AMD_LR_PASSWORD) &&
	    !m29w128g_password_matches(claim->nor, password))
		err = stnor_fail(claim, -EACCES, "the password is wrong");

	return err ?: m29w128g_write_lock_register(claim, lr_bits);
}

static int m29w128g_lock_extended(struct stnor_claim *claim, const struct stnor_otp_area *area,
				  unsigned int index)
{
	return m29w128g_write_lock_register(claim, AMD_LR_OTP);
}

const struct stnor_otp_ops m29w128g_extended_ops = {
	.read = stnor_amd_read_extended,
	.program = stnor_amd_program_extended,
	.locked_chips = stnor_amd_extended_locked,
	.lock = m29w128g_lock_extended,
};
