/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For the author of a command set: its table of hooks, and helpers to read its CFI table.
 */
#ifndef STNOR_CMDSET_H
#define STNOR_CMDSET_H

#include "core.h"

/* A CFI table that reaches this offset is refused. */
#define STNOR_CFI_SIZE		0x800

/* Offsets in the table */
#define STNOR_CFI_CMDSET	0x13
#define STNOR_CFI_EXTENDED	0x15
#define STNOR_CFI_OTHER_CMDSET	0x17
#define STNOR_CFI_TYPICAL_TIMES	0x1f	/* word, buffer and block erase */
#define STNOR_CFI_MAX_TIMES	0x23
#define STNOR_CFI_CHIP_SIZE	0x27
#define STNOR_CFI_INTERFACE	0x28
#define STNOR_CFI_BUFFER_SIZE	0x2a
#define STNOR_CFI_REGION_COUNT	0x2c
#define STNOR_CFI_REGIONS	0x2d

/* Offsets in an extended table, counted from its "PRI" signature */
#define STNOR_CFI_MAJOR		3
#define STNOR_CFI_MINOR		4

/*
 * A copy of a chip's CFI table, read on demand and each byte only once. Regions that the kernel's
 * probe corrects are checked only after that.
 */
struct stnor_cfi {
	struct stnor *nor;		/* must be in query mode whenever a new byte is requested */
	u8 bytes[STNOR_CFI_SIZE];	/* indexed by CFI offset */
	unsigned int end;		/* the offset after the last byte that has been read */
	bool too_long;			/* a byte beyond @bytes was requested */
	unsigned int extended;		/* the offset of the extended table */
	bool regions_reversed;		/* the command set found them listed from the top down */
	unsigned int kernel_fixed_regions;	/* how many the kernel corrects, or 0 */
};

/* How to know a part whose module is missing. */
struct stnor_listed {
	const char *module;	/* that has its row; NULL ends a list */
	u16 manufacturer;
	u8 size;		/* log2 of the size in its CFI table, or 0 if it has none */
	u16 id[2];		/* its first device code, and the second if it has one */
};

/**
 * struct stnor_cmdset - the bus sequences of one command set
 * @cfi_id: the command set's number in the CFI table
 * @other_cfi_id: optional: a second number that this command set also handles
 * @long_id: optional: if the first device code has this low byte, two more codes follow
 * @times: defaults for the times that neither the CFI table nor the row gives
 * @fixups: run before the family's fixups, on a chip that has a CFI table
 * @listed: the parts of this command set that have a module of their own
 * @declines: returns the reason why a chip with the IDs just read must be left to the
 *	stock driver, or NULL if it can be driven
 * @describe: check the extended CFI table, and set parameters from it. The chip is in
 *	query mode throughout.
 * @abort_pending: end a command that is waiting for data, using only cycles that are harmless
 *	to a chip of any command set
 * @make_queryable: like @enter_read_mode, but before the geometry is known. The chip only has to
 *	answer a CFI query afterwards. If @expected is false there may be no chip at the
 *	address, so the hook must not wait long.
 * @point: offer mtd_point(). Set this only if the stock driver offers it too. Other boards
 *	never needed "no-unaligned-direct-access", so their nodes may lack it.
 * @enter_read_mode: bring the claimed die to read mode from any state, and finish a
 *	suspended erase. If @wait_for_erase, also wait for an erase that is running.
 * @read_id: read the manufacturer's code and @count device codes of the die that holds @addr,
 *	as bus words
 * @answers: optional: test whether a die responds, without reading its IDs
 * @read_status: optional: enter status mode
 * @read_array: optional: return to read mode from the status mode that follows a command
 * @begin_program: optional: called before a series of program commands
 * @end_program: optional: called after the series
 * @start_word: start to program the one bus word at @data
 * @start_buffer: start to program @len bytes that lie within one write buffer
 * @start_erase: start a block erase
 * @polls_data: the chip has no status register. A command has ended when its data appears, and
 *	one that protection forbids is ignored with no error.
 * @suspend: suspend a running operation. Returns %STNOR_PAUSED with the array readable,
 *	-ETIMEDOUT if the operation keeps running, or the operation's result if it ended first.
 * @resume: resume a suspended operation
 * @find_unsafe: a chip that is reset while a buffer is loaded, or misses the command,
 *	takes the words for commands. Return the offset in @data of a word that could then do
 *	more than program the data, or @len if there is none.
 *
 * The start hooks set &stnor_op.poll. They and @resume leave the chip busy. Unless its
 * description says otherwise, any other hook is called with the chip in read mode or status
 * mode, and leaves it in read mode.
 */
struct stnor_cmdset {
	u16 cfi_id;
	u16 other_cfi_id;
	u8 long_id;
	struct stnor_time times[STNOR_OP_TYPES];
	const struct stnor_fixup *fixups;
	const struct stnor_listed *listed;
	const char *(*declines)(struct stnor *nor);
	int (*describe)(struct stnor_cfi *cfi);
	void (*abort_pending)(struct stnor_claim *claim);
	int (*make_queryable)(struct stnor_claim *claim, bool expected);
	bool point;
	int (*enter_read_mode)(struct stnor_claim *claim, bool wait_for_erase);
	void (*read_id)(struct stnor *nor, u32 addr, u32 *id, unsigned int count);
	bool (*answers)(struct stnor *nor, u32 addr);
	void (*read_status)(struct stnor *nor, u32 addr);
	void (*read_array)(struct stnor *nor, u32 addr);
	void (*begin_program)(struct stnor_claim *claim);
	void (*end_program)(struct stnor_claim *claim);
	int (*start_word)(struct stnor_op *op, const u8 *data, u32 len);
	int (*start_buffer)(struct stnor_op *op, const u8 *data, u32 len);
	int (*start_erase)(struct stnor_op *op);
	bool polls_data;
	int (*suspend)(struct stnor_op *op);
	int (*resume)(struct stnor_op *op);
	u32 (*find_unsafe)(const struct stnor_op *op, const u8 *data, u32 len);
};

/* Returned by &stnor_cmdset.suspend once the operation is suspended. */
#define STNOR_PAUSED		1

/* Declares the alias by which probe loads a command set. */
#define STNOR_CMDSET_ALIAS(cmdset)	MODULE_ALIAS("stnor:c" #cmdset)

u8 stnor_cfi_byte(struct stnor_cfi *cfi, unsigned int offset);
__printf(4, 5)
int stnor_refuse(struct stnor *nor, int err, const char *check, const char *format, ...);
int stnor_cfi_refuse(struct stnor_cfi *cfi, unsigned int offset, const char *expected);
int stnor_cfi_check_version(struct stnor_cfi *cfi, bool check_major);
int stnor_decline(struct stnor *nor, const char *reason);

static inline u16 stnor_cfi_word(struct stnor_cfi *cfi, unsigned int offset)
{
	return stnor_cfi_byte(cfi, offset) | stnor_cfi_byte(cfi, offset + 1) << 8;
}

/* A byte of the extended table, by its offset from the "PRI" that starts it. */
static inline u8 stnor_pri(struct stnor_cfi *cfi, unsigned int offset)
{
	return stnor_cfi_byte(cfi, cfi->extended + offset);
}

/* Compare the chip's IDs. In x8 mode only the low byte of each was read, so pass only that. */
static inline bool stnor_id_is(const struct stnor *nor, u16 manufacturer, u16 device)
{
	return nor->id[0] == manufacturer && nor->id[1] == device;
}

#endif /* STNOR_CMDSET_H */
