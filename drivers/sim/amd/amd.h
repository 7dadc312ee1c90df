/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The state machine that the AMD-style models share. Sections and tables are
 * those of the M29W128G's datasheet unless the M29W320D is named.
 */
#ifndef STNOR_SIM_AMD_H
#define STNOR_SIM_AMD_H

#include <linux/bitmap.h>
#include <linux/sizes.h>

#include "../model/model.h"
#include "../model/regions.h"

#define AMD_ENHANCED_PAGE	512
#define AMD_EXTENDED_SIZE	256
#define AMD_PASSWORD_SIZE	8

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

/* Why every read returns the status register. */
enum amd_activity {
	AMD_IDLE,
	AMD_PROGRAMMING,
	AMD_CHANGING_BITS,
	AMD_CHECKING_PASSWORD,
	AMD_PROGRAM_FAILED,
	AMD_BUFFER_ABORTED,
	/* From here on DQ2 toggles in the selected blocks. */
	AMD_ERASE_TIMEOUT,
	AMD_ERASE_ABORTING,
	AMD_ERASING_BLOCKS,
	AMD_ERASING_CHIP,
	AMD_ERASE_FAILED,
};

/* Tags of %AMD_OP_PROTECTION. */
enum amd_protection_op { AMD_PROTECT, AMD_UNPROTECT, AMD_RIGHT_PASSWORD, AMD_WRONG_PASSWORD };

typedef void amd_cycle_fn(struct sim_chip *chip, u32 addr, u16 value);

/**
 * struct amd_mode - a mode in which reads do not show the array
 * @read: a read cycle, while the controller is idle
 * @write: the first cycle of a command
 */
struct amd_mode {
	u16 (*read)(struct sim_chip *chip, u32 addr);
	amd_cycle_fn *write;
};

/**
 * struct amd_family - what a datasheet says of all its variants
 * @blocks: how many there are
 * @command_mask: the address bits that command cycles decode
 * @cfi: the query table, by word address; a generic chip has &sim_part.cfi instead
 * @cfi_size: its length
 * @auto_select: the word at a word address in Auto Select, or a negative number
 * @buffer_size: of the write buffer in bytes, or 0. A chip that has one also
 *	erases in unlock bypass.
 * @generic: a command that it lacks is a violation, since only a table describes it
 * @x8_only: commands, IDs and the query table are at byte addresses
 * @bypass: it has unlock bypass
 * @slow_unaligned: a buffer takes twice as long if it starts off a boundary
 * @read_only_suspend: it takes no program during an erase suspend
 * @resume_needs_reset: after such a program, Read/Reset must come before Resume
 * @ff_may_stall: %SIM_OPT_FF_STALLS applies
 * @software_protection: it has the protection command sets
 * @extended_block: it has the extended block, and the lock register for it
 * @vid_protection: it protects and unprotects with RP at VID
 * @reset_aborts_timeout: Read/Reset drops a block erase that has not yet started
 * @ready_on_error: Ready/Busy is released while DQ5 is set
 * @word: time of a word or byte program; this and the next two have a second
 *	entry for VPPH
 * @buffer: time of an aligned Write to Buffer Program
 * @enhanced: time of an Enhanced Buffered Program; zero if there is none
 * @refusal: how long DQ6 toggles after a program that is ignored
 * @block_erase: time for one block
 * @chip_erase: time for all of them; zero if there is no such command
 * @erase_suspend: latency; zero if an erase cannot be suspended
 * @program_suspend: latency; zero if a program cannot be suspended
 */
struct amd_family {
	unsigned int blocks;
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
 * struct amd_variant - &sim_part.data
 * @family: what it shares with its sibling
 * @regions: its blocks, in address order
 * @wp_block: the block that VPP/WP protects
 * @device: the identity word that tells it from its sibling
 * @boot_flag: byte 4Fh of the query table
 * @extended_indicator: the extended block's indicator, unless factory locked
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
 * struct amd_otp - what follows the blocks' bits in &sim_chip.nv, except on the M29W320D
 * @extended: the extended block
 * @password: the password
 * @lock_register: the lock register
 */
struct amd_otp {
	u8 extended[AMD_EXTENDED_SIZE];
	u8 password[AMD_PASSWORD_SIZE];
	u8 lock_register[2];
};

/**
 * struct amd_buffer - a buffer load
 * @enhanced: it is for an Enhanced Buffered Program
 * @block: the block that the setup cycle named
 * @left: loads still to come; after a bad one, cycles until a late abort
 * @loaded: loads that came in address order
 * @start: address of the first load
 * @span: bytes from @start that the count allows, within the page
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
 * struct amd_erase - an erase
 * @selected: unprotected blocks that it was given; after an error, the faulty ones
 * @refused: protected blocks that it was given
 * @faulty: blocks that have failed so far
 * @block: the block that the controller works on
 * @in_bypass: it was started in unlock bypass
 * @needs_reset: it is suspended, and cannot be resumed before a Read/Reset
 */
struct amd_erase {
	unsigned long *selected;
	unsigned long *refused;
	unsigned long *faulty;
	unsigned int block;
	bool in_bypass;
	bool needs_reset;
};

/**
 * struct amd_password - a Password Unlock command
 * @too_soon: it began within 1 us of the last one
 * @left: portions still to come
 * @matched: a bit for each portion that was right
 */
struct amd_password {
	bool too_soon;
	unsigned int left;
	unsigned int matched;
};

/**
 * struct amd_state - &sim_chip.state
 * @next: what takes the next write, or NULL between commands
 * @family: the chip's family, a load nearer than through its part
 * @mode: NULL while reads show the array
 * @mode_before_query: where Read/Reset leads from the query table
 * @activity: what the controller does or reports
 * @status: the steady bits of the status register
 * @toggles: DQ6 and DQ2
 * @toggling: DQ6 if each read of the status turns it over, or 0
 * @bypass: in unlock bypass
 * @extended: the extended block is in the place of block 0
 * @stalled: deaf until Read/Reset, by %SIM_OPT_FF_STALLS
 * @frozen: the NVPB Lock bit is set
 * @pulsed: an in-system protect or unprotect has had its first pulse
 * @unprotecting: an in-system chip unprotect has had its first pulse
 * @program_data: what DQ7 complements during the program
 * @protecting: the block whose non-volatile bit is being programmed
 * @wait_ends: when the pause that in-system protection calls for is over
 * @volatile_locks: blocks that their volatile bit protects
 * @password: a Password Unlock command
 * @erase: an erase
 * @buffer: a buffer load
 * @bitmaps: room for @volatile_locks and the three bitmaps of @erase
 */
struct amd_state {
	amd_cycle_fn *next;
	const struct amd_family *family;
	const struct amd_mode *mode;
	const struct amd_mode *mode_before_query;
	enum amd_activity activity;
	u16 status;
	u16 toggles;
	u16 toggling;
	bool bypass;
	bool extended;
	bool stalled;
	bool frozen;
	bool pulsed;
	bool unprotecting;
	u16 program_data;
	unsigned int protecting;
	u64 wait_ends;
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

/* &sim_chip.nv starts with a byte for each block: its non-volatile bit, which protects at 0. */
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

/* Whether a program that asks for a 1 over a 0 fails. */
static inline bool amd_strict(const struct sim_chip *chip)
{
	return !(chip->options & SIM_OPT_SILENT_OVERWRITE);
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
void sim_amd_lacks(struct sim_chip *chip, const char *command);
bool sim_amd_is_query(const struct sim_chip *chip, u32 addr, u16 value);
bool sim_amd_forbidden_in_suspend(struct sim_chip *chip, const char *command);

/* read.c */
extern const struct amd_mode sim_amd_auto_select_mode;
void sim_amd_enter_query(struct sim_chip *chip);
u16 sim_amd_indicator(const struct sim_chip *chip);
u16 sim_amd_open_bits(struct sim_chip *chip);
void sim_amd_show_status(struct sim_chip *chip, enum amd_activity activity, u16 ones, u16 zeros);
void sim_amd_show_failure(struct sim_chip *chip, enum amd_activity activity);
u16 sim_amd_read(struct sim_chip *chip, u32 addr);
bool sim_amd_reads_array(struct sim_chip *chip, u32 addr, u32 len);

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
