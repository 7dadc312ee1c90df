/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The emulator's interface to other kernel code, which is to say to tests.
 *
 * A bank is one, two or four identical chips side by side on a bus. A board is
 * one bank, or several end to end, and the wires around them. Offsets count
 * bytes from the start of the first bank and run on through the others, as an
 * MTD's do. Functions that sleep say so; the others may be called from any context.
 */
#ifndef STNOR_SIM_H
#define STNOR_SIM_H

#include <linux/bits.h>
#include <linux/types.h>

#include "../bus/bus.h"
#include "amd/options.h"
#include "intel/options.h"

struct device;
struct device_node;
struct mtd_info;
struct property_entry;
struct stnor_sim;

/* A timing is one of these, or any other percentage of the typical times. */
#define SIM_TIMING_INSTANT	0
#define SIM_TIMING_TYPICAL	100
#define SIM_TIMING_MAXIMUM	(~0U)

/* Which end of the bus carries DQ0, in the terms of mtd-physmap.yaml. */
enum sim_endian { SIM_HOST_ENDIAN, SIM_LITTLE_ENDIAN, SIM_BIG_ENDIAN };

/* How the top address line of a two-die part is driven. */
enum sim_a23 { SIM_A23_ADDRESS, SIM_A23_GPIO, SIM_A23_WINDOWS };

/*
 * The register window of an LPC part: there, not described, reading 00h, or
 * with only its upper half forwarded by the chipset and the lower reading FFh.
 */
enum sim_registers { SIM_REGS_PRESENT, SIM_REGS_ABSENT, SIM_REGS_ZERO, SIM_REGS_UPPER };

/*
 * What a window shows where it has no bank: the banks again, because address
 * lines are not decoded, or a hole that reads all ones or all zeros. If a number
 * of banks is no power of two, a hole of ones makes it up before they repeat.
 */
enum sim_gaps { SIM_GAPS_ALIAS, SIM_GAPS_ONES, SIM_GAPS_ZEROS };

#define SIM_MAX_STACKED		32

enum sim_driver { SIM_DRIVER_NONE, SIM_DRIVER_STNOR, SIM_DRIVER_STOCK };

/**
 * enum sim_compatible - what the flash's device says that it is
 * @SIM_COMPATIBLE_PART: the part alone. A part that has no driver of its own
 *	gets %SIM_COMPATIBLE_CFI instead.
 * @SIM_COMPATIBLE_CFI: "cfi-flash" alone, for stnor-cfi
 * @SIM_COMPATIBLE_BOTH: the part, and then "cfi-flash"
 */
enum sim_compatible { SIM_COMPATIBLE_PART, SIM_COMPATIBLE_CFI, SIM_COMPATIBLE_BOTH };

/*
 * What answers on the bus. ROM and RAM hold the array's contents. The last is
 * the chip behind a chipset that drops every write cycle.
 */
enum sim_socket {
	SIM_SOCKET_CHIP,
	SIM_SOCKET_ONES,
	SIM_SOCKET_ZEROS,
	SIM_SOCKET_ROM,
	SIM_SOCKET_RAM,
	SIM_SOCKET_NO_WRITES,
};

/**
 * enum sim_pin - inputs of a chip, at their physical level
 * @SIM_PIN_RP: reset while 0; starts at 1
 * @SIM_PIN_WP: protects while 0; starts at 1
 * @SIM_PIN_TBL: protects the top block while 0; starts at 1
 * @SIM_PIN_A23: with %SIM_A23_GPIO, selects the die; starts at 0
 * @SIM_PIN_VPP: the supply that takes VPP or VPEN above its lockout level;
 *	starts at 0 if the board can switch it and at 1 if not
 * @SIM_PIN_VPPH: the supply that takes VPP, or VPP/WP, to VPPH; starts at 0
 * @SIM_PIN_VID: the supply that takes RP to VID; starts at 0
 * @SIM_PIN_GPI: GPI0 to GPI4 as a number; starts at 0
 * @SIM_PINS: how many there are
 */
enum sim_pin {
	SIM_PIN_RP,
	SIM_PIN_WP,
	SIM_PIN_TBL,
	SIM_PIN_A23,
	SIM_PIN_VPP,
	SIM_PIN_VPPH,
	SIM_PIN_VID,
	SIM_PIN_GPI,
	SIM_PINS
};

/* What a board gives its driver as a GPIO, a supply or an interrupt. */
#define SIM_WIRE_RESET		BIT(SIM_PIN_RP)
#define SIM_WIRE_WP		BIT(SIM_PIN_WP)
#define SIM_WIRE_TBL		BIT(SIM_PIN_TBL)
#define SIM_WIRE_VPP		BIT(SIM_PIN_VPP)
#define SIM_WIRE_VPPH		BIT(SIM_PIN_VPPH)
#define SIM_WIRE_VID		BIT(SIM_PIN_VID)
#define SIM_WIRE_IRQ		BIT(SIM_PINS)

/* The interrupt comes from a thread, as through an I2C expander. Needs SIM_WIRE_IRQ. */
#define SIM_WIRE_EXPANDER	BIT(SIM_PINS + 1)

/* The flash's parent is a bus whose clock stops while it is runtime-suspended. */
#define SIM_WIRE_GATED_BUS	BIT(SIM_PINS + 2)

/* Those that need no pin on the chip. */
#define SIM_BOARD_WIRES		(SIM_WIRE_EXPANDER | SIM_WIRE_GATED_BUS)

/**
 * enum sim_counter - what a board counts, summed over its chips
 * @SIM_COUNT_READS: read cycles on the bus, those of a copy included
 * @SIM_COUNT_WRITES: write cycles on the bus
 * @SIM_COUNT_WORD_PROGRAMS: programs of one word or byte, by the full command
 * @SIM_COUNT_BYPASS_PROGRAMS: the same, by the two cycles of unlock bypass
 * @SIM_COUNT_MULTI_PROGRAMS: Quadruple Byte Programs
 * @SIM_COUNT_BUFFER_PROGRAMS: programs of the ordinary write buffer
 * @SIM_COUNT_UNALIGNED_BUFFERS: those of them that took twice as long
 * @SIM_COUNT_ENHANCED_PROGRAMS: Enhanced Buffered Programs
 * @SIM_COUNT_FACTORY_PROGRAMS: buffers written by factory program
 * @SIM_COUNT_OTP_PROGRAMS: programs of OTP, lock register or password
 * @SIM_COUNT_BUFFER_ABORTS: buffer loads that were aborted
 * @SIM_COUNT_BLOCK_ERASES: blocks erased by a block erase command
 * @SIM_COUNT_CHIP_ERASES: chip erase commands
 * @SIM_COUNT_PROTECTS: programs of a non-volatile protection bit
 * @SIM_COUNT_UNPROTECTS: clears of the non-volatile protection bits
 * @SIM_COUNT_REFUSALS: programs and erases refused for protection or low VPP
 * @SIM_COUNT_ERASE_SUSPENDS: erases that were really suspended
 * @SIM_COUNT_PROGRAM_SUSPENDS: programs that were really suspended
 * @SIM_COUNT_SHORT_SLICES: erases suspended under 500 us after a resume
 * @SIM_COUNT_VPPH_OPERATIONS: programs and erases started at VPPH
 * @SIM_COUNT_VPPH_RAISES: times that the board raised VPPH
 * @SIM_COUNT_RESETS: times that the board took RP low
 * @SIM_COUNT_POWER_CUTS: times that the board lost power
 * @SIM_COUNT_INTERRUPTS: interrupts that the board raised
 * @SIM_COUNT_FAULTS: injected faults that have struck
 * @SIM_COUNT_POINTERS: pointers that the bus gave. A driver's probe may ask for one.
 * @SIM_COUNTERS: how many there are
 */
enum sim_counter {
	SIM_COUNT_READS,
	SIM_COUNT_WRITES,
	SIM_COUNT_WORD_PROGRAMS,
	SIM_COUNT_BYPASS_PROGRAMS,
	SIM_COUNT_MULTI_PROGRAMS,
	SIM_COUNT_BUFFER_PROGRAMS,
	SIM_COUNT_UNALIGNED_BUFFERS,
	SIM_COUNT_ENHANCED_PROGRAMS,
	SIM_COUNT_FACTORY_PROGRAMS,
	SIM_COUNT_OTP_PROGRAMS,
	SIM_COUNT_BUFFER_ABORTS,
	SIM_COUNT_BLOCK_ERASES,
	SIM_COUNT_CHIP_ERASES,
	SIM_COUNT_PROTECTS,
	SIM_COUNT_UNPROTECTS,
	SIM_COUNT_REFUSALS,
	SIM_COUNT_ERASE_SUSPENDS,
	SIM_COUNT_PROGRAM_SUSPENDS,
	SIM_COUNT_SHORT_SLICES,
	SIM_COUNT_VPPH_OPERATIONS,
	SIM_COUNT_VPPH_RAISES,
	SIM_COUNT_RESETS,
	SIM_COUNT_POWER_CUTS,
	SIM_COUNT_INTERRUPTS,
	SIM_COUNT_FAULTS,
	SIM_COUNT_POINTERS,
	SIM_COUNTERS
};

/**
 * enum sim_fault - faults that strike at an occasion
 * @SIM_FAULT_PROGRAM: a program is left partly done, and the chip reports it
 * @SIM_FAULT_ERASE: the same for the erase of a block
 * @SIM_FAULT_SILENT_PROGRAM: a program leaves one bit at 1 and reports success
 * @SIM_FAULT_SILENT_ERASE: an erase leaves one bit at 0 and reports success
 * @SIM_FAULT_HANG: a program or erase neither ends nor suspends, until a reset
 *	or until the fault is disarmed
 * @SIM_FAULT_BUFFER_ABORT: a correct buffer load is aborted at its confirm
 * @SIM_FAULT_VPP_LOSS: VPP fails half way through a program or erase, on the
 *	parts that need it, and is back afterwards
 * @SIM_FAULT_LOST_IRQ: an edge of Ready/Busy or STS raises no interrupt
 * @SIM_FAULT_LATE_SUSPEND: an operation ends between Suspend and the answer
 * @SIM_FAULT_RESET: RP is pulsed just before a bus cycle
 * @SIM_FAULT_POWER_CUT: power goes just before a bus cycle, and stays off
 * @SIM_FAULT_PROGRAM_CUT: power goes some way into a program, whatever the timing
 * @SIM_FAULT_ERASE_CUT: the same for an erase
 * @SIM_FAULT_GPIO: setting the A23 line fails, and leaves it as it was
 * @SIM_FAULTS: how many there are
 */
enum sim_fault {
	SIM_FAULT_PROGRAM,
	SIM_FAULT_ERASE,
	SIM_FAULT_SILENT_PROGRAM,
	SIM_FAULT_SILENT_ERASE,
	SIM_FAULT_HANG,
	SIM_FAULT_BUFFER_ABORT,
	SIM_FAULT_VPP_LOSS,
	SIM_FAULT_LOST_IRQ,
	SIM_FAULT_LATE_SUSPEND,
	SIM_FAULT_RESET,
	SIM_FAULT_POWER_CUT,
	SIM_FAULT_PROGRAM_CUT,
	SIM_FAULT_ERASE_CUT,
	SIM_FAULT_GPIO,
	SIM_FAULTS
};

#define SIM_ALWAYS		(~0U)

/*
 * Ordering options and habits of real chips. A part ignores those it lacks.
 * Each command family has more, in its options.h.
 */
#define SIM_OPT_LOCKED_AT_POWER_UP	BIT(0)	/* M29W128G: volatile bits set */
#define SIM_OPT_NO_ENHANCED		BIT(1)	/* M29W128G: no command 33h */
#define SIM_OPT_FACTORY_LOCKED		BIT(2)	/* M29W128G: extended block */
#define SIM_OPT_FF_STALLS		BIT(3)	/* M29W128G: deaf from FFh to F0h */
#define SIM_OPT_FRAGILE_ERASE		BIT(4)	/* a short slice spoils an erase */
#define SIM_OPT_RESUME_IN_READ_MODE	BIT(5)	/* Resume is ignored in others */
#define SIM_OPT_IDLE_SUSPEND_READS	BIT(6)	/* a late Suspend ends in read mode */
#define SIM_OPT_SUSPEND_POWER_LOSS	BIT(7)	/* power goes in system suspend */

/* The habits that any chip may have, all together. A driver must not care. */
#define SIM_HABITS	(SIM_OPT_FF_STALLS | SIM_OPT_FRAGILE_ERASE | SIM_OPT_RESUME_IN_READ_MODE | \
			 SIM_OPT_IDLE_SUSPEND_READS | SIM_AMD_HABITS | SIM_INTEL_HABITS)

/* Indices of &stnor_sim_config.ids. */
enum sim_id { SIM_ID_MANUFACTURER, SIM_ID_DEVICE, SIM_ID_DEVICE2, SIM_ID_DEVICE3, SIM_IDS };

/**
 * struct stnor_sim_config - a board; all but @part may be left zero
 * @part: a part's name in either letter case, such as a compatible without its
 *	"st,"; or "cfi" for a generic chip, which needs @cfi and @ids
 * @cfi: a generic chip's query table, as the driver's debugfs file "cfi" prints it;
 *	it must outlive the board
 * @compatible: how the flash is described to the driver
 * @name: of the MTD and the debugfs directory; by default the part's, with a
 *	suffix if that is taken
 * @x8: BYTE is low; implied for a part that has no other mode
 * @interleave: chips side by side: 1, 2 or 4, on a bus of at most 32 bits
 * @stacked: how many such banks lie end to end, up to 2 GiB in all; 0 means 1.
 *	They share all pins but the chip select.
 * @windows: how many windows, and so reg entries, the banks are dealt out to;
 *	0 means 1. Each is as large as its banks need, rounded up to a power of two.
 * @pitch: from one bank to the next within a window, a power of two; by default
 *	the size of a bank
 * @gaps: what answers between and after the banks of a window
 * @endian: byte lanes; the matching property is given to the driver
 * @a23: wiring of a two-die part
 * @lpc_id: which of the 16 memories on an LPC bus this is; 0 is the boot one
 * @registers: the register window of an LPC part
 * @aa_mux: the chip is on its A/A Mux interface. The driver gets GPIO lines,
 *	and raw cycles take the array's offsets.
 * @wires: SIM_WIRE_* flags
 * @options: SIM_OPT_* flags
 * @timing: SIM_TIMING_* or a percentage
 * @manual_clock: time passes only by bus cycles and stnor_sim_skip(), so that
 *	raw tests are exact. No driver can work with it.
 * @seed: of all that is random, and of the default @unique
 * @unique: the first chip's unique device number; each next chip adds one
 * @ids: identity words that, if not zero, replace the part's
 * @odd: one bank that differs from the others
 * @odd.bank: which one, from 0
 * @odd.ids: identity words that, if not zero, replace the part's and @ids there
 * @image: path of a file to load into the array
 * @properties: more properties for the driver, ending in an empty one; they
 *	and @of_node must outlive the board
 * @of_node: a device-tree node for the driver's device, in place of all properties
 * @supply: the switched supplies of @wires
 * @supply.rise_us: from switching one on until its pin is up. By default, as
 *	long as it takes to charge 0.1 uF.
 * @supply.fall_us: likewise, from switching it off
 * @supply.startup_us: the delay that the regulators declare; by default none
 * @supply.uv: by pin, the voltage; by default the middle of the part's range
 * @supply.from: the name of an older board whose switches feed this one too.
 *	It must outlive this one, and be of the same @wires.
 * @claim: untruths to tell the driver, where not zero
 * @claim.part: the name of the device, and so the driver that binds
 * @claim.window_size: the size of each window
 * @claim.bank_width: the bank-width property
 * @pointers: the bus can be read as memory, unless GPIO lines carry an address
 *	bit. For boards of up to 64 MiB. No pointer may outlive the board.
 */
struct stnor_sim_config {
	const char *part;
	const char *cfi;
	enum sim_compatible compatible;
	const char *name;
	bool x8;
	unsigned int interleave;
	unsigned int stacked;
	unsigned int windows;
	u32 pitch;
	enum sim_gaps gaps;
	enum sim_endian endian;
	enum sim_a23 a23;
	unsigned int lpc_id;
	enum sim_registers registers;
	bool aa_mux;
	unsigned int wires;
	u64 options;
	unsigned int timing;
	bool manual_clock;
	u32 seed;
	u64 unique;
	u16 ids[SIM_IDS];
	struct {
		unsigned int bank;
		u16 ids[SIM_IDS];
	} odd;
	const char *image;
	const struct property_entry *properties;
	struct device_node *of_node;
	struct {
		u32 rise_us;
		u32 fall_us;
		u32 startup_us;
		u32 uv[SIM_PINS];
		const char *from;
	} supply;
	struct {
		const char *part;
		u32 window_size;
		u32 bank_width;
	} claim;
	bool pointers;
};

/* Life cycle. All of these sleep. A new board is blank, powered and driverless. */
struct stnor_sim *stnor_sim_create(const struct stnor_sim_config *config);
void stnor_sim_destroy(struct stnor_sim *sim);
struct stnor_sim *stnor_sim_find(const char *name);
int stnor_sim_attach(struct stnor_sim *sim, enum sim_driver driver);
struct device *stnor_sim_device(struct stnor_sim *sim);
struct mtd_info *stnor_sim_get_mtd(struct stnor_sim *sim);
int stnor_sim_reboot(struct stnor_sim *sim);

/*
 * The bus as a driver has it. Window 1 is the upper die, the registers or the
 * next banks. One that does not exist has size 0.
 */
const struct stnor_bus *stnor_sim_bus(struct stnor_sim *sim);
resource_size_t stnor_sim_window(struct stnor_sim *sim, unsigned int index);
u32 stnor_sim_window_size(struct stnor_sim *sim, unsigned int index);
u32 stnor_sim_size(struct stnor_sim *sim);
unsigned int stnor_sim_bank_width(struct stnor_sim *sim);

/*
 * One raw cycle, as wide as the bank, with the first chip's DQ0 in bit 0
 * whatever the byte lanes. The _lpc pair takes a whole 32-bit LPC address.
 */
u32 stnor_sim_read(struct stnor_sim *sim, u32 offset);
void stnor_sim_write(struct stnor_sim *sim, u32 offset, u32 value);
u8 stnor_sim_read_lpc(struct stnor_sim *sim, u32 address);
void stnor_sim_write_lpc(struct stnor_sim *sim, u32 address, u8 value);

/* The array behind the chips' backs, in the order in which the bus reads it. */
void stnor_sim_peek(struct stnor_sim *sim, u32 offset, void *to, size_t len);
void stnor_sim_poke(struct stnor_sim *sim, u32 offset, const void *from, size_t len);
void stnor_sim_fill(struct stnor_sim *sim, u32 offset, u8 value, size_t len);

/*
 * Pins and power. A pin that is set here moves at once, a supply too. A chip
 * without power reads all ones and hears nothing.
 */
void stnor_sim_set_pin(struct stnor_sim *sim, enum sim_pin pin, unsigned int level);
unsigned int stnor_sim_get_pin(struct stnor_sim *sim, enum sim_pin pin);
bool stnor_sim_ready(struct stnor_sim *sim);
bool stnor_sim_in_read_mode(struct stnor_sim *sim);
void stnor_sim_set_power(struct stnor_sim *sim, bool on);
bool stnor_sim_powered(struct stnor_sim *sim);
void stnor_sim_power_cycle(struct stnor_sim *sim);
void stnor_sim_reset(struct stnor_sim *sim);

/* Time, in nanoseconds. */
void stnor_sim_set_timing(struct stnor_sim *sim, unsigned int timing);
u64 stnor_sim_now(struct stnor_sim *sim);
void stnor_sim_skip(struct stnor_sim *sim, u64 ns);

/*
 * Counts. While violations are expected they are counted all the same, but
 * their log lines are not those that fail a test run.
 */
u64 stnor_sim_count(struct stnor_sim *sim, enum sim_counter counter);
void stnor_sim_clear_counts(struct stnor_sim *sim);
unsigned int stnor_sim_violations(struct stnor_sim *sim);
unsigned int stnor_sim_take_violations(struct stnor_sim *sim);
void stnor_sim_expect_violations(struct stnor_sim *sim, bool expect);

/*
 * Faults. An injected one lets @after occasions pass and strikes at the next
 * @times, which may be %SIM_ALWAYS, or 0 to disarm it. An operation is an
 * occasion on each chip of its bank, first chip first. Stuck bits are those of
 * @mask in the array's byte at @offset, held at their level in @value; unless
 * @silent, an operation that needs one to change fails.
 */
void stnor_sim_inject(struct stnor_sim *sim, enum sim_fault fault, u32 after, u32 times);
int stnor_sim_stick(struct stnor_sim *sim, u32 offset, u8 mask, u8 value, bool silent);
void stnor_sim_cut_power_in(struct stnor_sim *sim, u64 ns);
void stnor_sim_set_socket(struct stnor_sim *sim, enum sim_socket socket);
int stnor_sim_set_cfi(struct stnor_sim *sim, unsigned int offset, u8 value);
void stnor_sim_set_options(struct stnor_sim *sim, u64 options);
void stnor_sim_seed(struct stnor_sim *sim, u32 seed);
void stnor_sim_clear_faults(struct stnor_sim *sim);

#endif /* STNOR_SIM_H */
