/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The interface between a chip model and the rest of the emulator.
 *
 * A model is the command state machine of one package. It sees single bus cycles on its
 * own pins, and knows nothing of byte order, interleave or windows. Every hook except
 * manufacture() runs under the board's lock, with interrupts off.
 *
 * An address counts bytes from the start of the chip. In x16 mode it is even, and the
 * datasheet's word address is half of it. In x8 mode bit 0 is A-1. On the LPC interface
 * it is the full 32-bit address, which the model decodes.
 *
 * "Cells" are the bytes that hold non-volatile contents: the array, OTP or protection
 * bits.
 */
#ifndef STNOR_SIM_MODEL_H
#define STNOR_SIM_MODEL_H

#include <linux/compiler.h>
#include <linux/time64.h>
#include <linux/types.h>

#include "../sim.h"

#define SIM_MAX_OPS		4	/* an erase and a program on each of two dies */
#define SIM_MAX_PROGRAM		4096	/* words or bytes in one program */
#define SIM_CFI_START		0x10	/* offset of "QRY" in the query table */
#define SIM_PART_CFI		"cfi"	/* the part that a user's query table defines */

#define SIM_US(us)		((u64)(us) * NSEC_PER_USEC)
#define SIM_MS(ms)		((u64)(ms) * NSEC_PER_MSEC)

struct sim_chip;

/**
 * struct sim_time - a duration from a datasheet
 * @typical: in nanoseconds
 * @maximum: in nanoseconds. If 0, @typical is not scaled by the board's timing, except
 *	that instant timing makes it zero.
 */
struct sim_time {
	u64 typical;
	u64 maximum;
};

/* The limits of a supply, in microvolts. */
struct sim_voltage {
	u32 min;
	u32 max;
};

/* SIM_OP_DELAY only takes time. It changes no cell, triggers no fault and is not counted. */
enum sim_op_kind { SIM_OP_PROGRAM, SIM_OP_ERASE, SIM_OP_DELAY };

enum sim_op_state { SIM_OP_IDLE, SIM_OP_RUNNING, SIM_OP_SUSPENDING, SIM_OP_SUSPENDED };

/* Every result except SIM_OP_DONE may leave the cells partly changed. */
enum sim_op_result {
	SIM_OP_DONE,
	SIM_OP_FAILED,
	SIM_OP_VPP_LOST,
	SIM_OP_CUT,		/* by a reset or a power cut */
};

/**
 * struct sim_request - an operation for the chip's program/erase controller
 * @kind: program, erase or delay
 * @time: how long it takes
 * @cells: NULL for the array, or a pointer into &sim_chip.nv, where words are little-endian
 * @offset: the offset of the first byte, in the array or in @cells
 * @len: the length in bytes; 0 if the model updates its own state when the operation ends
 * @data: the data to program: one entry for each word in x16 mode, or each byte in x8
 *	mode. It need not remain valid after sim_op_start() returns.
 * @strict: programming a 1 over a 0 fails. If this is set, fill the gaps in a write
 *	buffer from sim_array_read(). Otherwise they may be all ones.
 * @buffered: the data came through a write buffer
 * @needs_vpp: the operation ends with %SIM_OP_VPP_LOST if VPP falls below its lockout level
 * @visible: with instant timing, the operation lasts for four read cycles instead of
 *	none. Set this if busy status is a driver's only evidence that the operation
 *	started.
 * @tag: for the model's own use
 */
struct sim_request {
	enum sim_op_kind kind;
	struct sim_time time;
	u8 *cells;
	u32 offset;
	u32 len;
	const u16 *data;
	bool strict;
	bool buffered;
	bool needs_vpp;
	bool visible;
	unsigned int tag;
};

/**
 * struct sim_op - an operation in progress; a model may only read the public members
 * @request: the request that was last started
 * @state: idle, running, suspending or suspended
 * @result: how the operation ended; valid once it is idle again
 * @missed_suspend: it finished after a Suspend command, before the suspend took effect
 * @damaged: a fault prevents its full effect, even if @result is %SIM_OP_DONE
 * @hung: it does not end by itself, because of %SIM_FAULT_HANG or an imminent power cut
 */
struct sim_op {
	struct sim_request request;
	enum sim_op_state state;
	enum sim_op_result result;
	bool missed_suspend;
	bool damaged;
	bool hung;
	/* private: */
	bool resumed;
	bool worn_out;
	unsigned int suspends;
	unsigned int reads_left;
	u64 duration;
	u64 left;
	u64 ends;
	u64 pauses;
	u64 resumed_at;
	u16 cleared[SIM_MAX_PROGRAM];
};

/**
 * struct sim_part - a kind of chip
 * @name: its compatible, without "st,"
 * @size: the size of the array in bytes, a power of two
 * @smallest_block: the size of its smallest erase block; may be 0 if that is at least 4 KiB
 * @x8: it has an 8-bit mode
 * @x16: it has a 16-bit mode
 * @two_dies: it has two dies, and its top address line can be wired as in &enum sim_a23
 * @lpc: it has the LPC and A/A Mux interfaces
 * @generic: it has no driver of its own, so a board describes it as a cfi-flash
 * @cfi: the query table that a generic part was made from, indexed by offset
 * @cfi_size: the length of @cfi, or 0
 * @wires: SIM_WIRE_* for the pins that it has
 * @supplies: the voltage range that each supply pin accepts
 * @read_ns: read cycle time
 * @write_ns: write cycle time
 * @page_ns: access time within a page, in page mode
 * @page_size: the size of a page in bytes; 0 without page mode
 * @reset_pulse_ns: minimum time for RP to be low
 * @reset_recovery_ns: minimum time from RP high to a bus cycle
 * @reset_busy_ns: minimum time from RP low to a bus cycle, if the chip was busy
 * @state_size: the size of &sim_chip.state
 * @nv_size: the size of &sim_chip.nv. Users save its contents to files, so build it from
 *	bytes only, to keep the format the same on every CPU.
 * @data: for the model's own use
 * @manufacture: optional: write the factory's contents into &sim_chip.nv, which starts as
 *	all ones
 * @reset: called when power or RP changes, and for an injected reset. &sim_chip.state has
 *	been zeroed, and every operation has ended.
 * @read: a read cycle. A chip that does not drive the bus returns all ones.
 * @write: a write cycle
 * @reads_array: whether every read in the range would return array data, with no side
 *	effect. The range lies within one aligned 4 KiB of the chip. If so, the emulator
 *	copies the data directly; otherwise it calls @read for each cycle.
 * @in_read_mode: whether a CPU could boot from the chip: every address returns array
 *	data, reads are asynchronous, and no command or operation is in progress
 * @op_ended: @op is idle again, with its cells changed and its result set. The hook may
 *	start another operation, unless the result is %SIM_OP_CUT.
 * @op_suspended: optional: @op has paused
 * @pin_changed: optional: &sim_chip.pins has a new level for @pin. The emulator itself
 *	handles RP, A23 and the loss of VPP during an operation.
 * @ready: optional: the level of Ready/Busy or STS, true for high
 */
struct sim_part {
	const char *name;
	u32 size;
	u32 smallest_block;
	bool x8;
	bool x16;
	bool two_dies;
	bool lpc;
	bool generic;
	const u8 *cfi;
	unsigned int cfi_size;
	unsigned int wires;
	struct sim_voltage supplies[SIM_PINS];
	u32 read_ns;
	u32 write_ns;
	u32 page_ns;
	u32 page_size;
	u32 reset_pulse_ns;
	u32 reset_recovery_ns;
	u32 reset_busy_ns;
	size_t state_size;
	size_t nv_size;
	const void *data;

	void (*manufacture)(struct sim_chip *chip);
	void (*reset)(struct sim_chip *chip);
	u16 (*read)(struct sim_chip *chip, u32 addr);
	void (*write)(struct sim_chip *chip, u32 addr, u16 value);
	bool (*reads_array)(struct sim_chip *chip, u32 addr, u32 len);
	bool (*in_read_mode)(struct sim_chip *chip);
	void (*op_ended)(struct sim_chip *chip, struct sim_op *op);
	void (*op_suspended)(struct sim_chip *chip, struct sim_op *op);
	void (*pin_changed)(struct sim_chip *chip, enum sim_pin pin);
	bool (*ready)(struct sim_chip *chip);
};

/**
 * struct sim_chip - one package; a model writes only to *@state and *@nv
 * @part: the kind of chip
 * @state: volatile state
 * @nv: non-volatile state other than the array: OTP, protection bits
 * @x8: it is in 8-bit mode
 * @aa_mux: it is on its A/A Mux interface
 * @lpc_id: memory number that the ID straps select, 0 for the boot memory
 * @options: SIM_OPT_* flags; they may change at any time
 * @unique: its unique device number; the chip stores the lowest word first
 * @pins: the level of each &enum sim_pin
 * @ops: slots for operations, which the model assigns as it needs
 */
struct sim_chip {
	const struct sim_part *part;
	void *state;
	void *nv;
	bool x8;
	bool aa_mux;
	u8 lpc_id;
	u64 options;
	u64 unique;
	const u8 *pins;
	/* private: */
	struct stnor_sim *sim;
	unsigned int index;
	/* public: */
	struct sim_op ops[SIM_MAX_OPS];
};

/**
 * struct sim_flag - a flag and its name in a board's settings
 * @name: NULL ends a table
 * @flag: its bit
 */
struct sim_flag {
	const char *name;
	u64 flag;
};

extern const struct sim_flag sim_amd_options[], sim_intel_options[];
extern const struct sim_part sim_m30lw128d, sim_m58lr128gt, sim_m58lr128gb, sim_m50lpw116;
extern const struct sim_part sim_m29w128gh, sim_m29w128gl, sim_m29w320dt, sim_m29w320db;

/* parts.c and generic/part.c. These sleep. */
int sim_parts_init(void);
void sim_parts_exit(void);
const struct sim_part *sim_part_from_cfi(const struct stnor_sim_config *config);
void sim_part_free(const struct sim_part *part);

/* Whether VPP or VPEN is above its lockout level. */
static inline bool sim_vpp_valid(const struct sim_chip *chip)
{
	return chip->pins[SIM_PIN_VPP] || chip->pins[SIM_PIN_VPPH];
}

static inline bool sim_at_vpph(const struct sim_chip *chip)
{
	return chip->pins[SIM_PIN_VPPH];
}

/* The value with all of the chip's data lines high. */
static inline u16 sim_ones(const struct sim_chip *chip)
{
	return chip->x8 ? 0xff : 0xffff;
}

/* The word, or in x8 mode the byte, that the array holds at @offset. */
u16 sim_array_read(struct sim_chip *chip, u32 offset);

/* Like sim_array_read(), for @cells in &sim_chip.nv. */
static inline u16 sim_nv_read(const struct sim_chip *chip, const u8 *cells, u32 offset)
{
	return chip->x8 ? cells[offset] : cells[offset] | cells[offset + 1] << 8;
}

/*
 * Operations. The emulator processes all due events before it calls a hook, so a model
 * only has to look at &sim_op.state. An operation never ends inside one of these calls,
 * but at the next bus cycle at the earliest.
 *
 * sim_op_suspend() does nothing unless @op is running, and sim_op_resume() does nothing
 * unless it is suspended. sim_op_cancel() stops @op at once without calling op_ended(),
 * and leaves its cells partly changed. sim_op_hasten_suspend() ends the latency of a
 * suspend, if one is under way.
 *
 * These functions count suspends and operations at VPPH, and implement the options by
 * which a suspend or a program damages cells. The model handles the other counters and
 * options that concern its commands.
 */
void sim_op_start(struct sim_chip *chip, struct sim_op *op, const struct sim_request *request);
void sim_op_suspend(struct sim_chip *chip, struct sim_op *op, struct sim_time latency);
void sim_op_hasten_suspend(struct sim_chip *chip, struct sim_op *op);
void sim_op_resume(struct sim_chip *chip, struct sim_op *op);
void sim_op_cancel(struct sim_chip *chip, struct sim_op *op);

/* The bits that the program @op clears in the array's word or byte at @addr. */
u16 sim_op_cleared(const struct sim_chip *chip, const struct sim_op *op, u32 addr);

static inline bool sim_op_busy(const struct sim_op *op)
{
	return op->state == SIM_OP_RUNNING || op->state == SIM_OP_SUSPENDING;
}

/* The time of the current cycle or event, in nanoseconds. */
u64 sim_now(const struct sim_chip *chip);

/* Whether timing is instant. If so, a model must not check the delays that a driver makes. */
bool sim_instant(const struct sim_chip *chip);

/* A number from the board's seeded generator, for undefined data and interrupted operations. */
u32 sim_random(struct sim_chip *chip);

/* Whether to inject @fault now. Models call this for %SIM_FAULT_BUFFER_ABORT. */
bool sim_chip_should_fail(struct sim_chip *chip, enum sim_fault fault);

/* A model returns IDs and query data through these, which apply the board's overrides. */
u16 sim_id(const struct sim_chip *chip, enum sim_id index, u16 value);
u16 sim_cfi(const struct sim_chip *chip, unsigned int offset, u16 value);

/* The query data at @offset: from &sim_part.cfi if that covers @offset, or else @own. */
static inline u16 sim_query(const struct sim_chip *chip, unsigned int offset, u16 own)
{
	bool listed = offset >= SIM_CFI_START && offset < chip->part->cfi_size;

	return sim_cfi(chip, offset, listed ? chip->part->cfi[offset] : own);
}

/* Signals one rising edge, regardless of &sim_part.ready. This is for the pulse modes of STS. */
void sim_ready_pulse(struct sim_chip *chip);

void sim_count(struct sim_chip *chip, enum sim_counter counter);

/*
 * Reports an access that the datasheet forbids, or whose result it leaves undefined. An
 * access that the chip ignores or aborts cleanly is not a violation. @fmt has no trailing
 * newline.
 */
__printf(2, 3) void sim_violation(struct sim_chip *chip, const char *fmt, ...);

/* Reports a command that a generic chip's query table does not list as supported. */
static inline void sim_unsupported(struct sim_chip *chip, const char *command)
{
	sim_violation(chip, "%s, which the query table does not promise", command);
}

/* Reports a read as a violation. Returns random data, so that a driver which uses it fails. */
u16 sim_undefined_read(struct sim_chip *chip, u32 addr, const char *what);

#endif /* STNOR_SIM_MODEL_H */
