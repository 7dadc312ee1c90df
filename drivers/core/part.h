/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a chip driver and a command set describe themselves to the core.
 *
 * A chip's CFI table gives its parameters. A part's row adds what the table omits
 * or gets wrong, and its family's fixups amend the result.
 *
 * Sizes in these tables are those of one chip. Addresses and lengths passed to
 * a hook are bytes on the bus, with the interleave applied.
 */
#ifndef STNOR_PART_H
#define STNOR_PART_H

#include <linux/bits.h>
#include <linux/types.h>

#define STNOR_MAX_IDS		3
#define STNOR_MAX_REGIONS	8

/* The JEDEC code that a family has if it states none. */
#define STNOR_DEFAULT_MANUFACTURER	0x0020

struct attribute_group;
struct stnor;
struct stnor_cfi;
struct stnor_claim;
struct stnor_op;

/* What a program/erase controller can be busy with. */
enum stnor_step {
	STNOR_STEP_WORD,
	STNOR_STEP_BUFFER,
	STNOR_STEP_PAGE,
	STNOR_STEP_STREAM,
	STNOR_STEP_ERASE,
	STNOR_STEP_CHIP_ERASE,
	STNOR_STEP_SUSPEND,
	STNOR_STEP_LOCK,
	STNOR_STEP_UNLOCK,
	STNOR_STEPS
};

struct stnor_time {
	u32 typical_us;
	u32 max_us;
};

struct stnor_region {
	u32 blocks;
	u32 block_size;
};

struct stnor_range {
	u32 start;
	u32 len;
};

/* The limits of a supply, in microvolts. */
struct stnor_voltage {
	int min;
	int max;
};

struct stnor_cfi_byte {
	u16 offset;
	u8 value;
};

/**
 * struct stnor_block - an erase block
 * @index: its number, counted from the lowest address
 * @start: its address on the bus
 * @size: its size on the bus
 */
struct stnor_block {
	unsigned int index;
	u32 start;
	u32 size;
};

/**
 * enum stnor_stage - when in probe a fixup runs
 * @STNOR_AFTER_CFI: the table and the row have been read. It must make no bus cycle.
 * @STNOR_AFTER_RECOVERY: blocks and dies are laid out, and the chips are in read mode
 * @STNOR_AFTER_UNLOCK: the MTD is registered. For trials of fast commands, so
 *	it is left out if those are turned off. It cannot fail.
 */
enum stnor_stage {
	STNOR_AFTER_CFI,
	STNOR_AFTER_RECOVERY,
	STNOR_AFTER_UNLOCK,
};

/**
 * struct stnor_fixup - an amendment to what CFI says
 * @name: for debugfs; NULL ends a list
 * @stage: when it runs
 * @apply: changes &stnor.params, or the flags, locks or OTP areas in &struct stnor
 */
struct stnor_fixup {
	const char *name;
	enum stnor_stage stage;
	int (*apply)(struct stnor *nor);
};

/**
 * struct stnor_cmdset - the bus sequences of a command family
 * @cfi_id: its number in the CFI table
 * @other_cfi_id: optional: a second number that it serves
 * @long_id: optional: the low byte of a device code that two more codes follow
 * @times: optional: for what neither the table nor the row states
 * @fixups: optional: run before the family's, unless the row is complete
 * @security_files: optional: sysfs files for a chip with &struct stnor_security_ops
 * @declines: optional: why the chip with these IDs is left to the stock driver, or NULL
 * @describe: optional: check the extended CFI table, and set parameters from it
 * @flush: optional: end a command that awaits data, with cycles that harm no chip
 *	of any command set
 * @wake: optional: like @settle, when the geometry is not known yet. It is enough
 *	that the chip answers a query afterwards. Unless a chip is @expected, it
 *	does not wait long for what may be an empty socket.
 * @point: offer mtd_point(). Only where the stock driver does: the boards of
 *	other parts never had to say that their bus forbids unaligned access.
 * @settle: bring the claimed die to read mode from any state, and finish a
 *	suspended erase. If @patient, also wait for an erase that is running.
 * @read_id: fetch the manufacturer's code and @count device codes of the die
 *	that holds @addr, as bus words
 * @answers: optional: whether a die is there, without its IDs. A row that states
 *	its dies gets this as &stnor_params.answers.
 * @read_status: optional: enter status mode
 * @read_array: optional: leave the status mode that a command has entered
 * @begin_program: optional: called before a run of program commands
 * @end_program: optional: called after it
 * @start_word: start to program the one bus word at @data
 * @start_buffer: start to program @len bytes, from the start of a buffer
 * @start_erase: start a block erase
 * @write_ignored: optional: whether protection explains why data at @addr did
 *	not stick though the chip reported nothing
 * @suspend: returns %STNOR_PAUSED with the array readable, -ETIMEDOUT if the
 *	operation goes on regardless, or its result if it ended first
 * @resume: continue a paused operation
 * @at_vpph: optional: try once whether every chip shows that VPPH has reached it
 * @left_vpph: optional: likewise, that it has gone
 *
 * The start hooks set &stnor_op.poll. Every hook but those and @resume finds
 * the chip in read mode or status mode, and leaves it in read mode.
 */
struct stnor_cmdset {
	u16 cfi_id;
	u16 other_cfi_id;
	u8 long_id;
	struct stnor_time times[STNOR_STEPS];
	const struct stnor_fixup *fixups;
	const struct attribute_group *security_files;
	const char *(*declines)(struct stnor *nor);
	int (*describe)(struct stnor_cfi *cfi);
	void (*flush)(struct stnor_claim *claim);
	int (*wake)(struct stnor_claim *claim, bool expected);
	bool point;
	int (*settle)(struct stnor_claim *claim, bool patient);
	void (*read_id)(struct stnor *nor, u32 addr, u32 *id, unsigned int count);
	bool (*answers)(struct stnor *nor, u32 addr);
	void (*read_status)(struct stnor *nor, u32 addr);
	void (*read_array)(struct stnor *nor, u32 addr);
	void (*begin_program)(struct stnor_claim *claim);
	void (*end_program)(struct stnor_claim *claim);
	int (*start_word)(struct stnor_op *op, const u8 *data, u32 len);
	int (*start_buffer)(struct stnor_op *op, const u8 *data, u32 len);
	int (*start_erase)(struct stnor_op *op);
	bool (*write_ignored)(struct stnor_claim *claim, u32 addr);
	int (*suspend)(struct stnor_op *op);
	int (*resume)(struct stnor_op *op);
	bool (*at_vpph)(struct stnor_claim *claim);
	bool (*left_vpph)(struct stnor_claim *claim);
};

#define STNOR_PAUSED		1

/* The kinds of protection that a block can have. */
#define STNOR_LOCK_VOLATILE	BIT(0)
#define STNOR_LOCK_NONVOLATILE	BIT(1)
#define STNOR_LOCK_DOWN		BIT(2)
#define STNOR_LOCK_READ		BIT(3)
#define STNOR_LOCK_WRITE	(STNOR_LOCK_VOLATILE | STNOR_LOCK_NONVOLATILE)

/**
 * struct stnor_lock_state - the locks of a block, on chips side by side
 * @any: the kinds that at least one chip has set
 * @all: the kinds that every chip has set
 */
struct stnor_lock_state {
	u8 any;
	u8 all;
};

/**
 * struct stnor_lock_ops - block protection; the core reads every change back
 * @kinds: the STNOR_LOCK_* kinds that the part has. With none, MEMUNLOCK succeeds.
 * @shared_size: below this address, lock-down and read-lock are all or nothing
 * @is_locked: whether the block is write-locked. Works in an erase suspend.
 * @get: all its locks
 * @set: set or clear one kind. Never asked to clear a non-volatile lock.
 *	NULL if the locks can only be queried.
 * @clear_nonvolatile: clear those of the whole claimed die
 * @out_of_reach: optional: whether this board cannot get at the block's locks.
 *	@is_locked and @get then report none, and @set is not called.
 */
struct stnor_lock_ops {
	u8 kinds;
	u32 shared_size;
	bool (*is_locked)(struct stnor *nor, const struct stnor_block *block);
	struct stnor_lock_state (*get)(struct stnor *nor, const struct stnor_block *block);
	int (*set)(struct stnor_claim *claim, const struct stnor_block *block, u8 kind, bool on);
	int (*clear_nonvolatile)(struct stnor_claim *claim);
	bool (*out_of_reach)(struct stnor *nor, const struct stnor_block *block);
};

/* What a lock register can make permanent. */
#define STNOR_SEAL_OTP		BIT(0)
#define STNOR_SEAL_NONVOLATILE	BIT(1)
#define STNOR_SEAL_PASSWORD	BIT(2)

/**
 * struct stnor_security_ops - what guards the non-volatile locks
 * @is_frozen: whether they are closed to changes
 * @freeze: close them until a reset, or until the password is given
 * @program_password: store a password for good
 * @verify_password: compare one with what is stored
 * @give_password: lift the freeze
 * @get_seals: the STNOR_SEAL_* bits that are set
 * @seal: set @seals for good; @password matters with %STNOR_SEAL_PASSWORD
 */
struct stnor_security_ops {
	bool (*is_frozen)(struct stnor *nor);
	int (*freeze)(struct stnor_claim *claim);
	int (*program_password)(struct stnor_claim *claim, const u64 *password);
	int (*verify_password)(struct stnor_claim *claim, const u64 *password);
	int (*give_password)(struct stnor_claim *claim, const u64 *password);
	unsigned int (*get_seals)(struct stnor *nor);
	int (*seal)(struct stnor_claim *claim, unsigned int seals, const u64 *password);
};

struct stnor_otp_area;

/**
 * struct stnor_otp_ops - access to one kind of one-time programmable memory
 * @read: one bus word
 * @program: one bus word; the core reads it back
 * @locked_chips: in how many of the chips region @index is locked
 * @lock: lock region @index
 *
 * A factory area needs only @read.
 */
struct stnor_otp_ops {
	u32 (*read)(struct stnor *nor, u32 addr);
	int (*program)(struct stnor_claim *claim, u32 addr, u32 word);
	unsigned int (*locked_chips)(struct stnor *nor, const struct stnor_otp_area *area,
				     unsigned int index);
	int (*lock)(struct stnor_claim *claim, const struct stnor_otp_area *area,
		    unsigned int index);
};

/**
 * struct stnor_otp_area - adjacent OTP regions of one size
 * @ops: how to reach them; NULL ends a table of areas
 * @first: word address of the first region
 * @words: words in a region; they are bytes only on a chip that has no x16 mode
 * @regions: how many there are
 * @lock_word: word address of their lock bits
 * @lock_bit: the bit that locks the first region
 * @base: optional: the bus address in the chip from which @first and @lock_word
 *	count. In the copy that @ops get, the chip's own address has been added.
 */
struct stnor_otp_area {
	const struct stnor_otp_ops *ops;
	u16 first;
	u16 words;
	u16 regions;
	u16 lock_word;
	u8 lock_bit;
	u32 base;
};

#define STNOR_HAS_X8		BIT(0)
#define STNOR_HAS_X16		BIT(1)
#define STNOR_HAS_WP		BIT(2)
#define STNOR_HAS_VPP		BIT(3)
#define STNOR_HAS_VID		BIT(4)
#define STNOR_VPPH_PROGRAM	BIT(5)	/* programs faster at VPPH */
#define STNOR_VPPH_ERASE	BIT(6)	/* erases faster at VPPH */
#define STNOR_VPPH_ON_WP	BIT(7)	/* VPPH and WP are one pin */
#define STNOR_VPPH_COMMANDS	BIT(8)	/* page program and chip erase need VPPH */
#define STNOR_PROGRAM_SUSPEND	BIT(9)	/* worth it for buffers */
#define STNOR_PAGE_PROGRAM	BIT(10)	/* start_page may be used */
#define STNOR_STREAM_PROGRAM	BIT(11)	/* stream may be used */
#define STNOR_CHIP_ERASE	BIT(12)	/* start_chip_erase may be used */
#define STNOR_POWERS_UP_LOCKED	BIT(13)
#define STNOR_NO_ERASE_SUSPEND	BIT(14)
#define STNOR_NO_SMALL_SUSPEND	BIT(15)	/* only a block of the largest size can be suspended */
#define STNOR_SUSPEND_READS_ONLY BIT(16)	/* no program in an erase suspend */
#define STNOR_NO_MEMLOCK	BIT(17)	/* locks are changed through sysfs only */
#define STNOR_NO_ROW		BIT(18)	/* set by the core: the chip is known by its table alone */
#define STNOR_LIKE_STOCK	BIT(19)	/* set by the core: the node names none of our parts */

/**
 * struct stnor_params - what the core works from
 * @size: in bytes
 * @dies: how many program/erase controllers share that size
 * @bank_size: of the parts of a die that can be read while another is busy, or 0
 * @buffer_size: of the write buffer, or 0 if it is not used
 * @page_size: of what @start_page programs, or 0
 * @writebuf_size: the most that a power cut can leave half programmed. UBIFS
 *	images rely on it, so it does not depend on which commands are in use.
 * @read_size: how much can be read in about half a millisecond
 * @regions: the blocks, from the lowest address
 * @wp: what the WP pin protects outright
 * @tbl: what the TBL pin protects
 * @times: of each step
 * @security: optional: what guards the non-volatile locks
 * @answers: optional: whether a die other than a chip's first is there. Without
 *	this hook it is asked for its IDs.
 * @start_page: optional: like &stnor_cmdset.start_buffer, for one whole page
 * @stream: optional: program whole buffers in one block, at VPPH, with no
 *	other access to the die meanwhile. Sets @len to how far it got.
 * @start_chip_erase: optional; -EAGAIN if it was not seen to start
 * @read_locked: optional: whether reads of a block would give false data
 */
struct stnor_params {
	u32 size;
	u32 dies;
	u32 bank_size;
	u32 buffer_size;
	u32 page_size;
	u32 writebuf_size;
	u32 read_size;
	struct stnor_region regions[STNOR_MAX_REGIONS];
	struct stnor_range wp;
	struct stnor_range tbl;
	struct stnor_time times[STNOR_STEPS];
	const struct stnor_security_ops *security;

	bool (*answers)(struct stnor *nor, u32 addr);
	int (*start_page)(struct stnor_op *op, const u8 *data, u32 len);
	int (*stream)(struct stnor_claim *claim, u32 addr, const u8 *data, u32 *len);
	int (*start_chip_erase)(struct stnor_op *op);
	bool (*read_locked)(struct stnor *nor, const struct stnor_block *block);
};

/**
 * struct stnor_family - what the variants of a part have in common
 * @cmdset: its command family. All else is optional.
 * @manufacturer: its JEDEC code
 * @flags: STNOR_HAS_X8 and the rest, added to those that the table gives
 * @fixups: run in their order, stage by stage
 * @cfi: bytes without which a chip is not this part, ending with offset 0
 * @size: in bytes. A row that states it is complete: the table adds nothing to
 *	it, and a chip whose table has another geometry is refused.
 * @dies: like the next four, takes the place of that in &struct stnor_params
 * @bank_size: likewise
 * @buffer_size: likewise
 * @page_size: likewise
 * @read_size: likewise
 * @ids: how many device codes identify it, if not as many as its command set reads
 * @cfi_extended: where the extended CFI table must be, if a node names only the part
 * @cfi_end: offset after the last byte of the CFI data
 * @times: from the datasheet. A step that is left out keeps the table's.
 * @vpp_uv: what VPP or VPEN takes for ordinary work
 * @vpph_uv: what it takes as VPPH
 * @vid_uv: what RP takes as VID
 * @absent_hint: what to check if no chip answers
 * @locks: block protection
 * @security: as in &struct stnor_params
 * @factory_otp: starts with the unique device number
 * @user_otp: the areas that a user can write
 * @priv_size: of &stnor.priv
 * @identify: for a part without CFI, whose row is complete: whether a real chip answers
 * @init: a last fixup of the stage %STNOR_AFTER_RECOVERY
 * @configure: set what a reset loses, other than locks
 * @tune: a last fixup of the stage %STNOR_AFTER_UNLOCK
 * @release: undo @configure, for whoever has the chip next. Also called if probe
 *	fails once @init has succeeded.
 * @start_page: as in &struct stnor_params
 * @stream: likewise
 * @start_chip_erase: likewise
 * @read_locked: likewise
 */
struct stnor_family {
	const struct stnor_cmdset *cmdset;
	u16 manufacturer;
	unsigned int flags;
	const struct stnor_fixup *fixups;
	const struct stnor_cfi_byte *cfi;
	u32 size;
	unsigned int dies;
	u32 bank_size;
	u32 buffer_size;
	u32 page_size;
	u32 read_size;
	unsigned int ids;
	u16 cfi_extended;
	u16 cfi_end;
	struct stnor_time times[STNOR_STEPS];
	struct stnor_voltage vpp_uv;
	struct stnor_voltage vpph_uv;
	struct stnor_voltage vid_uv;
	const char *absent_hint;
	const struct stnor_lock_ops *locks;
	const struct stnor_security_ops *security;
	const struct stnor_otp_area *factory_otp;
	const struct stnor_otp_area *user_otp;
	size_t priv_size;

	bool (*identify)(struct stnor *nor);
	int (*init)(struct stnor *nor);
	int (*configure)(struct stnor_claim *claim);
	void (*tune)(struct stnor *nor);
	void (*release)(struct stnor_claim *claim);
	int (*start_page)(struct stnor_op *op, const u8 *data, u32 len);
	int (*stream)(struct stnor_claim *claim, u32 addr, const u8 *data, u32 *len);
	int (*start_chip_erase)(struct stnor_op *op);
	bool (*read_locked)(struct stnor *nor, const struct stnor_block *block);
};

/**
 * struct stnor_part - the row of one variant
 * @name: as printed on the package
 * @family: the rest of its description
 * @id: its device codes. All that follows is optional.
 * @regions: takes the place of that in &struct stnor_params
 * @wp: likewise
 * @tbl: likewise
 * @cfi: further bytes, as in &struct stnor_family
 */
struct stnor_part {
	const char *name;
	const struct stnor_family *family;
	u16 id[STNOR_MAX_IDS];
	struct stnor_region regions[STNOR_MAX_REGIONS];
	struct stnor_range wp;
	struct stnor_range tbl;
	const struct stnor_cfi_byte *cfi;
};

#endif /* STNOR_PART_H */
