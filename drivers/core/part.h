/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a chip driver and a command set describe themselves to the core.
 *
 * Sizes in these tables are those of one chip. Addresses and lengths passed to
 * a hook are bytes on the bus, with the interleave applied.
 */
#ifndef STNOR_PART_H
#define STNOR_PART_H

#include <linux/bits.h>
#include <linux/types.h>

#define STNOR_MAX_IDS		3
#define STNOR_MAX_REGIONS	5

struct stnor;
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
 * struct stnor_cmdset - the bus sequences of a command family
 * @cfi_id: its number in the CFI table
 * @point: offer mtd_point(). Only where the stock driver does: the boards of
 *	other parts never had to say that their bus forbids unaligned access.
 * @settle: bring the claimed die to read mode from any state, and finish a
 *	suspended erase. If @patient, also wait for an erase that is running.
 * @read_id: fetch the manufacturer's code and @count device codes of the die
 *	that holds @addr, as bus words
 * @answers: for parts with two dies: whether the one that has no codes is there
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
	bool point;
	int (*settle)(struct stnor_claim *claim, bool patient);
	void (*read_id)(struct stnor *nor, u32 addr, u32 *id, unsigned int count);
	bool (*answers)(struct stnor *nor, u32 addr);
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
 * @kinds: the STNOR_LOCK_* kinds that the part has
 * @shared_size: below this address, lock-down and read-lock are all or nothing
 * @is_locked: whether the block is write-locked. Works in an erase suspend.
 * @get: all its locks
 * @set: set or clear one kind. Never asked to clear a non-volatile lock.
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
 * @words: 16-bit words in a region
 * @regions: how many there are
 * @lock_word: word address of their lock bits
 * @lock_bit: the bit that locks the first region
 */
struct stnor_otp_area {
	const struct stnor_otp_ops *ops;
	u16 first;
	u16 words;
	u16 regions;
	u16 lock_word;
	u8 lock_bit;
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

/**
 * struct stnor_family - what the variants of a part have in common
 * @cmdset: its command family
 * @flags: STNOR_HAS_X8 and the rest. @init may change the copy in &stnor.flags.
 * @size: in bytes
 * @dies: how many program/erase controllers share that size
 * @bank_size: of the parts of a die that can be read while another is busy, or 0
 * @buffer_size: of the write buffer, or 0
 * @page_size: of what @start_page programs, or 0
 * @read_size: how much can be read in about half a millisecond
 * @ids: how many device codes identify it
 * @cfi_extended: offset of the extended CFI table; 0 for a part without CFI
 * @cfi_end: offset after the last byte of the CFI data
 * @times: from the datasheet
 * @vpp_uv: optional: what VPP or VPEN takes for ordinary work
 * @vpph_uv: optional: what it takes as VPPH
 * @vid_uv: optional: what RP takes as VID
 * @absent_hint: optional: what to check if no chip answers
 * @locks: block protection
 * @security: optional
 * @factory_otp: optional; starts with the unique device number
 * @user_otp: optional
 * @priv_size: of &stnor.priv
 * @identify: for a part without CFI: whether a real chip answers
 * @init: optional: adapt to the chip and the board, once it is identified
 * @configure: optional: set what a reset loses, other than locks
 * @tune: optional: look for fast commands, once blocks are unlocked
 * @release: optional: undo @configure, for whoever has the chip next. Also called
 *	if probe fails once @init has succeeded.
 * @start_page: optional: like &stnor_cmdset.start_buffer, for one whole page
 * @stream: optional: program whole buffers in one block, at VPPH, with no
 *	other access to the die meanwhile. Sets @len to how far it got.
 * @start_chip_erase: optional; -EAGAIN if it was not seen to start
 * @read_locked: optional: whether reads of a block would give false data
 */
struct stnor_family {
	const struct stnor_cmdset *cmdset;
	unsigned int flags;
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
 * struct stnor_part - one variant
 * @name: as printed on the package
 * @family: the rest of its description
 * @id: its device codes
 * @regions: its blocks, from the lowest address
 * @wp: what the WP pin protects outright
 * @tbl: what the TBL pin protects
 * @cfi: optional: further CFI bytes that the kernel's parser would trust,
 *	ending with offset 0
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
