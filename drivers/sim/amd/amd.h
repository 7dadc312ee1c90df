/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The state machine that the AMD-style models share. Throughout this directory, sections
 * and tables are those of the M29W128G's datasheet unless the M29W320D is named.
 *
 * The "erase timeout" is the datasheet's name for the 50 us after a Block Erase command,
 * in which more blocks can be added before the erase starts. A "bank" is a part of one chip
 * that reads as data while another is busy. A set of banks is a mask, in address order.
 */
#ifndef STNOR_SIM_AMD_H
#define STNOR_SIM_AMD_H

#include <linux/bitmap.h>
#include <linux/sizes.h>

#include "../model/model.h"
#include "../model/regions.h"

#define AMD_ENHANCED_SIZE	512
#define AMD_EXTENDED_SIZE	256
#define AMD_PASSWORD_SIZE	8
#define AMD_MAX_BANKS		32
#define AMD_ALL_BANKS		U32_MAX

/* Tables 10 to 16, and the M29W320D's in-system protection. */
enum amd_command {
	AMD_EXIT_CONFIRM	= 0x00,
	AMD_BIT_PROTECT		= 0x00,
	AMD_BIT_UNPROTECT	= 0x01,
	AMD_PASSWORD_COUNT	= 0x03,
	AMD_CHIP_ERASE		= 0x10,
	AMD_BYPASS		= 0x20,
	AMD_BUFFER		= 0x25,
	AMD_PASSWORD_UNLOCK	= 0x25,
	AMD_CONFIRM		= 0x29,
	AMD_BLOCK_ERASE		= 0x30,
	AMD_RESUME		= 0x30,
	AMD_ENHANCED		= 0x33,
	AMD_ENTER_LOCK_REGISTER	= 0x40,
	AMD_VID_VERIFY		= 0x40,
	AMD_ENTER_FREEZE	= 0x50,
	AMD_UNLOCK2		= 0x55,
	AMD_ENTER_PASSWORD	= 0x60,
	AMD_VID_PULSE		= 0x60,
	AMD_ERASE_SETUP		= 0x80,
	AMD_ENTER_EXTENDED	= 0x88,
	AMD_AUTO_SELECT		= 0x90,
	AMD_EXIT		= 0x90,
	AMD_QUERY		= 0x98,
	AMD_PROGRAM		= 0xa0,
	AMD_UNLOCK1		= 0xaa,
	AMD_SUSPEND		= 0xb0,
	AMD_ENTER_NVPB		= 0xc0,
	AMD_ENTER_VPB		= 0xe0,
	AMD_RESET		= 0xf0,
	AMD_ALL_ONES		= 0xff,
};

/* Table 20. */
#define AMD_DQ7_POLL		BIT(7)
#define AMD_DQ6_TOGGLE		BIT(6)
#define AMD_DQ5_ERROR		BIT(5)
#define AMD_DQ3_TIMER		BIT(3)
#define AMD_DQ2_TOGGLE		BIT(2)
#define AMD_DQ1_ABORT		BIT(1)

/* Indices of &sim_chip.ops. */
enum amd_op { AMD_OP_ERASE, AMD_OP_PROGRAM, AMD_OP_PROTECTION, AMD_OP_RESUME };

/* The controller's state. In every state except AMD_IDLE, the busy banks read as status. */
enum amd_activity {
	AMD_IDLE,
	AMD_PROGRAMMING,
	AMD_CHANGING_BITS,
	AMD_CHECKING_PASSWORD,
	AMD_PROGRAM_FAILED,
	AMD_BUFFER_ABORTED,
	/* In the states from here on, DQ2 toggles in the blocks selected for erase. */
	AMD_ERASE_TIMEOUT,
	AMD_ERASE_ABORTING,
	AMD_ERASING_BLOCKS,
	AMD_ERASING_CHIP,
	AMD_ERASE_FAILED,
};

/* Values of &sim_request.tag for %AMD_OP_PROTECTION. */
enum amd_protection_op { AMD_PROTECT, AMD_UNPROTECT, AMD_RIGHT_PASSWORD, AMD_WRONG_PASSWORD };

typedef void amd_cycle_fn(struct sim_chip *chip, u32 addr, u16 value);

/**
 * struct amd_mode - a mode in which reads do not return array data
 * @read: handles a read cycle while the controller is idle
 * @write: handles the first cycle of a command
 */
struct amd_mode {
	u16 (*read)(struct sim_chip *chip, u32 addr);
	amd_cycle_fn *write;
};

/**
 * struct amd_family - the properties that the variants of a family share
 * @blocks: the number of erase blocks
 * @bank_ends: the address after each bank, or NULL if an operation makes the whole chip busy
 * @command_mask: the address bits that command cycles decode
 * @cfi: the query table, by word address; a generic chip has &sim_part.cfi instead
 * @cfi_size: the length of @cfi
 * @auto_select: returns the Auto Select data at a word address, or a negative number if
 *	no code is defined there
 * @buffer_size: the size of the write buffer in bytes, or 0. A chip with a buffer also
 *	accepts erase commands in unlock bypass.
 * @generic: the chip is defined by a query table, so an unsupported command is a violation
 * @x8_only: commands, IDs and the query table are at byte addresses
 * @bypass: it has unlock bypass
 * @slow_unaligned: a buffer program takes twice as long if it starts off a buffer boundary
 * @read_only_suspend: programs are not allowed during an erase suspend
 * @resume_needs_reset: after a program during an erase suspend, Read/Reset must precede Resume
 * @ff_may_stall: %SIM_OPT_FF_STALLS applies
 * @software_protection: it has the protection command sets
 * @extended_block: it has the extended block, and the lock register for it
 * @vid_protection: blocks are protected and unprotected with RP at VID
 * @reset_aborts_timeout: Read/Reset during the erase timeout aborts the erase. Otherwise
 *	Read/Reset is ignored from the last cycle of the erase command on.
 * @ready_on_error: Ready/Busy is released while DQ5 is set
 * @word: time of a word or byte program. Here and in @buffer and @enhanced, entry 1
 *	applies at VPPH and entry 0 otherwise.
 * @buffer: time of an aligned Write to Buffer Program
 * @enhanced: time of an Enhanced Buffered Program; zero if there is none
 * @refusal: how long DQ6 toggles after a program that is ignored
 * @block_erase: time to erase one block
 * @chip_erase: time of a Chip Erase; zero if there is no such command
 * @erase_suspend: latency of Erase Suspend; zero if an erase cannot be suspended
 * @program_suspend: latency of Program Suspend; zero if a program cannot be suspended
 */
struct amd_family {
	unsigned int blocks;
	const u32 *bank_ends;
	u32 command_mask;
	const u8 *cfi;
	unsigned int cfi_size;
	int (*auto_select)(struct sim_chip *chip, u32 word);
	unsigned int buffer_size;
	bool generic;
	bool x8_only;
	bool bypass;
	bool slow_unaligned;
	bool read_only_suspend;
	bool resume_needs_reset;
	bool ff_may_stall;
	bool software_protection;
	bool extended_block;
	bool vid_protection;
	bool reset_aborts_timeout;
	bool ready_on_error;
	struct sim_time word[2];
	struct sim_time buffer[2];
	struct sim_time enhanced[2];
	struct sim_time refusal;
	struct sim_time block_erase;
	struct sim_time chip_erase;
	struct sim_time erase_suspend;
	struct sim_time program_suspend;
};

/**
 * struct amd_variant - one variant of a family; &sim_part.data points to this
 * @family: what it shares with the other variant
 * @regions: its blocks, in address order
 * @wp_block: the block that VPP/WP protects
 * @device: the device ID word in which the variants differ
 * @boot_flag: byte 4Fh of the query table
 * @extended_indicator: the extended block's Auto Select code, without the factory lock bit
 */
struct amd_variant {
	const struct amd_family *family;
	const struct sim_region *regions;
	unsigned int wp_block;
	u16 device;
	u8 boot_flag;
	u8 extended_indicator;
};

/**
 * struct amd_otp - the OTP contents, which follow the protection bits in &sim_chip.nv
 * @extended: the extended block
 * @password: the password
 * @lock_register: the lock register
 *
 * The M29W320D has none of these.
 */
struct amd_otp {
	u8 extended[AMD_EXTENDED_SIZE];
	u8 password[AMD_PASSWORD_SIZE];
	u8 lock_register[2];
};

/**
 * struct amd_buffer - the state of a write buffer while it is being loaded
 * @enhanced: it is for an Enhanced Buffered Program
 * @block: the block that the setup cycle named
 * @left: the data cycles still expected; after a bad one, the cycles until a delayed abort
 * @loaded: the number of data cycles that came in address order
 * @start: the address of the first data cycle
 * @span: the bytes from @start that the word count covers, up to the buffer boundary
 * @last: the last data loaded
 * @data: what to program, from @start on
 */
struct amd_buffer {
	bool enhanced;
	unsigned int block;
	unsigned int left;
	unsigned int loaded;
	u32 start;
	u32 span;
	u16 last;
	u16 data[SIM_MAX_PROGRAM];
};

/**
 * struct amd_erase - the state of a block or chip erase
 * @selected: the unprotected blocks to erase; after an error, the blocks that failed
 * @refused: the protected blocks that the command also named
 * @faulty: blocks that have failed so far
 * @block: the block that is being erased
 * @banks: the banks of the blocks that the command named
 * @in_bypass: it was started in unlock bypass
 * @needs_reset: it is suspended, and cannot be resumed before a Read/Reset
 */
struct amd_erase {
	unsigned long *selected;
	unsigned long *refused;
	unsigned long *faulty;
	unsigned int block;
	u32 banks;
	bool in_bypass;
	bool needs_reset;
};

/**
 * struct amd_password - a Password Unlock command
 * @too_soon: it began while the previous one was still being checked, and is ignored
 * @left: the words, or in x8 mode bytes, of the password that are still expected
 * @matched: a bit for each word or byte that was correct
 */
struct amd_password {
	bool too_soon;
	unsigned int left;
	unsigned int matched;
};

/**
 * struct amd_moment - a short time after a command
 * @ends: when it is over
 * @cycles: with instant timing, it is also over after this many more cycles
 */
struct amd_moment {
	u64 ends;
	unsigned int cycles;
};

/* The ways in which reads can lag behind the controller: see lag.c. */
#define AMD_LAG_OLD_DATA	BIT(0)
#define AMD_LAG_STILL		BIT(1)
#define AMD_LAG_STATUS		BIT(2)
#define AMD_LAG_ONES		BIT(3)
#define AMD_LAG_AT_END		(AMD_LAG_STATUS | AMD_LAG_ONES)

/**
 * struct amd_state - volatile state; &sim_chip.state points to this
 * @next: the handler for the next write cycle, or NULL between commands
 * @family: a copy of &amd_variant.family, which saves a pointer load in each cycle
 * @mode: the current mode, or NULL while reads return array data
 * @mode_before_query: the mode to which Read/Reset returns from query mode
 * @activity: the controller's state
 * @idle_banks: the banks that @activity leaves readable
 * @id_bank: the bank that Auto Select addressed
 * @outside_bypass: the banks that Unlock Bypass did not address
 * @status: the status register bits that do not toggle
 * @toggles: the current values of DQ6 and DQ2
 * @toggling: %AMD_DQ6_TOGGLE if each status read inverts DQ6, or 0
 * @lag: AMD_LAG_* flags
 * @untrue_reads: the reads that %AMD_LAG_ONES still affects
 * @bypass: in unlock bypass
 * @extended: the extended block is mapped in place of block 0
 * @stalled: %SIM_OPT_FF_STALLS is making the chip ignore commands until Read/Reset
 * @frozen: the NVPB Lock bit is set, so the non-volatile protection bits cannot change
 * @pulsed: an in-system protect or unprotect has had its first pulse
 * @unprotecting: an in-system chip unprotect has had its first pulse
 * @program_data: the data whose bit 7, inverted, is shown on DQ7 during the program
 * @protecting: the block whose non-volatile bit is being programmed
 * @wait_ends: when the pulse or verify delay of in-system protection ends
 * @starting: the time for which %AMD_LAG_OLD_DATA or %AMD_LAG_STILL lasts
 * @deaf: the time for which %SIM_OPT_DEAF_AFTER_QUERY makes the chip ignore writes
 * @volatile_locks: blocks that their volatile bit protects
 * @password: the Password Unlock command in progress
 * @erase: the erase in progress
 * @buffer: the buffer load in progress
 * @bitmaps: storage for @volatile_locks and the three bitmaps of @erase
 */
struct amd_state {
	amd_cycle_fn *next;
	const struct amd_family *family;
	const struct amd_mode *mode;
	const struct amd_mode *mode_before_query;
	enum amd_activity activity;
	u32 idle_banks;
	u32 id_bank;
	u32 outside_bypass;
	u16 status;
	u16 toggles;
	u16 toggling;
	u8 lag;
	u8 untrue_reads;
	bool bypass;
	bool extended;
	bool stalled;
	bool frozen;
	bool pulsed;
	bool unprotecting;
	u16 program_data;
	unsigned int protecting;
	u64 wait_ends;
	struct amd_moment starting;
	struct amd_moment deaf;
	unsigned long *volatile_locks;
	struct amd_password password;
	struct amd_erase erase;
	struct amd_buffer buffer;
	unsigned long bitmaps[];
};

#define AMD_STATE_SIZE(blocks) \
	(sizeof(struct amd_state) + 4 * BITS_TO_LONGS(blocks) * sizeof(unsigned long))

static inline const struct amd_variant *amd_variant(const struct sim_chip *chip)
{
	return chip->part->data;
}

/* &sim_chip.nv starts with one byte per block for its non-volatile bit. 0 means protected. */
static inline u8 *amd_unprotected(const struct sim_chip *chip)
{
	return chip->nv;
}

static inline struct amd_otp *amd_otp(const struct sim_chip *chip)
{
	return chip->nv + amd_variant(chip)->family->blocks;
}

/* Log2 of the bytes in a cycle. */
static inline unsigned int amd_shift(const struct sim_chip *chip)
{
	return !chip->x8;
}

/* Commands are decoded from DQ7 to DQ0 alone. */
static inline u8 amd_code(u16 value)
{
	return value & 0xff;
}

static inline bool amd_suspended(const struct sim_chip *chip, enum amd_op op)
{
	return chip->ops[op].state == SIM_OP_SUSPENDED;
}

/* Whether an erase is suspended, and @option makes the chip ignore a command then. */
static inline bool amd_suspend_ignores(const struct sim_chip *chip, u64 option)
{
	return chip->options & option && amd_suspended(chip, AMD_OP_ERASE);
}

/* Whether programming a 1 over a 0 fails. That sets DQ5, and is not a violation. */
static inline bool amd_strict(const struct sim_chip *chip)
{
	return !(chip->options & SIM_OPT_SILENT_OVERWRITE);
}

/* banks.c */
u32 sim_amd_find_bank(const struct sim_chip *chip, u32 addr);
u16 sim_amd_idle_bank_read(struct sim_chip *chip, u32 addr);
bool sim_amd_in_paused_block(const struct sim_chip *chip, u32 addr, u32 len);

/* The bank at @addr. A chip without banks counts as all of them. */
static inline u32 amd_bank(const struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	return unlikely(s->family->bank_ends) ? sim_amd_find_bank(chip, addr) : AMD_ALL_BANKS;
}

/* Whether @addr is outside the banks of the current operation, or of the one that just ended. */
static inline bool amd_in_idle_bank(const struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	return unlikely(s->idle_banks) && s->idle_banks & amd_bank(chip, addr);
}

/* Whether the chip ignores a command for @addr, because another bank is in unlock bypass. */
static inline bool amd_bypass_elsewhere(const struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	return unlikely(s->outside_bypass) && s->bypass && s->outside_bypass & amd_bank(chip, addr);
}

/* chip.c */
unsigned int sim_amd_block(const struct sim_chip *chip, u32 addr);
u32 sim_amd_block_start(const struct sim_chip *chip, unsigned int block);
void sim_amd_manufacture(struct sim_chip *chip);
void sim_amd_reset(struct sim_chip *chip);
bool sim_amd_in_read_mode(struct sim_chip *chip);
bool sim_amd_ready(struct sim_chip *chip);
void sim_amd_pin_changed(struct sim_chip *chip, enum sim_pin pin);
void sim_amd_op_ended(struct sim_chip *chip, struct sim_op *op);
void sim_amd_op_suspended(struct sim_chip *chip, struct sim_op *op);

/* command.c */
void sim_amd_write(struct sim_chip *chip, u32 addr, u16 value);
void sim_amd_resume(struct sim_chip *chip);
void sim_amd_stray(struct sim_chip *chip, u16 value);
void sim_amd_unsupported(struct sim_chip *chip, const char *command);
bool sim_amd_is_query(const struct sim_chip *chip, u32 addr, u16 value);
bool sim_amd_forbidden_in_suspend(struct sim_chip *chip, const char *command);

/* read.c */
extern const struct amd_mode sim_amd_auto_select_mode;
void sim_amd_enter_query(struct sim_chip *chip);
u16 sim_amd_indicator(const struct sim_chip *chip);
u16 sim_amd_undefined_bits(struct sim_chip *chip);
void sim_amd_show_status(struct sim_chip *chip, enum amd_activity activity, u16 ones, u16 zeros);
void sim_amd_show_failure(struct sim_chip *chip, enum amd_activity activity);
u16 sim_amd_idle_read(struct sim_chip *chip, u32 addr);
u16 sim_amd_prompt_read(struct sim_chip *chip, u32 addr);
u16 sim_amd_read(struct sim_chip *chip, u32 addr);
bool sim_amd_reads_array(struct sim_chip *chip, u32 addr, u32 len);

/* lag.c */
void sim_amd_lag_program(struct sim_chip *chip);
void sim_amd_lag_clear(struct sim_chip *chip);
void sim_amd_succeed(struct sim_chip *chip, const struct sim_op *op);
u16 sim_amd_lagging_read(struct sim_chip *chip, u32 addr);
void sim_amd_left_query(struct sim_chip *chip);
bool sim_amd_deaf(struct sim_chip *chip);

/* program.c */
void sim_amd_show_program(struct sim_chip *chip, enum amd_activity activity, u16 data);
void sim_amd_start_program(struct sim_chip *chip, struct sim_request *request, u16 last);
bool sim_amd_program(struct sim_chip *chip, struct sim_request *request, u16 last);
void sim_amd_program_word(struct sim_chip *chip, u32 addr, u16 value);
void sim_amd_program_suspend(struct sim_chip *chip);
void sim_amd_program_resume(struct sim_chip *chip);
void sim_amd_program_ended(struct sim_chip *chip, struct sim_op *op);

/* buffer.c */
bool sim_amd_buffer_command(struct sim_chip *chip, u32 addr, u16 value);

/* erase.c */
void sim_amd_erase_blocks(struct sim_chip *chip, u32 addr);
void sim_amd_erase_chip(struct sim_chip *chip);
void sim_amd_erase_timeout_write(struct sim_chip *chip, u32 addr, u16 value);
void sim_amd_erase_suspend(struct sim_chip *chip);
void sim_amd_erase_resume(struct sim_chip *chip);
void sim_amd_erase_ended(struct sim_chip *chip, struct sim_op *op);

/* protect.c */
bool sim_amd_shown_locked(const struct sim_chip *chip, unsigned int block);
bool sim_amd_protected(const struct sim_chip *chip, unsigned int block);
void sim_amd_start_protect(struct sim_chip *chip, unsigned int block, struct sim_time time);
void sim_amd_start_unprotect(struct sim_chip *chip, struct sim_time time);
void sim_amd_protection_ended(struct sim_chip *chip, struct sim_op *op);

/* sets.c */
bool sim_amd_password_mode(const struct sim_chip *chip);
bool sim_amd_extended_locked(const struct sim_chip *chip);
bool sim_amd_in_set(const struct sim_chip *chip);
bool sim_amd_enter_set(struct sim_chip *chip, u16 value);

/* vid.c */
bool sim_amd_vid_command(struct sim_chip *chip, u32 addr, u16 value);
void sim_amd_vid_removed(struct sim_chip *chip);

/* The fields of a &struct sim_part that the M29W128G and the M29W320D share. */
#define AMD_PART_COMMON(blocks)				\
	.x8 = true,					\
	.x16 = true,					\
	.state_size = AMD_STATE_SIZE(blocks),		\
	.reset = sim_amd_reset,				\
	.read = sim_amd_read,				\
	.write = sim_amd_write,				\
	.reads_array = sim_amd_reads_array,		\
	.in_read_mode = sim_amd_in_read_mode,		\
	.op_ended = sim_amd_op_ended,			\
	.op_suspended = sim_amd_op_suspended,		\
	.pin_changed = sim_amd_pin_changed,		\
	.ready = sim_amd_ready

#endif /* STNOR_SIM_AMD_H */
