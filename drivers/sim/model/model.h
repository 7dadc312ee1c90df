/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a chip model implements, and what the emulator does for it.
 *
 * A model is the command state machine of one package. It sees single cycles
 * on its own pins, and nothing of byte lanes, interleave or windows. Every
 * hook but manufacture() runs under the board's lock, with interrupts off.
 *
 * An address counts bytes from the start of the chip. In x16 mode it is even,
 * and the datasheet's word address is half of it; in x8 mode bit 0 is A-1. On
 * the LPC interface it is the whole 32-bit address, for the model to decode.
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
#define SIM_PART_CFI		"cfi"	/* the name of a part made from a board's table */

#define SIM_US(us)		((u64)(us) * NSEC_PER_USEC)
#define SIM_MS(ms)		((u64)(ms) * NSEC_PER_MSEC)

struct sim_chip;

/**
 * struct sim_time - a duration from a datasheet
 * @typical: in nanoseconds
 * @maximum: in nanoseconds; 0 for a fixed time, which only instant timing changes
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

/* A delay changes no cell, meets no fault and is not counted. */
enum sim_op_kind { SIM_OP_PROGRAM, SIM_OP_ERASE, SIM_OP_DELAY };

enum sim_op_state { SIM_OP_IDLE, SIM_OP_RUNNING, SIM_OP_SUSPENDING, SIM_OP_SUSPENDED };

/* All but the first leave the cells partly changed. */
enum sim_op_result {
	SIM_OP_DONE,
	SIM_OP_FAILED,
	SIM_OP_VPP_LOST,
	SIM_OP_CUT,		/* by a reset or a power cut */
};

/**
 * struct sim_request - work for a program/erase controller
 * @kind: program, erase or delay
 * @time: how long it takes
 * @cells: NULL for the array, or cells in &sim_chip.nv, low byte of a word first
 * @offset: of the first byte, in the array or in @cells
 * @len: in bytes; 0 if the model changes its own bits when the work ends
 * @data: of a program: one entry for each word in x16 mode, or byte in x8 mode.
 *	It is used before sim_op_start() returns.
 * @strict: a 1 programmed over a 0 fails. Fill the gaps of a buffer with
 *	sim_array_read() then, and with ones otherwise.
 * @needs_vpp: ends with %SIM_OP_VPP_LOST if VPP falls below lockout meanwhile
 * @visible: with instant timing, last for four read cycles rather than none.
 *	For work whose only sign of having started is its status.
 * @tag: the model's own
 */
struct sim_request {
	enum sim_op_kind kind;
	struct sim_time time;
	u8 *cells;
	u32 offset;
	u32 len;
	const u16 *data;
	bool strict;
	bool needs_vpp;
	bool visible;
	unsigned int tag;
};

/**
 * struct sim_op - a request in progress; models only read the public part
 * @request: what was last started
 * @state: where it stands
 * @result: how it ended, once it is idle again
 * @missed_suspend: it ended after Suspend and before the chip could answer
 * @spoilt: a fault keeps it from its full effect, whatever @result says
 * @hung: it has met %SIM_FAULT_HANG
 */
struct sim_op {
	struct sim_request request;
	enum sim_op_state state;
	enum sim_op_result result;
	bool missed_suspend;
	bool spoilt;
	bool hung;
	/* private: */
	bool resumed;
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
 * @size: of the array in bytes, a power of two
 * @x8: it has an 8-bit mode
 * @x16: it has a 16-bit mode
 * @two_dies: its top address line may be wired as &enum sim_a23 says
 * @lpc: it has the LPC and A/A Mux interfaces
 * @generic: it has no driver of its own, so a board describes it as a cfi-flash
 * @cfi: the query table that a generic part was made from, by offset
 * @cfi_size: its length, or 0
 * @wires: SIM_WIRE_* for the pins that it has
 * @supplies: by pin, what it accepts
 * @read_ns: read cycle time
 * @write_ns: write cycle time
 * @page_ns: access time within a page
 * @page_size: in bytes; 0 without page mode
 * @reset_pulse_ns: least time for RP to be low
 * @reset_recovery_ns: least time from RP high to a bus cycle
 * @reset_busy_ns: least time from RP low to a bus cycle, if the chip was busy
 * @state_size: of &sim_chip.state
 * @nv_size: of &sim_chip.nv. Users save it to files: make it of bytes only.
 * @data: the model's own
 * @manufacture: optional: finish @nv, which is all ones, as the factory does
 * @reset: at power-up and when RP falls. The state has been zeroed, and every
 *	operation has ended.
 * @read: a read cycle. A chip that does not drive the bus returns all ones.
 * @write: a write cycle
 * @reads_array: whether every read in the range would return array data, with
 *	no side effect. The range is within one aligned 4 KiB of the chip. If
 *	not, the emulator falls back to @read.
 * @in_read_mode: whether a CPU could boot from the chip: all of it reads as
 *	array, asynchronously, and no command or operation is under way
 * @op_ended: @op is idle again, with its cells changed and its result set. The
 *	hook may start more work, unless the result is %SIM_OP_CUT.
 * @op_suspended: optional: @op has paused
 * @pin_changed: optional: &sim_chip.pins has a new level for @pin. The emulator
 *	itself deals with RP, and with the loss of VPP during an operation.
 * @ready: optional: the level of Ready/Busy or STS, true for high
 */
struct sim_part {
	const char *name;
	u32 size;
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
 * @part: its kind
 * @state: volatile state
 * @nv: non-volatile state other than the array: OTP, protection bits
 * @x8: it is in 8-bit mode
 * @aa_mux: it is on its A/A Mux interface
 * @lpc_id: memory number that the ID straps select, 0 for the boot memory
 * @options: SIM_OPT_* flags; they may change at any time
 * @unique: its unique device number, lowest word first on the chip
 * @pins: the level of each &enum sim_pin
 * @ops: operations, for the model to assign as it likes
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

/* VPP or VPEN is above its lockout level. */
static inline bool sim_vpp_valid(const struct sim_chip *chip)
{
	return chip->pins[SIM_PIN_VPP] || chip->pins[SIM_PIN_VPPH];
}

static inline bool sim_at_vpph(const struct sim_chip *chip)
{
	return chip->pins[SIM_PIN_VPPH];
}

/* All of the chip's data lines high. */
static inline u16 sim_ones(const struct sim_chip *chip)
{
	return chip->x8 ? 0xff : 0xffff;
}

/* The word, or in x8 mode the byte, that the array holds at @offset. */
u16 sim_array_read(struct sim_chip *chip, u32 offset);

/* The same for @cells in &sim_chip.nv. */
static inline u16 sim_nv_read(const struct sim_chip *chip, const u8 *cells, u32 offset)
{
	return chip->x8 ? cells[offset] : cells[offset] | cells[offset + 1] << 8;
}

/*
 * Operations. Time is brought up to date before each hook, so a model just
 * looks at the state. An operation ends no sooner than the next cycle, never
 * inside one of these calls.
 *
 * sim_op_suspend() does nothing unless @op runs, nor sim_op_resume() unless it
 * is suspended. sim_op_cancel() drops it at once without calling op_ended(),
 * and leaves cells partly changed. The emulator counts suspends and operations
 * at VPPH, and implements %SIM_OPT_FRAGILE_ERASE; the other counters and
 * options are the model's.
 */
void sim_op_start(struct sim_chip *chip, struct sim_op *op, const struct sim_request *request);
void sim_op_suspend(struct sim_chip *chip, struct sim_op *op, struct sim_time latency);
void sim_op_resume(struct sim_chip *chip, struct sim_op *op);
void sim_op_cancel(struct sim_chip *chip, struct sim_op *op);

static inline bool sim_op_busy(const struct sim_op *op)
{
	return op->state == SIM_OP_RUNNING || op->state == SIM_OP_SUSPENDING;
}

/* The time of the current cycle or event, in nanoseconds. */
u64 sim_now(const struct sim_chip *chip);

/* Timing is instant: a model should not insist on the host's own delays. */
bool sim_instant(const struct sim_chip *chip);

/* Seeded: for undefined data, and for the model's own bits after a cut. */
u32 sim_random(struct sim_chip *chip);

/* An occasion for a fault that only a model can see: %SIM_FAULT_BUFFER_ABORT. */
bool sim_fault_strikes(struct sim_chip *chip, enum sim_fault fault);

/* Pass identity words and query data through these, which apply overrides. */
u16 sim_id(const struct sim_chip *chip, enum sim_id index, u16 value);
u16 sim_cfi(const struct sim_chip *chip, unsigned int offset, u16 value);

/* The query data at @offset: that of &sim_part.cfi if it reaches there, or else @own. */
static inline u16 sim_query(const struct sim_chip *chip, unsigned int offset, u16 own)
{
	bool listed = offset >= SIM_CFI_START && offset < chip->part->cfi_size;

	return sim_cfi(chip, offset, listed ? chip->part->cfi[offset] : own);
}

/* STS in a pulse mode: one rising edge, whatever &sim_part.ready says. */
void sim_ready_pulse(struct sim_chip *chip);

void sim_count(struct sim_chip *chip, enum sim_counter counter);

/* The datasheet forbids this, or leaves its result undefined. No newline. */
__printf(2, 3) void sim_violation(struct sim_chip *chip, const char *fmt, ...);

/* A command that a generic chip's table does not promise. */
static inline void sim_unpromised(struct sim_chip *chip, const char *command)
{
	sim_violation(chip, "%s, which the query table does not promise", command);
}

/* A read that is a violation. Returns noise, so that software which trusts it goes wrong. */
u16 sim_undefined_read(struct sim_chip *chip, u32 addr, const char *what);

#endif /* STNOR_SIM_MODEL_H */
