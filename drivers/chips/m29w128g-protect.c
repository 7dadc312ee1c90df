// SPDX-License-Identifier: GPL-2.0
/*
 * The M29W128G's protection command sets (section 6.3, Tables 15 and 16).
 *
 * Every bit in them protects at 0, whatever sections 6.3.1 and 6.3.5 say.
 */
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/moduleparam.h>
#include <linux/string.h>

#include "m29w128g.h"

/* The commands that enter each set */
#define M29W128G_LOCK_REGISTER	0x40
#define M29W128G_FREEZE		0x50
#define M29W128G_PASSWORD	0x60
#define M29W128G_EXTENDED	0x88
#define M29W128G_NONVOLATILE	0xc0
#define M29W128G_VOLATILE	0xe0

#define M29W128G_PROTECT	0x00
#define M29W128G_UNPROTECT	0x01
#define M29W128G_PASSWORD_WORDS	4

/* The lock register (Table 18) has the core's three seals in this order. */
#define M29W128G_SEALS		(STNOR_SEAL_OTP | STNOR_SEAL_NONVOLATILE | STNOR_SEAL_PASSWORD)

/* In Auto Select mode: the word, and its line, that show a factory lock */
#define M29W128G_INDICATOR_WORD	3
#define M29W128G_FACTORY_LOCKED	7

/* A non-volatile bit reads true only this long after its toggling has stopped. */
#define M29W128G_BIT_SETTLE_US	500

/* The check of a password takes about 1 us. */
#define M29W128G_PASSWORD_US	10

static bool allow_permanent;
module_param(allow_permanent, bool, 0644);
MODULE_PARM_DESC(allow_permanent, "Allow the password and the protection mode to be set for good");

static void m29w128g_leave(struct stnor *nor, u8 set)
{
	if (set != M29W128G_EXTENDED) {
		stnor_amd_exit(nor);
		return;
	}

	/* A chip that has left the extended block already takes its exit for Auto Select. */
	stnor_amd_command(nor, AMD_EXIT);
	stnor_command(nor, 0, AMD_EXIT_CONFIRM);
	stnor_command(nor, 0, AMD_RESET);
}

static u32 m29w128g_read(struct stnor *nor, u8 set, u32 addr)
{
	u32 word;

	stnor_amd_command(nor, set);
	word = stnor_bus_read(nor, addr);
	m29w128g_leave(nor, set);

	return word;
}

/* The chips in which one bit of a set protects. */
static u32 m29w128g_protecting(struct stnor *nor, u8 set, u32 addr)
{
	return stnor_lanes(nor, ~m29w128g_read(nor, set, addr), 0);
}

/*
 * Wait for a command that the chips in @lanes have been given, and leave its set.
 *
 * A chip that fails may stop toggling. Its status then passes for a word with DQ5
 * set, but is gone after Read/Reset. That command may leave the set too, so the
 * set is entered anew for the second look.
 */
static int m29w128g_finish(struct stnor_claim *claim, u8 set, enum stnor_step step, u32 addr,
			   u32 lanes)
{
	struct stnor *nor = claim->nor;
	int err = stnor_amd_wait_toggle(claim, step, addr);
	u32 word;

	if (set == M29W128G_NONVOLATILE)
		stnor_delay(nor, M29W128G_BIT_SETTLE_US);

	word = stnor_bus_read(nor, addr);
	lanes &= err ? 0 : stnor_lanes(nor, word, AMD_DQ_FAILED);
	if (lanes)
		stnor_command(nor, 0, AMD_RESET);
	m29w128g_leave(nor, set);

	if (lanes && ((word ^ m29w128g_read(nor, set, addr)) & stnor_amd_low_bytes(lanes)))
		return stnor_amd_report_failure(claim);

	return err;
}

static int m29w128g_run(struct stnor_claim *claim, u8 set, enum stnor_step step, u8 command,
			u32 addr, u32 word)
{
	struct stnor *nor = claim->nor;

	stnor_amd_command(nor, set);
	stnor_command(nor, 0, command);
	stnor_bus_write(nor, addr, word);

	return m29w128g_finish(claim, set, step, addr, nor->lanes);
}

static int m29w128g_program(struct stnor_claim *claim, u8 set, u32 addr, u32 word)
{
	return m29w128g_run(claim, set, STNOR_STEP_LOCK, AMD_PROGRAM, addr, word);
}

static struct stnor_lock_state m29w128g_get_locks(struct stnor *nor,
						  const struct stnor_block *block)
{
	struct stnor_lock_state state = { };

	stnor_note_lock(nor, &state, STNOR_LOCK_VOLATILE,
			m29w128g_protecting(nor, M29W128G_VOLATILE, block->start));
	stnor_note_lock(nor, &state, STNOR_LOCK_NONVOLATILE,
			m29w128g_protecting(nor, M29W128G_NONVOLATILE, block->start));

	return state;
}

static int m29w128g_set_lock(struct stnor_claim *claim, const struct stnor_block *block, u8 kind,
			     bool on)
{
	return m29w128g_program(claim,
				kind == STNOR_LOCK_VOLATILE ? M29W128G_VOLATILE :
							      M29W128G_NONVOLATILE,
				block->start,
				(on ? M29W128G_PROTECT : M29W128G_UNPROTECT) * claim->nor->lanes);
}

static int m29w128g_clear_nonvolatile(struct stnor_claim *claim)
{
	return m29w128g_run(claim, M29W128G_NONVOLATILE, STNOR_STEP_UNLOCK, AMD_ERASE_SETUP, 0,
			    AMD_BLOCK_ERASE * claim->nor->lanes);
}

const struct stnor_lock_ops m29w128g_locks = {
	.kinds = STNOR_LOCK_VOLATILE | STNOR_LOCK_NONVOLATILE,
	.is_locked = stnor_amd_is_locked,
	.get = m29w128g_get_locks,
	.set = m29w128g_set_lock,
	.clear_nonvolatile = m29w128g_clear_nonvolatile,
};

/* The datasheet calls this bit the NVPB Lock bit. */
static bool m29w128g_is_frozen(struct stnor *nor)
{
	return m29w128g_protecting(nor, M29W128G_FREEZE, 0);
}

static int m29w128g_freeze(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	int err;

	err = m29w128g_program(claim, M29W128G_FREEZE, 0, M29W128G_PROTECT * nor->lanes);
	if (!err && m29w128g_protecting(nor, M29W128G_FREEZE, 0) != nor->lanes)
		return stnor_lose(claim, "a lock did not take effect");

	return err;
}

bool m29w128g_factory_locked(struct stnor *nor)
{
	return stnor_lanes(nor, stnor_amd_auto_select(nor, M29W128G_INDICATOR_WORD * nor->stride),
			   M29W128G_FACTORY_LOCKED);
}

/* One read that a reset has spoilt could choose a mode for good, so it takes two that agree. */
static u32 m29w128g_read_lock_register(struct stnor *nor)
{
	u32 word = m29w128g_read(nor, M29W128G_LOCK_REGISTER, 0);

	if (word == m29w128g_read(nor, M29W128G_LOCK_REGISTER, 0))
		return word;

	return m29w128g_read(nor, M29W128G_LOCK_REGISTER, 0);
}

/* Those that every chip has. */
static unsigned int m29w128g_get_seals(struct stnor *nor)
{
	u32 word = m29w128g_read_lock_register(nor);
	unsigned int chip, seals = M29W128G_SEALS;

	for (chip = 0; chip < nor->chips; chip++)
		seals &= ~stnor_from_bus(nor, word, chip);

	return seals;
}

/* The chips whose lock register, read as @word, has just @seals besides a factory lock. */
static u32 m29w128g_sealed_with(struct stnor *nor, u32 word, unsigned int seals)
{
	unsigned long bits = M29W128G_SEALS;
	u32 same = word ^ seals * nor->lanes;
	u32 lanes = nor->lanes;
	unsigned int line;

	if (m29w128g_factory_locked(nor))
		bits &= ~STNOR_SEAL_OTP;
	for_each_set_bit(line, &bits, BITS_PER_BYTE)
		lanes &= stnor_lanes(nor, same, line);

	return lanes;
}

/*
 * The register can be programmed once only (Figure 7, note 2). Where some chips
 * have had this write and the others none, it goes to those others alone.
 */
static int m29w128g_write_lock_register(struct stnor_claim *claim, unsigned int seals)
{
	struct stnor *nor = claim->nor;
	u32 word = m29w128g_read_lock_register(nor);
	u32 unused = m29w128g_sealed_with(nor, word, 0);
	u32 done = nor->lanes & ~unused;
	int err;

	if (!unused || (done & ~m29w128g_sealed_with(nor, word, seals)))
		return stnor_fail(claim, -EROFS,
				  "the lock register takes one write in its life, and has had it");

	word &= ~stnor_to_bus(nor, seals);
	stnor_amd_command(nor, M29W128G_LOCK_REGISTER);
	stnor_bus_write(nor, 0, AMD_PROGRAM * unused | AMD_RESET * done);
	stnor_bus_write(nor, 0, (word & ~stnor_amd_low_bytes(done)) | AMD_RESET * done);
	err = m29w128g_finish(claim, M29W128G_LOCK_REGISTER, STNOR_STEP_LOCK, 0, unused);
	if (!err && ((m29w128g_read(nor, M29W128G_LOCK_REGISTER, 0) ^ word) &
		     stnor_to_bus(nor, M29W128G_SEALS)))
		return stnor_lose(claim, "a lock did not take effect");

	return err;
}

/* The chips that are in password mode, and so hide their password. */
static u32 m29w128g_in_password_mode(struct stnor *nor)
{
	return stnor_lanes(nor, ~m29w128g_read_lock_register(nor), __ffs(STNOR_SEAL_PASSWORD));
}

/* Its words, or in x8 mode its bytes, go from the least significant up. */
static u32 m29w128g_password_word(struct stnor *nor, const u64 *password, u32 addr)
{
	return stnor_to_bus(nor, *password >> (addr / nor->chips * BITS_PER_BYTE));
}

/* Chips that hide their password are not asked. */
static bool m29w128g_password_is(struct stnor *nor, const u64 *password)
{
	u32 hidden = m29w128g_in_password_mode(nor);
	u32 addr, wrong = 0;
	unsigned int chip;

	for (addr = 0; addr < M29W128G_PASSWORD_WORDS * nor->stride; addr += nor->width)
		wrong |= m29w128g_read(nor, M29W128G_PASSWORD, addr) ^
			 m29w128g_password_word(nor, password, addr);

	for (chip = 0; chip < nor->chips; chip++)
		if (stnor_from_bus(nor, wrong, chip) && !stnor_from_bus(nor, hidden, chip))
			return false;

	return true;
}

/*
 * Whether the cells hold what a program of this password could have left, had it
 * been cut short: some words right, one that still has ones to clear, the rest blank.
 */
static bool m29w128g_password_is_begun(struct stnor *nor, const u64 *password)
{
	bool cut = false;
	u32 addr;

	for (addr = 0; addr < M29W128G_PASSWORD_WORDS * nor->stride; addr += nor->width) {
		u32 word = m29w128g_password_word(nor, password, addr);
		u32 stored = m29w128g_read(nor, M29W128G_PASSWORD, addr);

		if (~stored & (cut ? nor->ones : word))
			return false;
		cut |= stored != word;
	}

	return true;
}

static int m29w128g_verify_password(struct stnor_claim *claim, const u64 *password)
{
	if (m29w128g_in_password_mode(claim->nor))
		return stnor_fail(claim, -EOPNOTSUPP, "password mode hides the password");
	if (!m29w128g_password_is(claim->nor, password))
		return stnor_fail(claim, -EACCES, "the password is wrong");

	return 0;
}

static int m29w128g_check_permanent(struct stnor_claim *claim)
{
	if (!READ_ONCE(allow_permanent))
		return stnor_fail(claim, -EPERM, "permanent steps need m29w128g.allow_permanent=1");

	return 0;
}

static int m29w128g_program_password(struct stnor_claim *claim, const u64 *password)
{
	struct stnor *nor = claim->nor;
	u32 addr;
	int err;

	err = m29w128g_check_permanent(claim);
	if (err)
		return err;
	if (m29w128g_in_password_mode(nor) || !m29w128g_password_is_begun(nor, password))
		return stnor_fail(claim, -EROFS, "another password is there for good");
	if (m29w128g_sealed_with(nor, m29w128g_read_lock_register(nor), 0) != nor->lanes)
		return stnor_fail(claim, -EROFS,
				  "the lock register has had its one write, so a password could never be enabled");

	for (addr = 0; addr < M29W128G_PASSWORD_WORDS * nor->stride; addr += nor->width) {
		err = m29w128g_program(claim, M29W128G_PASSWORD, addr,
				       m29w128g_password_word(nor, password, addr));
		if (err)
			return err;
	}

	if (!m29w128g_password_is(nor, password))
		return stnor_lose(claim, "the data did not stick");

	return 0;
}

static int m29w128g_give_password(struct stnor_claim *claim, const u64 *password)
{
	struct stnor *nor = claim->nor;
	u32 addr;
	int err;

	if (m29w128g_in_password_mode(nor) != nor->lanes)
		return stnor_fail(claim, -EOPNOTSUPP, "the chip is not in password mode");

	/* An open chip would take any password for right, so close it first. */
	if (m29w128g_freeze(claim))
		return stnor_lose(claim, claim->cause);

	stnor_amd_command(nor, M29W128G_PASSWORD);
	stnor_command(nor, 0, AMD_BUFFER_PROGRAM);
	stnor_command(nor, 0, M29W128G_PASSWORD_WORDS - 1);
	for (addr = 0; addr < M29W128G_PASSWORD_WORDS * nor->stride; addr += nor->width)
		stnor_bus_write(nor, addr, m29w128g_password_word(nor, password, addr));
	stnor_command(nor, 0, AMD_BUFFER_CONFIRM);

	/*
	 * A chip may check in silence, or show that it is busy, and may take a wrong
	 * password for a failure or an aborted load. Only the freeze bit has the answer.
	 */
	udelay(M29W128G_PASSWORD_US);
	err = stnor_amd_wait_toggle(claim, STNOR_STEP_BUFFER, 0);
	if (err == -ETIMEDOUT)
		return err;
	stnor_amd_reset(nor);
	stnor_amd_exit(nor);

	/* One that is still in the password's set would read as not frozen. */
	err = stnor_check_present(claim);
	if (err)
		return err;

	return m29w128g_is_frozen(nor) ? stnor_fail(claim, -EACCES, "the password is wrong") : 0;
}

/* A mode with a password that nobody knows would freeze the locks for ever. */
static int m29w128g_seal(struct stnor_claim *claim, unsigned int seals, const u64 *password)
{
	int err = m29w128g_check_permanent(claim);

	if (!err && (seals & STNOR_SEAL_PASSWORD) && !m29w128g_password_is(claim->nor, password))
		err = stnor_fail(claim, -EACCES, "the password is wrong");

	return err ?: m29w128g_write_lock_register(claim, seals);
}

const struct stnor_security_ops m29w128g_security = {
	.is_frozen = m29w128g_is_frozen,
	.freeze = m29w128g_freeze,
	.program_password = m29w128g_program_password,
	.verify_password = m29w128g_verify_password,
	.give_password = m29w128g_give_password,
	.get_seals = m29w128g_get_seals,
	.seal = m29w128g_seal,
};

static u32 m29w128g_read_extended(struct stnor *nor, u32 addr)
{
	return m29w128g_read(nor, M29W128G_EXTENDED, addr);
}

static int m29w128g_program_extended(struct stnor_claim *claim, u32 addr, u32 word)
{
	struct stnor *nor = claim->nor;

	stnor_amd_command(nor, M29W128G_EXTENDED);
	stnor_amd_command(nor, AMD_PROGRAM);
	stnor_bus_write(nor, addr, word);

	return m29w128g_finish(claim, M29W128G_EXTENDED, STNOR_STEP_WORD, addr, nor->lanes);
}

static unsigned int m29w128g_extended_locked(struct stnor *nor, const struct stnor_otp_area *area,
					     unsigned int index)
{
	return hweight32(m29w128g_protecting(nor, M29W128G_LOCK_REGISTER, 0));
}

static int m29w128g_lock_extended(struct stnor_claim *claim, const struct stnor_otp_area *area,
				  unsigned int index)
{
	return m29w128g_write_lock_register(claim, STNOR_SEAL_OTP);
}

const struct stnor_otp_ops m29w128g_extended_ops = {
	.read = m29w128g_read_extended,
	.program = m29w128g_program_extended,
	.locked_chips = m29w128g_extended_locked,
	.lock = m29w128g_lock_extended,
};
