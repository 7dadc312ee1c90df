/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the Intel-style models share: a command interface with its status register, and
 * the program/erase controller behind it.
 *
 * In this directory a "bank" is a part of one chip that has its own read mode, as on the
 * M58LR128G. The "signature" is the datasheets' name for the IDs, lock status and
 * protection registers that command 90h selects.
 */
#ifndef STNOR_SIM_INTEL_H
#define STNOR_SIM_INTEL_H

#include <linux/bits.h>
#include <linux/types.h>

#include "../model/model.h"
#include "../model/regions.h"

#define CMD_LOCK_CONFIRM	0x01
#define CMD_CONFIG_CONFIRM	0x03
#define CMD_PROGRAM_ALT		0x10
#define CMD_CHIP_ERASE_CONFIRM	0x10
#define CMD_BLOCK_ERASE		0x20
#define CMD_LOCK_DOWN_CONFIRM	0x2f
#define CMD_QUADRUPLE_PROGRAM	0x30
#define CMD_PROGRAM		0x40
#define CMD_CLEAR_STATUS	0x50
#define CMD_LOCK_SETUP		0x60
#define CMD_READ_STATUS		0x70
#define CMD_CHIP_ERASE		0x80
#define CMD_FACTORY_PROGRAM	0x80
#define CMD_READ_SIGNATURE	0x90
#define CMD_READ_QUERY		0x98
#define CMD_SUSPEND		0xb0
#define CMD_CONFIGURE_STS	0xb8
#define CMD_OTP_PROGRAM		0xc0
#define CMD_CONFIRM		0xd0
#define CMD_RESUME		0xd0
#define CMD_BUFFER_PROGRAM	0xe8
#define CMD_READ_ARRAY		0xff

#define SR_READY		BIT(7)
#define SR_ERASE_SUSPENDED	BIT(6)
#define SR_ERASE_ERROR		BIT(5)
#define SR_PROGRAM_ERROR	BIT(4)
#define SR_VPP_ERROR		BIT(3)
#define SR_PROGRAM_SUSPENDED	BIT(2)
#define SR_PROTECTED		BIT(1)
#define SR_OTHER_BANK		BIT(0)
#define SR_SEQUENCE_ERROR	(SR_ERASE_ERROR | SR_PROGRAM_ERROR)

/* Word addresses in the signature space. */
#define SIG_MANUFACTURER	0x00
#define SIG_DEVICE		0x01
#define SIG_BLOCK_STATUS	0x02
#define SIG_CONFIG		0x05
#define SIG_OTP			0x80

/* Bits of the word at SIG_BLOCK_STATUS. */
#define INTEL_LOCKED		BIT(0)
#define INTEL_LOCKED_DOWN	BIT(1)

#define ST_MANUFACTURER		0x20

#define INTEL_MAX_BANKS		256

enum intel_mode { MODE_ARRAY, MODE_STATUS, MODE_SIGNATURE, MODE_QUERY };

/* The kinds of operation. Only the first three can be suspended. */
enum intel_job {
	JOB_WORD,
	JOB_BUFFER,
	JOB_BLOCK_ERASE,
	JOB_CHIP_ERASE,
	JOB_FACTORY,
	JOB_OTP,
	JOB_PROTECTION,
};

struct intel_ctl;

/* The handler for a write cycle in one state of the command interface. */
typedef void intel_cycle_fn(struct intel_ctl *ctl, u32 addr, u16 value);

/**
 * struct intel_range - a range of the array
 * @start: the offset of its first byte
 * @len: its length in bytes
 */
struct intel_range {
	u32 start;
	u32 len;
};

/**
 * struct intel_otp_field - the protection registers that one lock word controls
 * @addr: the lock word's offset in bytes from the start of the bank
 * @factory: the factory-programmed registers, which follow the lock word
 * @user: the user's registers, which follow the factory's
 */
struct intel_otp_field {
	u32 addr;
	struct sim_region factory;
	struct sim_region user;
};

/**
 * struct intel_family - the parameters and hooks of a model, for the shared code
 * @bank_shift: log2 of the size of a bank
 * @unequal_banks: the banks, if they differ in size; this overrides @bank_shift
 * @buffer_size: the size of the write buffer in bytes
 * @aligned_buffer: a buffer program covers one aligned buffer, and must be confirmed in the
 *	same block. Otherwise it starts at the address of the first data cycle.
 * @slow_unaligned: a buffer program takes twice as long if it starts off a buffer boundary
 * @read_only_suspend: programs are not allowed during an erase suspend
 * @refusal_fails: a program or erase of the array that is refused for protection or low
 *	VPP sets SR4 or SR5. Otherwise it sets only SR1 or SR3.
 * @strict_at_vpph: at VPPH, a 1 programmed over a 0 sets SR4
 * @program_covers_block: a suspended program makes its whole block unreadable
 * @resume_keeps_mode: Resume does not select the status register
 * @resume_needs_read_array: after a program during an erase suspend, Read Array must
 *	precede Resume
 * @addressed_commands: %SIM_OPT_COMMANDS_IN_BLOCK applies
 * @banked_status: the options that confine status bits to a bank or block apply
 * @program_latency: latency of Program Suspend; zero if a program cannot be suspended
 * @erase_latency: latency of Erase Suspend; zero if an erase cannot be suspended
 * @otp: the protection registers
 * @otp_fields: how many entries @otp has
 * @command: handles the first cycle of each command
 * @block: returns the block that holds an address
 * @protects: whether a lock or a pin protects the block at an address
 * @time: returns the duration of a job on a range, at the current level of VPP
 */
struct intel_family {
	unsigned int bank_shift;
	const struct sim_region *unequal_banks;
	unsigned int buffer_size;
	bool aligned_buffer;
	bool slow_unaligned;
	bool read_only_suspend;
	bool refusal_fails;
	bool strict_at_vpph;
	bool program_covers_block;
	bool resume_keeps_mode;
	bool resume_needs_read_array;
	bool addressed_commands;
	bool banked_status;
	struct sim_time program_latency;
	struct sim_time erase_latency;
	const struct intel_otp_field *otp;
	unsigned int otp_fields;
	intel_cycle_fn *command;
	struct intel_range (*block)(struct sim_chip *chip, u32 addr);
	bool (*protects)(struct sim_chip *chip, u32 addr);
	struct sim_time (*time)(struct sim_chip *chip, enum intel_job job,
				struct intel_range range);
};

/**
 * struct intel_task - a controller's program operation or its erase operation
 * @op: the operation's slot in &sim_chip.ops
 * @job: the command that started it
 * @range: the bytes that cannot be read until it ends. Their bank is the busy one.
 * @at_vpph: it was started at VPPH
 */
struct intel_task {
	struct sim_op *op;
	enum intel_job job;
	struct intel_range range;
	bool at_vpph;
};

/**
 * struct intel_buffer - the state of a write buffer while it is being loaded
 * @range: the bytes to program
 * @left: the data cycles still expected
 * @loaded: in a quadruple program, a bit for each entry of @data that a cycle has filled
 * @filled: in a buffer program, how many entries of @data are valid
 * @bad_address: a data cycle had an invalid address
 * @data: words, or bytes in x8 mode
 */
struct intel_buffer {
	struct intel_range range;
	unsigned int left;
	u32 loaded;
	unsigned int filled;
	bool bad_address;
	u16 data[SIM_MAX_PROGRAM];
};

/**
 * struct intel_ctl - a command interface and its controller
 * @next: the handler for the next write cycle
 * @chip: the package
 * @family: the model's parameters and hooks
 * @unit_shift: log2 of the bytes in a cycle
 * @setup: the address of the current command's first cycle
 * @errors: the sticky bits of the status register; see intel_errors()
 * @programmed: a program was refused or has ended since the last Read Array
 * @modes: the &enum intel_mode of each bank
 * @program: the current or most recent program
 * @erase: the current or most recent erase
 * @buffer: the write buffer
 */
struct intel_ctl {
	intel_cycle_fn *next;
	struct sim_chip *chip;
	const struct intel_family *family;
	unsigned int unit_shift;
	u32 setup;
	u8 errors[INTEL_MAX_BANKS];
	bool programmed;
	u8 modes[INTEL_MAX_BANKS];
	struct intel_task program;
	struct intel_task erase;
	struct intel_buffer buffer;
};

static inline bool intel_in_range(struct intel_range range, u32 addr)
{
	return addr - range.start < range.len;
}

static inline unsigned int intel_bank(const struct intel_ctl *ctl, u32 addr)
{
	if (unlikely(ctl->family->unequal_banks))
		return sim_region_index(ctl->family->unequal_banks, addr);
	return addr >> ctl->family->bank_shift;
}

/* Bytes from the start of its bank to @addr. */
static inline u32 intel_bank_offset(const struct intel_ctl *ctl, u32 addr)
{
	if (unlikely(ctl->family->unequal_banks))
		return addr - sim_region_start(ctl->family->unequal_banks, intel_bank(ctl, addr));
	return addr & (BIT(ctl->family->bank_shift) - 1);
}

static inline bool intel_same_bank(const struct intel_ctl *ctl, u32 a, u32 b)
{
	return intel_bank(ctl, a) == intel_bank(ctl, b);
}

static inline void intel_set_mode(struct intel_ctl *ctl, u32 addr, enum intel_mode mode)
{
	ctl->modes[intel_bank(ctl, addr)] = mode;
}

/*
 * A write of all ones cannot clear a bit. Drivers use it to bring a chip out of an
 * unknown state, so it is not a violation wherever it would be taken as data.
 */
static inline bool intel_all_ones(const struct intel_ctl *ctl, u16 value)
{
	return value == sim_ones(ctl->chip);
}

/* The operation that is running and keeps SR7 low, or NULL. */
static inline const struct intel_task *intel_busy(const struct intel_ctl *ctl)
{
	if (sim_op_busy(ctl->program.op))
		return &ctl->program;
	return sim_op_busy(ctl->erase.op) ? &ctl->erase : NULL;
}

static inline bool intel_suspended(const struct intel_task *task)
{
	return task->op->state == SIM_OP_SUSPENDED;
}

static inline bool intel_same_block(const struct intel_ctl *ctl, u32 a, u32 b)
{
	return intel_in_range(ctl->family->block(ctl->chip, a), b);
}

/*
 * Whether a command written to @addr applies to the operation at @target. By default it
 * does, from any address in the same die.
 */
static inline bool intel_reaches(const struct intel_ctl *ctl, u32 addr, u32 target)
{
	if (!ctl->family->addressed_commands || !(ctl->chip->options & SIM_OPT_COMMANDS_IN_BLOCK))
		return true;

	return intel_same_block(ctl, addr, target);
}

/* The error bits that a status read at @addr returns. */
static inline u8 *intel_errors(struct intel_ctl *ctl, u32 addr)
{
	bool banked = ctl->family->banked_status && ctl->chip->options & SIM_OPT_ERRORS_IN_BANK;

	return &ctl->errors[banked ? intel_bank(ctl, addr) : 0];
}

/* Sets error bits for the current command. */
static inline void intel_fail(struct intel_ctl *ctl, u8 errors)
{
	*intel_errors(ctl, ctl->setup) |= errors;
}

static inline bool intel_shows_suspended(const struct intel_ctl *ctl,
					 const struct intel_task *task, u32 addr)
{
	u64 options = ctl->chip->options;

	if (!intel_suspended(task))
		return false;
	if (!ctl->family->banked_status)
		return true;
	if (options & SIM_OPT_SUSPEND_IN_BLOCK)
		return intel_same_block(ctl, addr, task->range.start);

	return !(options & SIM_OPT_SUSPEND_IN_BANK) ||
	       intel_same_bank(ctl, addr, task->range.start);
}

/* buffer.c */
void sim_intel_buffer_setup(struct intel_ctl *ctl, u32 addr);
void sim_intel_buffer_count(struct intel_ctl *ctl, u32 addr, u16 value);

static inline u16 intel_status(struct intel_ctl *ctl, u32 addr)
{
	/* Between E8h and the count, bit 7 says that the buffer is free. The rest is reserved. */
	if (unlikely(ctl->chip->options & SIM_OPT_RESERVED_XSR) &&
	    ctl->next == sim_intel_buffer_count)
		return sim_ones(ctl->chip);

	return *intel_errors(ctl, addr) | (intel_busy(ctl) ? 0 : SR_READY) |
	       (intel_shows_suspended(ctl, &ctl->erase, addr) ? SR_ERASE_SUSPENDED : 0) |
	       (intel_shows_suspended(ctl, &ctl->program, addr) ? SR_PROGRAM_SUSPENDED : 0);
}

/* The status of a chip with banks, where SR0 is set if another bank is the busy one. */
static inline u16 intel_banked_status(struct intel_ctl *ctl, u32 addr)
{
	const struct intel_task *task = intel_busy(ctl);
	bool other = task && !intel_same_bank(ctl, addr, task->range.start);

	return intel_status(ctl, addr) | (other ? SR_OTHER_BANK : 0);
}

/* controller.c */
void sim_intel_init(struct intel_ctl *ctl, struct sim_chip *chip,
		    const struct intel_family *family, unsigned int die);
bool sim_intel_refuses(struct intel_ctl *ctl, bool protected, u8 failure);
void sim_intel_start(struct intel_ctl *ctl, enum intel_job job, struct intel_range range,
		     struct sim_request *request);
bool sim_intel_program(struct intel_ctl *ctl, enum intel_job job, struct intel_range range,
		       const u16 *data);
void sim_intel_erase(struct intel_ctl *ctl, enum intel_job job, u32 addr);
void sim_intel_suspend(struct intel_ctl *ctl, u32 addr);
void sim_intel_resume(struct intel_ctl *ctl, u32 addr);
void sim_intel_op_ended(struct intel_ctl *ctl, struct sim_op *op);
bool sim_intel_working(const struct intel_ctl *ctl);
void sim_intel_vpph_changed(struct intel_ctl *ctl);

/* command.c */
void sim_intel_command(struct intel_ctl *ctl, u32 addr, u8 command);
bool sim_intel_ignores(struct intel_ctl *ctl, u32 addr, u8 command);
bool sim_intel_accepts(struct intel_ctl *ctl, u32 addr, u8 command, bool in_erase_suspend);
void sim_intel_setup(struct intel_ctl *ctl, u32 addr, u8 command, intel_cycle_fn *next);
void sim_intel_last_cycle(struct intel_ctl *ctl, u32 addr, u16 value);
void sim_intel_lock_cycle(struct intel_ctl *ctl, u32 addr, u16 value);
bool sim_intel_confirmed(struct intel_ctl *ctl, u32 addr, u16 value, u8 code);

/* read.c */
bool sim_intel_readable(const struct intel_ctl *ctl, u32 addr, u32 len);
u16 sim_intel_read_array(struct intel_ctl *ctl, u32 addr);
bool sim_intel_in_read_mode(const struct intel_ctl *ctl);

/* banks.c */
bool sim_intel_busy_command(struct intel_ctl *ctl, u32 addr, u8 command);
const char *sim_intel_bank_conflict(const struct intel_ctl *ctl, u32 addr, enum intel_mode mode);

/* locks.c */
u8 sim_intel_lock_status(const struct sim_chip *chip, u8 bits);
bool sim_intel_instant_lock(struct sim_chip *chip, u8 *bits, u8 command);
void sim_intel_legacy_lock(struct intel_ctl *ctl, u32 addr, u8 *cell);
void sim_intel_legacy_unlock(struct intel_ctl *ctl, struct intel_range die, u8 *cells,
			     unsigned int blocks);

/* Each legacy lock bit is stored in its own word, so that ordinary operations can change it. */
#define INTEL_LEGACY_CELL	2
#define INTEL_LEGACY_UNLOCKED	BIT(0)

/* otp.c: @cells holds the lock words and registers of each field in turn. */
#define OTP_FIRST_SIZE		18	/* a lock word, the unique number, four user words */
#define OTP_MORE_SIZE		258	/* a lock word and 16 registers of eight words */

extern const struct intel_otp_field sim_intel_st_otp[2];
u32 sim_intel_otp_field_size(const struct sim_part *part, const struct intel_otp_field *field);
int sim_intel_otp_offset(const struct intel_ctl *ctl, u32 addr);
void sim_intel_otp_manufacture(struct sim_chip *chip, u8 *cells, u16 lock);
void sim_intel_otp_program(struct intel_ctl *ctl, u8 *cells, u32 addr, u16 value);

#endif /* STNOR_SIM_INTEL_H */
