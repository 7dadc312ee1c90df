// SPDX-License-Identifier: GPL-2.0
/*
 * Advanced Sector Protection: the lock bits and the extended block.
 *
 * Each kind of bit has its own mode, which the datasheets call a command set and this
 * file calls a set. One command enters a set and another leaves it. In every set, a bit
 * that reads 0 means protected.
 */
#include <linux/delay.h>
#include <linux/export.h>

#include "amd-internal.h"

/* The word address and data line at which Auto Select shows a factory lock */
#define AMD_INDICATOR_WORD	3
#define AMD_FACTORY_LOCKED	7

/* A non-volatile bit is valid only this long after the toggling has stopped. */
#define AMD_BIT_SETTLE_US	500

/* Some chips show no status for 4 us after a program command, and for 50 us after a clear. */
#define AMD_QUIET_PROGRAM_US	5
#define AMD_QUIET_CLEAR_US	100

/* Some chips ignore writes for 500 ns after they leave Auto Select. */
#define AMD_DEAF_US		1

/**
 * struct amd_set_op - a command in a set
 * @op: its wait. Its data is the last status.
 * @set: the set
 * @before: the read just before that status
 * @silent: in how many polls in a row the bus has read as all ones
 */
struct amd_set_op {
	struct stnor_op op;
	u8 set;
	u32 before;
	unsigned int silent;
};

/*
 * A chip that is not in the extended block takes this sequence for Auto Select. The final
 * Read/Reset undoes that.
 */
static void amd_leave_extended(struct stnor *nor, u32 addr)
{
	stnor_amd_command_at(nor, addr, AMD_EXIT);
	stnor_command(nor, addr, AMD_EXIT_CONFIRM);
	stnor_command(nor, addr, AMD_RESET);
	stnor_bus_read(nor, addr);
	udelay(AMD_DEAF_US);
}

/*
 * A chip that stays in another set returns no IDs, which a request checks. One that stays in the
 * extended block does, and would program it in place of block 0, so that set is left twice.
 */
void stnor_amd_leave_set(struct stnor *nor, u8 set, u32 addr)
{
	addr = stnor_die_start(nor, addr);
	if (set == AMD_SET_EXTENDED) {
		amd_leave_extended(nor, addr);
		amd_leave_extended(nor, addr);
	} else {
		stnor_amd_exit_at(nor, addr);
		stnor_command(nor, addr, AMD_RESET);
	}
}

static u32 amd_read_once(struct stnor *nor, u8 set, u32 addr)
{
	u32 word;

	stnor_amd_enter(nor, addr, set);
	word = stnor_bus_read(nor, addr);
	stnor_amd_leave_set(nor, set, addr);

	return word;
}

/* Returns the bits of @mask in the word at @addr of @set, once two reads agree on them. */
u32 stnor_amd_read_set(struct stnor *nor, u8 set, u32 addr, u32 mask)
{
	struct stnor_vote vote = { };

	while (stnor_vote(&vote, amd_read_once(nor, set, addr) & mask))
		;

	return vote.value;
}
EXPORT_SYMBOL_GPL(stnor_amd_read_set);

/* Returns the lanes in which the bit of @set at @addr is 0, that is, protected. */
u32 stnor_amd_protecting(struct stnor *nor, u8 set, u32 addr)
{
	return stnor_amd_read_set(nor, set, addr, nor->lanes) ^ nor->lanes;
}
EXPORT_SYMBOL_GPL(stnor_amd_protecting);

/* Returns the lanes in which both reads of the last poll had DQ5 set. */
static u32 amd_set_failed_lanes(const struct amd_set_op *command)
{
	const struct stnor_op *op = &command->op;

	return stnor_lanes(op->claim->nor, command->before & op->data, AMD_DQ_FAILED);
}

/*
 * A busy chip can look idle, since DQ6 does not toggle on every bus, and its status can look like
 * the new value of a bit. But it takes no command. So the end is when it leaves the set and
 * returns its IDs. A wrong password may toggle until the three-cycle Read/Reset.
 */
static int amd_poll_set(struct stnor_op *op)
{
	struct amd_set_op *command = container_of(op, struct amd_set_op, op);
	struct stnor *nor = op->claim->nor;
	u32 first = stnor_bus_read(nor, op->addr);

	op->data = stnor_bus_read(nor, op->addr);
	command->before = first;
	if (op->type == STNOR_OP_BUFFER)
		stnor_amd_command_at(nor, op->addr, AMD_RESET);
	else if ((stnor_lanes(nor, first ^ op->data, AMD_DQ_TOGGLE) &
		  ~amd_set_failed_lanes(command)) && !op->overdue)
		return -EBUSY;

	stnor_command(nor, op->claim->die->start, AMD_RESET);
	stnor_amd_leave_set(nor, command->set, op->addr);
	if (stnor_answers_with_id(nor, op->addr))
		return 0;

	/* No busy chip reads as all ones. */
	command->silent = op->data == nor->ones ? command->silent + 1 : 0;
	if (command->silent == STNOR_MAX_VOTES)
		return stnor_fail_lost(op->claim, "the chip does not answer");

	stnor_amd_enter(nor, op->addr, command->set);

	return -EBUSY;
}

/*
 * Wait for the command that was sent to the chips in @lanes, and leave @set. The caller must read
 * the result back. The type %STNOR_OP_BUFFER is the check of a password.
 *
 * The status of a failure looks like data with DQ5 set, except that Read/Reset clears it. One
 * read that differs from the data may be a misread.
 */
int stnor_amd_finish_set(struct stnor_claim *claim, u8 set, enum stnor_op_type type, u32 addr,
			 u32 lanes)
{
	struct amd_set_op command = {
		.op = { .claim = claim, .type = type, .addr = addr, .poll = amd_poll_set },
		.set = set,
	};
	u32 mask, data;
	int err;

	udelay(type == STNOR_OP_UNLOCK ? AMD_QUIET_CLEAR_US : AMD_QUIET_PROGRAM_US);
	err = stnor_wait(&command.op);
	if (err)
		return err;

	mask = stnor_amd_low_bytes(lanes & amd_set_failed_lanes(&command));
	if (!mask)
		return 0;

	/* A reset or a lost cycle can look just the same, but would not strike twice. */
	data = stnor_amd_read_set(claim->nor, set, addr, mask);
	if (data != (command.before & mask) && data != (command.op.data & mask))
		return stnor_chip_failed(claim, claim->repeated);

	return 0;
}
EXPORT_SYMBOL_GPL(stnor_amd_finish_set);

/*
 * Send the data of a program command. A chip that missed a cycle would take the next write for
 * the data, so that is all ones.
 */
static int amd_send_data(struct stnor_claim *claim, u8 set, enum stnor_op_type type, u32 addr,
			 u32 word, u32 lanes)
{
	stnor_bus_write(claim->nor, addr, word);
	stnor_bus_write(claim->nor, addr, claim->nor->ones);

	return stnor_amd_finish_set(claim, set, type, addr, lanes);
}

/*
 * Program @word in the chips of @lanes, and send Read/Reset to the others. A chip that was still
 * in another set would program that one, so it must first return its IDs.
 */
int stnor_amd_program_set(struct stnor_claim *claim, u8 set, u32 addr, u32 word, u32 lanes)
{
	struct stnor *nor = claim->nor;
	u32 others = nor->lanes & ~lanes;
	int err;

	err = stnor_check_present(claim);
	if (err)
		return err;

	stnor_amd_enter(nor, addr, set);
	stnor_bus_write(nor, claim->die->start, AMD_PROGRAM * lanes | AMD_RESET * others);

	return amd_send_data(claim, set, STNOR_OP_LOCK, addr,
			     (word & ~stnor_amd_low_bytes(others)) | AMD_RESET * others, lanes);
}
EXPORT_SYMBOL_GPL(stnor_amd_program_set);

/* The core reads these again until it is sure. */
static struct stnor_lock_state amd_get_locks(struct stnor *nor, const struct stnor_block *block)
{
	struct stnor_lock_state state = { };

	stnor_note_lock(nor, &state, STNOR_LOCK_VOLATILE,
			~amd_read_once(nor, AMD_SET_VOLATILE, block->start) & nor->lanes);
	stnor_note_lock(nor, &state, STNOR_LOCK_NONVOLATILE,
			~amd_read_once(nor, AMD_SET_NONVOLATILE, block->start) & nor->lanes);

	return state;
}

static int amd_set_lock(struct stnor_claim *claim, const struct stnor_block *block, u8 kind,
			bool on)
{
	u8 set = kind == STNOR_LOCK_VOLATILE ? AMD_SET_VOLATILE : AMD_SET_NONVOLATILE;
	u32 lanes = claim->nor->lanes;

	return stnor_amd_program_set(claim, set, block->start,
				     (on ? AMD_PROTECT : AMD_UNPROTECT) * lanes, lanes);
}

static int amd_clear_nonvolatile(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u32 addr = claim->die->start;

	stnor_amd_enter(nor, addr, AMD_SET_NONVOLATILE);
	stnor_command(nor, addr, AMD_ERASE_SETUP);
	stnor_command(nor, addr, AMD_BLOCK_ERASE);

	return stnor_amd_finish_set(claim, AMD_SET_NONVOLATILE, STNOR_OP_UNLOCK, addr,
				    nor->lanes);
}

static void amd_let_bits_settle(struct stnor_claim *claim)
{
	stnor_delay(claim->nor, AMD_BIT_SETTLE_US);
}

const struct stnor_lock_ops stnor_amd_advanced_locks = {
	.kinds = STNOR_LOCK_VOLATILE | STNOR_LOCK_NONVOLATILE,
	.is_locked = stnor_amd_is_locked,
	.get = amd_get_locks,
	.set = amd_set_lock,
	.clear_nonvolatile = amd_clear_nonvolatile,
	.end = amd_let_bits_settle,
};

/* Whether the extended block was locked at the factory, in the chip that starts at @chip. */
bool stnor_amd_factory_locked(struct stnor *nor, u32 chip)
{
	u32 addr = chip + AMD_INDICATOR_WORD * nor->stride;
	struct stnor_vote vote = { };

	while (stnor_vote(&vote, stnor_lanes(nor, stnor_amd_auto_select(nor, addr),
					     AMD_FACTORY_LOCKED)))
		;

	return vote.value;
}
EXPORT_SYMBOL_GPL(stnor_amd_factory_locked);

/* The core reads this again until it is sure. */
u32 stnor_amd_read_extended(struct stnor *nor, u32 addr)
{
	return amd_read_once(nor, AMD_SET_EXTENDED, addr);
}
EXPORT_SYMBOL_GPL(stnor_amd_read_extended);

/*
 * Find a word in which the extended block differs from the array, from @addr downwards, and set
 * @shown to what the extended block holds there. Returns false if there is none.
 */
static bool amd_find_witness(struct stnor *nor, u32 *addr, u32 *shown)
{
	u32 size = nor->params.user_otp->words * nor->stride;
	u32 done, start = stnor_die_start(nor, *addr);

	for (done = 0; done < size; done += nor->width) {
		*shown = amd_read_once(nor, AMD_SET_EXTENDED, *addr);
		if (*shown != stnor_read_stable(nor, *addr, nor->ones))
			return true;
		*addr = (*addr == start ? start + size : *addr) - nor->width;
	}

	*shown = stnor_read_stable(nor, *addr, nor->ones);
	return false;
}

/*
 * The extended block takes the ordinary program command, at the addresses of block 0. A chip that
 * has missed the entry, or was reset since, would program that block. So look at the mode after
 * the unlock cycles, from where on a reset breaks the command.
 *
 * If both blocks hold the same, the mode cannot be seen. Block 0 is then checked afterwards.
 */
int stnor_amd_program_extended(struct stnor_claim *claim, u32 addr, u32 word)
{
	struct stnor *nor = claim->nor;
	u32 command = claim->die->start + AMD_COMMAND_WORD * nor->stride;
	u32 shown, witness = addr;
	bool blind = !amd_find_witness(nor, &witness, &shown);
	unsigned int entries = blind ? AMD_SURE_ENTRIES : 1;
	int err;

	err = stnor_check_present(claim);
	if (err)
		return err;

	while (entries--)
		stnor_amd_command_at(nor, addr, AMD_SET_EXTENDED);
	stnor_amd_unlock_at(nor, addr);
	if (stnor_bus_read(nor, witness) != shown) {
		stnor_command(nor, command, AMD_RESET);
		return stnor_fail_lost(claim, "the chip was reset or does not answer");
	}
	stnor_command(nor, command, AMD_PROGRAM);
	err = amd_send_data(claim, AMD_SET_EXTENDED, STNOR_OP_WORD, addr, word, nor->lanes);
	if (!blind || err == -ETIMEDOUT || claim->die->lost)
		return err;

	stnor_amd_leave_set(nor, AMD_SET_EXTENDED, addr);
	if (stnor_read_stable(nor, addr, nor->ones) != shown)
		return stnor_check_present(claim) ?:
		       stnor_give_up(claim, "a reset sent the data to block 0");

	return err;
}
EXPORT_SYMBOL_GPL(stnor_amd_program_extended);

unsigned int stnor_amd_extended_locked(struct stnor *nor, const struct stnor_otp_area *area,
				       unsigned int index)
{
	return hweight32(stnor_amd_protecting(nor, AMD_SET_LOCK_REGISTER, area->base));
}
EXPORT_SYMBOL_GPL(stnor_amd_extended_locked);

/*
 * Set the @lr_bits in the lock register of the chips in @lanes. It can be programmed only once, so
 * a failure that leaves them looking set cannot be made good.
 */
int stnor_amd_set_lr_bits(struct stnor_claim *claim, unsigned int lr_bits, u32 lanes)
{
	struct stnor *nor = claim->nor;
	u32 addr = claim->die->start;
	u32 word = stnor_amd_read_set(nor, AMD_SET_LOCK_REGISTER, addr, nor->ones);
	int err;

	if (!lanes)
		return 0;

	err = stnor_amd_program_set(claim, AMD_SET_LOCK_REGISTER, addr, word & ~(lr_bits * lanes),
				    lanes);
	if (err == -ETIMEDOUT || claim->die->lost)
		return err;
	if (stnor_amd_read_set(nor, AMD_SET_LOCK_REGISTER, addr, lr_bits * lanes))
		return err ?: stnor_fail(claim, -EIO, "a lock did not take effect");

	claim->final = err;
	return err;
}
EXPORT_SYMBOL_GPL(stnor_amd_set_lr_bits);

static int amd_lock_extended(struct stnor_claim *claim, const struct stnor_otp_area *area,
			     unsigned int index)
{
	u32 locked = stnor_amd_protecting(claim->nor, AMD_SET_LOCK_REGISTER, area->base);

	return stnor_amd_set_lr_bits(claim, AMD_LR_OTP, claim->nor->lanes & ~locked);
}

const struct stnor_otp_ops stnor_amd_extended_ops = {
	.read = stnor_amd_read_extended,
	.program = stnor_amd_program_extended,
	.locked_chips = stnor_amd_extended_locked,
	.lock = amd_lock_extended,
};
