/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For the author of a chip driver: its rows, parameters and fixups, and how to register them.
 *
 * Probe takes a chip's parameters from its CFI table. The part's row (&struct stnor_part and
 * its &struct stnor_family) adds what the CFI table omits or gets wrong, and the family's
 * fixups then amend the result.
 *
 * Sizes in these tables are those of one chip. Addresses and lengths passed to a hook are in
 * bytes on the bus, and so cover all the chips that sit side by side.
 */
#ifndef STNOR_PART_H
#define STNOR_PART_H

#include <linux/module.h>
#include <linux/platform_device.h>

#define STNOR_MAX_IDS		3
#define STNOR_MAX_REGIONS	8

struct stnor;
struct stnor_claim;
struct stnor_cmdset;
struct stnor_op;

/* The kinds of command that keep a chip busy. %STNOR_OP_FACTORY is one buffer of that command. */
enum stnor_op_type {
	STNOR_OP_WORD,
	STNOR_OP_BUFFER,
	STNOR_OP_MULTIWORD,
	STNOR_OP_FACTORY,
	STNOR_OP_ERASE,
	STNOR_OP_CHIP_ERASE,
	STNOR_OP_SUSPEND,
	STNOR_OP_LOCK,
	STNOR_OP_UNLOCK,
	STNOR_OP_TYPES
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

/* The value that a part must have at an offset in its CFI table. */
struct stnor_cfi_byte {
	u16 offset;
	u8 value;
};

/* An erase block. */
struct stnor_block {
	unsigned int index;	/* its number, counted from the lowest address */
	u32 start;		/* its address on the bus */
	u32 size;		/* its size on the bus */
};

/* The points in probe at which a fixup can run. */
enum stnor_stage {
	STNOR_AFTER_CFI,	/* the row has been applied; the fixup must make no bus cycle */
	STNOR_AFTER_RECOVERY,	/* blocks and dies are laid out, and the chips are in read mode */
	STNOR_AFTER_UNLOCK,	/* only with fast paths, to try one out; an error is ignored */
};

/* A named correction or addition to a chip's parameters. */
struct stnor_fixup {
	const char *name;		/* shown in debugfs; NULL ends a list */
	enum stnor_stage stage;
	int (*apply)(struct stnor *nor);	/* changes &stnor.params */
};

/* The kinds of protection that a block can have. */
enum stnor_lock_kind {
	STNOR_LOCK_VOLATILE	= BIT(0),
	STNOR_LOCK_NONVOLATILE	= BIT(1),
	STNOR_LOCK_DOWN		= BIT(2),
	STNOR_LOCK_READ		= BIT(3),
	STNOR_LOCK_WRITE	= STNOR_LOCK_VOLATILE | STNOR_LOCK_NONVOLATILE,
};

/* The locks of a block, on chips side by side. */
struct stnor_lock_state {
	u8 any;	/* the kinds that at least one chip has set */
	u8 all;	/* the kinds that every chip has set */
};

/**
 * struct stnor_lock_ops - block protection; the core reads every change back
 * @kinds: the STNOR_LOCK_* kinds that the part has. If there are none, MEMUNLOCK does nothing
 *	and succeeds.
 * @shared_size: the blocks below this address share one lock-down bit and one read-lock bit, so
 *	a request must cover all of them or none
 * @is_locked: whether the block is write-locked, by a command that an erase suspend allows
 * @get: read all the locks of the block
 * @set: set or clear one kind of lock. It is never called to clear a non-volatile lock. NULL if
 *	the locks can only be queried.
 * @clear_nonvolatile: clear the non-volatile locks of the whole claimed die, because @block has one
 * @begin: optional: called before a series of changes to the non-volatile locks
 * @end: optional: called after the series, before any lock is read
 * @check_pin: optional: fail if a pin may be why a block in the range reads as locked
 * @out_of_reach: optional: whether the block's locks are inaccessible on this board. @is_locked
 *	and @get then report no lock, and @set is not called.
 */
struct stnor_lock_ops {
	u8 kinds;
	u32 shared_size;
	bool (*is_locked)(struct stnor *nor, const struct stnor_block *block);
	struct stnor_lock_state (*get)(struct stnor *nor, const struct stnor_block *block);
	int (*set)(struct stnor_claim *claim, const struct stnor_block *block, u8 kind, bool on);
	int (*clear_nonvolatile)(struct stnor_claim *claim, const struct stnor_block *block);
	int (*begin)(struct stnor_claim *claim);
	void (*end)(struct stnor_claim *claim);
	int (*check_pin)(struct stnor_claim *claim, u32 start, u32 end);
	bool (*out_of_reach)(struct stnor *nor, const struct stnor_block *block);
};

struct stnor_otp_area;

/**
 * struct stnor_otp_ops - access to one kind of one-time programmable memory
 * @read: read one bus word
 * @program: program one bus word; the core reads it back
 * @locked_chips: returns how many of the chips side by side have region @index locked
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

/* Adjacent OTP regions of one size. @ops get a copy whose @base includes the chip's address. */
struct stnor_otp_area {
	const struct stnor_otp_ops *ops;	/* NULL ends a table of areas */
	u16 first;			/* word address of the first region */
	u16 words;	/* in a region: of 16 bits, or 8 if the chip has no x16 mode */
	u16 regions;			/* the number of regions */
	u16 lock_word;			/* word address of the regions' lock bits */
	u8 lock_bit;			/* the bit that locks the first region */
	u32 base;	/* bus address from which the words count, within the chip */
};

/*
 * What a chip has, and what may be done with it. The CFI table gives the first group. A chip has
 * the second only if its row or a fixup says so.
 */
enum stnor_flag {
	STNOR_HAS_VPP		= BIT(0),
	STNOR_HAS_VID		= BIT(1),
	STNOR_PROGRAM_SUSPEND	= BIT(2),	/* suspend a buffer program to serve a read */
	STNOR_NO_ERASE_SUSPEND	= BIT(3),
	STNOR_SUSPEND_READS_ONLY = BIT(4),	/* no program in an erase suspend */

	STNOR_HAS_X8		= BIT(5),
	STNOR_HAS_X16		= BIT(6),
	STNOR_HAS_WP		= BIT(7),
	STNOR_VPPH_PROGRAM	= BIT(8),	/* programs faster at VPPH */
	STNOR_VPPH_ERASE	= BIT(9),	/* erases faster at VPPH */
	STNOR_VPPH_ON_WP	= BIT(10),	/* VPPH is on the WP pin, and enters bypass */
	STNOR_READY_IRQ		= BIT(11),	/* its ready pin is set up to interrupt */
	STNOR_NO_SMALL_SUSPEND	= BIT(12),	/* only the largest blocks allow erase suspend */
	STNOR_ID_IN_SUSPEND	= BIT(13),	/* returns its IDs in an erase suspend */
	STNOR_PAD_BUFFER	= BIT(14),	/* has no ECC, and is faster from a boundary */
	STNOR_POWERS_UP_LOCKED	= BIT(15),
	STNOR_SELECTIVE_UNLOCK	= BIT(16),	/* protected partitions keep those locks */
	STNOR_NO_MEMLOCK	= BIT(17),	/* locks are changed through sysfs only */
	STNOR_NAMED_MEMLOCK	= BIT(18),	/* AMD-style: MEMLOCK, if the node names the part */
	STNOR_UNLOCK_BYPASS	= BIT(19),	/* AMD-style: has that mode */
	STNOR_SINGLE_BANK	= BIT(20),	/* AMD-style: recovery need not search for banks */
	STNOR_STEADY_READY	= BIT(21),	/* Intel-style: Clear Status leaves SR7 set */
	STNOR_NO_FULL_ERASE	= BIT(22),	/* Intel-style: 30h, D0h is no command */
};

/**
 * struct stnor_params - all that probe decides about a chip
 * @flags: see &enum stnor_flag
 * @size: the chip's size in bytes
 * @dies: the number of equal dies in the chip, each with its own program/erase controller
 * @bank_size: the size of a bank, which can be read while another bank of the die is busy; 0 if
 *	there are no banks
 * @buffer_size: the size of the write buffer, or 0 if it is not used
 * @multiword_size: the size of the aligned multi-word program, or 0
 * @writebuf_size: the most that a power cut can leave half programmed. UBIFS
 *	images rely on it, so it does not depend on which commands are in use.
 * @read_size: how many bytes can be read in about half a millisecond
 * @regions: the erase regions, from the lowest address
 * @wp: the range that the WP pin protects, whatever the locks are
 * @tbl: the range that the Top Block Lock pin protects
 * @times: the typical and maximum time of each kind of command
 * @locks: block protection, or NULL if no lock is accessible on this board
 * @lock_kind: the kind of lock that MEMLOCK sets; 0 if locks can only be queried
 * @factory_otp: the read-only OTP areas, or NULL. The first starts with the unique number.
 * @user_otp: the areas that a user can write, or NULL
 * @files: optional: further files for the device's directory in sysfs
 * @is_frozen: optional: whether the non-volatile locks are frozen, so that they cannot change
 * @freeze: with @is_frozen: freeze them until a reset, or until a password is given
 * @answers: optional: test whether a die other than the chip's first responds. Without this
 *	hook the core reads the die's IDs.
 * @start_multiword: optional: like &stnor_cmdset.start_buffer, for exactly @multiword_size bytes
 * @may_use_multiword: optional: whether @start_multiword suits this block under this claim
 * @factory_program: optional: program consecutive whole buffers in one block with one command, at
 *	VPPH, with no other access to the die meanwhile. Sets @len to the number of bytes done.
 * @factory_hangs: with @factory_program: whether one that timed out is still busy, so that the
 *	chip would program any command as data
 * @start_chip_erase: optional: start a chip erase. If that fails, or returns -EAGAIN because it
 *	cannot start, the core erases block by block.
 * @at_vpph: optional: test once whether VPPH has reached every chip
 * @left_vpph: optional: test once whether VPPH has gone from every chip
 *
 * A hook is installed only if it can be used on this board.
 */
struct stnor_params {
	unsigned int flags;
	u32 size;
	u32 dies;
	u32 bank_size;
	u32 buffer_size;
	u32 multiword_size;
	u32 writebuf_size;
	u32 read_size;
	struct stnor_region regions[STNOR_MAX_REGIONS];
	struct stnor_range wp;
	struct stnor_range tbl;
	struct stnor_time times[STNOR_OP_TYPES];
	const struct stnor_lock_ops *locks;
	u8 lock_kind;
	const struct stnor_otp_area *factory_otp;
	const struct stnor_otp_area *user_otp;
	const struct attribute_group *files;

	bool (*is_frozen)(struct stnor *nor);
	int (*freeze)(struct stnor_claim *claim);
	bool (*answers)(struct stnor *nor, u32 addr);
	int (*start_multiword)(struct stnor_op *op, const u8 *data, u32 len);
	bool (*may_use_multiword)(struct stnor_claim *claim, const struct stnor_block *block);
	int (*factory_program)(struct stnor_claim *claim, u32 addr, const u8 *data, u32 *len);
	bool (*factory_hangs)(struct stnor_claim *claim);
	int (*start_chip_erase)(struct stnor_op *op);
	bool (*at_vpph)(struct stnor_claim *claim);
	bool (*left_vpph)(struct stnor_claim *claim);
};

/**
 * struct stnor_family - what the variants of a part have in common
 * @cmdset: the command set
 * @manufacturer: the JEDEC code. All other fields are optional.
 * @flags: added to those from the CFI table
 * @fixups: run in list order within each stage
 * @cfi: CFI bytes that a chip must have to be this part; offset 0 ends the list
 * @times: the datasheet's times. An entry that is left out keeps the CFI table's time.
 * @vpp_uv: the voltage range of VPP or VPEN for ordinary programs and erases
 * @vpph_uv: the voltage range of VPPH, the high voltage on that pin
 * @vid_uv: the voltage range of VID, the high voltage on the RP (reset) pin
 * @absent_hint: what the log says to check if no chip answers
 * @priv_size: how many bytes to allocate for &stnor.priv
 * @identify: for a part without CFI, whose rows give its blocks: test whether the chip is there
 * @configure: apply the settings that a reset clears, other than locks. Called for each die at
 *	probe and after recovery.
 * @release: undo @configure for the boot loader or driver that uses the chip next. @bound is false
 *	if probe has failed after the fixups of %STNOR_AFTER_RECOVERY.
 */
struct stnor_family {
	const struct stnor_cmdset *cmdset;
	u16 manufacturer;
	unsigned int flags;
	const struct stnor_fixup *fixups;
	const struct stnor_cfi_byte *cfi;
	struct stnor_time times[STNOR_OP_TYPES];
	struct stnor_voltage vpp_uv;
	struct stnor_voltage vpph_uv;
	struct stnor_voltage vid_uv;
	const char *absent_hint;
	size_t priv_size;

	bool (*identify)(struct stnor *nor);
	int (*configure)(struct stnor_claim *claim);
	void (*release)(struct stnor_claim *claim, bool bound);
};

/* The row of one variant. */
struct stnor_part {
	const char *name;		/* the part number, as printed on the package */
	const struct stnor_family *family;
	u16 id[STNOR_MAX_IDS];		/* its device codes; the remaining fields are optional */
	struct stnor_region regions[STNOR_MAX_REGIONS];	/* only for a part without CFI */
	struct stnor_range wp;		/* overrides &stnor_params.wp */
	struct stnor_range tbl;		/* sets &stnor_params.tbl */
	const struct stnor_cfi_byte *cfi;	/* bytes that it must have, besides its family's */
};

/* What one module provides, for nodes that do not name their part. */
struct stnor_catalog {
	struct module *owner;
	const struct stnor_cmdset *cmdset;	/* its command set, or NULL */
	const struct stnor_part *parts;	/* its rows, ending with an empty one; or NULL */
	struct list_head node;
};

int stnor_add_catalog(struct stnor_catalog *catalog);
void stnor_remove_catalog(struct stnor_catalog *catalog);

/* The rows are registered first, since the driver may probe as soon as it is registered. */
static inline int stnor_add_driver(struct platform_driver *driver, struct stnor_catalog *catalog)
{
	int err;

	stnor_add_catalog(catalog);
	err = platform_driver_register(driver);
	if (err)
		stnor_remove_catalog(catalog);

	return err;
}

static inline void stnor_remove_driver(struct platform_driver *driver,
				       struct stnor_catalog *catalog)
{
	platform_driver_unregister(driver);
	stnor_remove_catalog(catalog);
}

#define STNOR_CATALOG(rows)	{ .owner = THIS_MODULE, .parts = rows }

/* Replaces module_platform_driver() for a family whose rows are in the array @rows. */
#define module_stnor_driver(driver, rows)					\
	static struct stnor_catalog stnor_catalog = STNOR_CATALOG(rows);	\
	module_driver(driver, stnor_add_driver, stnor_remove_driver, &stnor_catalog)

/*
 * Declares an alias by which probe loads the module for a chip. The arguments are in lower-case
 * hex: the command set, the manufacturer and the low byte of the first device code. The module
 * must have a row with these codes. Otherwise a probe that runs from the module's init could
 * request that same module.
 */
#define STNOR_ALIAS(cmdset, manufacturer, device) \
	MODULE_ALIAS("stnor:c" #cmdset "m" #manufacturer "d" #device)

#endif /* STNOR_PART_H */
