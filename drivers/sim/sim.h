/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The emulator's interface for kernel code, such as the KUnit suites.
 *
 * A bank is one, two or four identical chips side by side on a bus. A board is one bank,
 * or several end to end, with their wiring. An offset counts bytes from the start of the
 * first bank and continues through the others, as in an MTD. A violation is an access
 * that the datasheet forbids, or whose result it leaves undefined.
 *
 * A function may be called from any context unless its comment says that it sleeps.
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

/* The byte order of the bus, as in mtd-physmap.yaml. SIM_HOST_ENDIAN is the CPU's own order. */
enum sim_endian { SIM_HOST_ENDIAN, SIM_LITTLE_ENDIAN, SIM_BIG_ENDIAN };

/* How the top address line of a two-die part is driven. */
enum sim_a23 { SIM_A23_ADDRESS, SIM_A23_GPIO, SIM_A23_WINDOWS };

/*
 * How the register window of an LPC part appears: it works, it is not described to the
 * driver, it reads 00h, or the chipset forwards only its upper half and the lower half
 * reads FFh.
 */
enum sim_registers { SIM_REGS_PRESENT, SIM_REGS_ABSENT, SIM_REGS_ZERO, SIM_REGS_UPPER };

/*
 * What a window reads where it has no bank: a repeat of the banks, because the address
 * lines are not decoded, or a hole of all ones or all zeros. With SIM_GAPS_ALIAS, a hole
 * of ones pads the number of banks to a power of two before they repeat.
 */
enum sim_gaps { SIM_GAPS_ALIAS, SIM_GAPS_ONES, SIM_GAPS_ZEROS };

#define SIM_MAX_STACKED		32

enum sim_driver { SIM_DRIVER_NONE, SIM_DRIVER_STNOR, SIM_DRIVER_STOCK };

/**
 * enum sim_compatible - how the flash device is described to the drivers
 * @SIM_COMPATIBLE_PART: the part alone. A part that has no driver of its own
 *	gets %SIM_COMPATIBLE_CFI instead.
 * @SIM_COMPATIBLE_CFI: "cfi-flash" alone, for stnor-cfi
 * @SIM_COMPATIBLE_BOTH: the part, and then "cfi-flash"
 */
enum sim_compatible { SIM_COMPATIBLE_PART, SIM_COMPATIBLE_CFI, SIM_COMPATIBLE_BOTH };

/*
 * What is connected to the bus: the chip; nothing, with the bus reading all ones or all
 * zeros; a ROM or a RAM with the array's contents; or the chip behind a chipset that
 * drops every write cycle.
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
 * @SIM_PIN_RP: holds the chip in reset while 0; starts at 1
 * @SIM_PIN_WP: write protect, active while 0; starts at 1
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

/* The pins that a board connects to its driver, as a GPIO, a supply or an interrupt. */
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

/* The flags that any part accepts, since they need no pin on the chip. */
#define SIM_BOARD_WIRES		(SIM_WIRE_EXPANDER | SIM_WIRE_GATED_BUS)

/**
 * enum sim_counter - what a board counts, summed over its chips
 * @SIM_COUNT_READS: read cycles on the bus, including those of copy_from()
 * @SIM_COUNT_WRITES: write cycles on the bus
 * @SIM_COUNT_WORD_PROGRAMS: programs of one word or byte, by the full command
 * @SIM_COUNT_BYPASS_PROGRAMS: programs of one word or byte in unlock bypass mode
 * @SIM_COUNT_MULTI_PROGRAMS: Quadruple Byte Programs
 * @SIM_COUNT_BUFFER_PROGRAMS: programs of the ordinary write buffer
 * @SIM_COUNT_UNALIGNED_BUFFERS: buffer programs that took twice as long because they
 *	started off a buffer boundary
 * @SIM_COUNT_ENHANCED_PROGRAMS: Enhanced Buffered Programs
 * @SIM_COUNT_FACTORY_PROGRAMS: buffers written by factory program
 * @SIM_COUNT_OTP_PROGRAMS: programs of OTP, lock register or password
 * @SIM_COUNT_BUFFER_ABORTS: buffer loads that were aborted
 * @SIM_COUNT_BLOCK_ERASES: blocks erased by a block erase command
 * @SIM_COUNT_CHIP_ERASES: chip erase commands
 * @SIM_COUNT_PROTECTS: programs of a non-volatile protection bit
 * @SIM_COUNT_UNPROTECTS: clears of the non-volatile protection bits
 * @SIM_COUNT_REFUSALS: programs and erases refused for protection or low VPP
 * @SIM_COUNT_ERASE_SUSPENDS: erases that paused, rather than finished, after Suspend
 * @SIM_COUNT_PROGRAM_SUSPENDS: programs that paused, rather than finished, after Suspend
 * @SIM_COUNT_SHORT_SLICES: erases suspended less than 500 us after a resume
 * @SIM_COUNT_VPPH_OPERATIONS: programs and erases started at VPPH
 * @SIM_COUNT_VPPH_RAISES: times that the board raised VPPH
 * @SIM_COUNT_RESETS: hardware resets, by the RP pin or injected
 * @SIM_COUNT_POWER_CUTS: times that the board lost power
 * @SIM_COUNT_INTERRUPTS: interrupts that the board raised
 * @SIM_COUNT_FAULTS: injected faults that have been triggered
 * @SIM_COUNT_POINTERS: pointers returned by the bus's point(), which a driver may also
 *	call at probe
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
 * enum sim_fault - faults for stnor_sim_inject()
 * @SIM_FAULT_PROGRAM: a program is left partly done, and the chip reports it
 * @SIM_FAULT_ERASE: a block erase is left partly done, and the chip reports it
 * @SIM_FAULT_SILENT_PROGRAM: a program leaves one bit at 1 and reports success
 * @SIM_FAULT_SILENT_ERASE: an erase leaves one bit at 0 and reports success
 * @SIM_FAULT_HANG: a program or erase neither ends nor suspends, until a reset
 *	or until the fault is disarmed
 * @SIM_FAULT_BUFFER_ABORT: a correct buffer load is aborted at its confirm cycle
 * @SIM_FAULT_VPP_LOSS: VPP fails half way through a program or erase that needs it, and
 *	is restored afterwards
 * @SIM_FAULT_LOST_IRQ: an edge of Ready/Busy or STS raises no interrupt
 * @SIM_FAULT_LATE_SUSPEND: an operation finishes after the Suspend command, before the
 *	suspend takes effect
 * @SIM_FAULT_RESET: RP is pulsed just before a bus cycle
 * @SIM_FAULT_POWER_CUT: power is cut just before a bus cycle, and stays off
 * @SIM_FAULT_PROGRAM_CUT: power is cut as a program starts, and the cells are left as if
 *	it had been partly done. This works with instant timing too.
 * @SIM_FAULT_ERASE_CUT: like %SIM_FAULT_PROGRAM_CUT, for an erase
 * @SIM_FAULT_GPIO: setting the A23 line fails, and the line keeps its level
 * @SIM_FAULT_MISREAD: a read of array data, single or within a copy, loses a 1 in one bit.
 *	A word of zeros gains one instead.
 * @SIM_FAULT_BAD_READ: any read, of status and IDs too, has one bit inverted
 * @SIM_FAULT_REPEAT_READ: a single read returns the value of the single read before it. That
 *	one must have ended less than 1 us ago, with no cycle between. The chips see both.
 * @SIM_FAULT_LOST_WRITE: a write cycle does not reach the chips
 * @SIM_FAULT_HOLD: the task sleeps just before a bus cycle, as if it were preempted; see
 *	stnor_sim_set_hold(). A cycle that cannot be preempted is not an event.
 * @SIM_FAULT_SLOW_ERASE: the erase of a block takes 12 s, whatever the timing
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
	SIM_FAULT_MISREAD,
	SIM_FAULT_BAD_READ,
	SIM_FAULT_REPEAT_READ,
	SIM_FAULT_LOST_WRITE,
	SIM_FAULT_HOLD,
	SIM_FAULT_SLOW_ERASE,
	SIM_FAULTS
};

#define SIM_ALWAYS		(~0U)

/*
 * Options select a factory variant of a part, or a behaviour that a real chip may have. A
 * part ignores the options that do not apply to it. amd/options.h and intel/options.h
 * define more, and Documentation/emulator-models.rst describes them all.
 */
#define SIM_OPT_LOCKED_AT_POWER_UP	BIT(0)	/* M29W128G: volatile locks start set */
#define SIM_OPT_NO_ENHANCED		BIT(1)	/* M29W128G: no command 33h */
#define SIM_OPT_FACTORY_LOCKED		BIT(2)	/* M29W128G: extended block is locked */
#define SIM_OPT_FF_STALLS		BIT(3)	/* M29W128G: after FFh, only F0h works */
#define SIM_OPT_FRAGILE_ERASE		BIT(4)	/* early Suspend damages an erase */
#define SIM_OPT_RESUME_IN_READ_MODE	BIT(5)	/* Resume works only in read mode */
#define SIM_OPT_IDLE_SUSPEND_READS	BIT(6)	/* a late Suspend selects read mode */
#define SIM_OPT_SUSPEND_POWER_LOSS	BIT(7)	/* power is off in system suspend */
#define SIM_OPT_DOUBLE_READ		BIT_ULL(56)	/* the bus reads the chips twice */
#define SIM_OPT_SUSPEND_LIMIT		BIT_ULL(57)	/* 6000 suspends damage an erase */
#define SIM_OPT_BAD_SUSPEND		BIT_ULL(58)	/* an erase suspend corrupts data */
#define SIM_OPT_BAD_BUFFER		BIT_ULL(59)	/* a buffer program misses a bit */
#define SIM_OPT_ONES_DISTURB		BIT_ULL(60)	/* ones over ones clear a nearby bit */

/*
 * The habits: behaviours that the datasheets do not rule out. A correct driver gives the
 * same results with any combination of them.
 */
#define SIM_HABITS	(SIM_OPT_FF_STALLS | SIM_OPT_FRAGILE_ERASE | SIM_OPT_RESUME_IN_READ_MODE | \
			 SIM_OPT_IDLE_SUSPEND_READS | SIM_AMD_HABITS | SIM_INTEL_HABITS)

/*
 * The quirks: behaviours of imperfect chips and buses, which a part's own datasheet may rule
 * out. A careful driver still gives the right results with any combination of them.
 */
#define SIM_QUIRKS	(SIM_OPT_DOUBLE_READ | SIM_OPT_SUSPEND_LIMIT | SIM_AMD_QUIRKS | \
			 SIM_INTEL_QUIRKS)

/* Indices of &stnor_sim_config.ids. */
enum sim_id { SIM_ID_MANUFACTURER, SIM_ID_DEVICE, SIM_ID_DEVICE2, SIM_ID_DEVICE3, SIM_IDS };

/**
 * struct stnor_sim_config - the description of a board; only @part is required
 * @part: a part's name in either letter case, such as a compatible without its
 *	"st,"; or "cfi" for a generic chip, which needs @cfi and @ids
 * @cfi: a generic chip's query table, as the driver's debugfs file "cfi" prints it;
 *	it must outlive the board
 * @compatible: how the flash is described to the driver
 * @name: the name of the MTD and of the debugfs directory; by default the part's name,
 *	with a suffix if that is taken
 * @x8: the chips are in 8-bit mode; implied for a part that has no other mode
 * @interleave: chips side by side: 1, 2 or 4, on a bus of at most 32 bits
 * @stacked: the number of banks end to end, up to 2 GiB in all; 0 means 1. They share all
 *	pins except the chip select.
 * @windows: the number of windows (reg entries) that the banks are divided among; 0 means
 *	1. Each is as large as its banks need, rounded up to a power of two.
 * @pitch: the distance in bytes from one bank to the next within a window, a power of
 *	two; by default the size of a bank
 * @gaps: what a window reads between and after its banks
 * @endian: the byte order of the bus; the driver is given the matching property
 * @a23: wiring of a two-die part
 * @lpc_id: the chip's ID straps, 0 to 15; 0 selects the boot memory
 * @registers: the register window of an LPC part
 * @aa_mux: the chip is on its A/A Mux interface. The driver is given GPIO lines instead
 *	of a bus, while stnor_sim_read() and stnor_sim_write() still take array offsets.
 * @wires: SIM_WIRE_* flags
 * @options: SIM_OPT_* flags
 * @timing: SIM_TIMING_* or a percentage
 * @manual_clock: time advances only with bus cycles and stnor_sim_skip(), so that a test
 *	of raw cycles can check times exactly. Drivers do not work with this clock.
 * @seed: the seed for all random behaviour, and for the default @unique
 * @endurance: the erase cycles that every block survives, or 0 for blocks that never wear.
 *	model/wear.c has the curve.
 * @unique: the first chip's unique device number; it increases by one for each further chip
 * @ids: manufacturer and device IDs; each one that is not zero replaces the part's
 * @odd: one bank that reports different IDs from the others
 * @odd.bank: its index, from 0
 * @odd.ids: its IDs; each one that is not zero overrides both the part's and @ids
 * @image: path of a file to load into the array
 * @properties: extra properties for the driver, terminated by an empty entry. The array
 *	and @of_node must outlive the board.
 * @of_node: a device-tree node for the driver's device, in place of all properties
 * @supply: the switched supplies of @wires
 * @supply.rise_us: the delay from switching a supply on until its pin is high; by default
 *	the time to charge 0.1 uF
 * @supply.fall_us: the delay from switching a supply off until its pin is low; by default
 *	200 us
 * @supply.startup_us: the delay that the regulators declare; by default none
 * @supply.uv: each supply's voltage, indexed by pin; by default the middle of the part's range
 * @supply.from: the name of an existing board whose regulators also feed this one. That
 *	board must outlive this one, and have the same supplies in its @wires.
 * @claim: deliberately wrong values to describe to the driver; zero means the true value
 * @claim.part: the name of the flash device, which selects the driver that binds
 * @claim.window_size: the size of each window
 * @claim.bank_width: the bank-width property
 * @pointers: the array can be read as memory, unless GPIO lines carry an address bit. The
 *	board may have up to 64 MiB, and must outlive every pointer.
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
	u32 endurance;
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

/* Life cycle. All of these sleep. A new board is blank and powered, and has no driver. */
struct stnor_sim *stnor_sim_create(const struct stnor_sim_config *config);
void stnor_sim_destroy(struct stnor_sim *sim);
struct stnor_sim *stnor_sim_find(const char *name);
int stnor_sim_attach(struct stnor_sim *sim, enum sim_driver driver);
struct device *stnor_sim_device(struct stnor_sim *sim);
struct mtd_info *stnor_sim_get_mtd(struct stnor_sim *sim);
int stnor_sim_reboot(struct stnor_sim *sim);

/*
 * The bus and windows that a driver is given. Depending on the board, window 1 holds the
 * upper die, the LPC registers or further banks. A window that does not exist has size 0.
 */
const struct stnor_bus *stnor_sim_bus(struct stnor_sim *sim);
resource_size_t stnor_sim_window(struct stnor_sim *sim, unsigned int index);
u32 stnor_sim_window_size(struct stnor_sim *sim, unsigned int index);
u32 stnor_sim_size(struct stnor_sim *sim);
unsigned int stnor_sim_bank_width(struct stnor_sim *sim);

/*
 * Make one bus cycle of the bank's full width, bypassing the windows. The first chip's
 * DQ0 is in bit 0, whatever the byte order. The _lpc functions take a full 32-bit LPC
 * address.
 */
u32 stnor_sim_read(struct stnor_sim *sim, u32 offset);
void stnor_sim_write(struct stnor_sim *sim, u32 offset, u32 value);
u8 stnor_sim_read_lpc(struct stnor_sim *sim, u32 address);
void stnor_sim_write_lpc(struct stnor_sim *sim, u32 address, u8 value);

/* Access the array directly, with no bus cycle. Bytes are in the order that the bus reads. */
void stnor_sim_peek(struct stnor_sim *sim, u32 offset, void *to, size_t len);
void stnor_sim_poke(struct stnor_sim *sim, u32 offset, const void *from, size_t len);
void stnor_sim_fill(struct stnor_sim *sim, u32 offset, u8 value, size_t len);

/*
 * Pins and power. stnor_sim_set_pin() takes effect at once, even on a supply pin. A chip
 * without power reads all ones and ignores writes.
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
 * Counters and violations. stnor_sim_take_violations() also resets the count. An expected
 * violation is still counted, but is logged as "tolerated", which does not fail a test
 * run.
 */
u64 stnor_sim_count(struct stnor_sim *sim, enum sim_counter counter);
void stnor_sim_clear_counts(struct stnor_sim *sim);
unsigned int stnor_sim_violations(struct stnor_sim *sim);
unsigned int stnor_sim_take_violations(struct stnor_sim *sim);
void stnor_sim_expect_violations(struct stnor_sim *sim, bool expect);

/*
 * Faults. stnor_sim_inject() skips the next @after events at which the fault could occur,
 * and triggers it at the following @times events. @times may be %SIM_ALWAYS, or 0 to
 * disarm the fault. An operation counts as one event for each chip in its bank, starting
 * with the first chip.
 *
 * stnor_sim_inject_randomly() triggers the fault at each event with odds of 1 in @one_in,
 * or disarms it if that is 0. Each of the two calls replaces the other's setting.
 *
 * stnor_sim_set_hold() sets the length of %SIM_FAULT_HOLD, which starts as 50 ms. A manual
 * clock advances by that time, and the task does not sleep.
 *
 * stnor_sim_stick() holds the @mask bits of the array byte at @offset at their levels in
 * @value. Unless @silent is set, an operation that needs to change one of them fails.
 *
 * stnor_sim_stick_address() holds @bit of the offset at @level in every bus cycle, as a dead
 * address line does. Several lines can be dead. It returns -EINVAL if the bus has no such
 * line, and -EOPNOTSUPP on a board with pointers, whose reads are not bus cycles.
 */
void stnor_sim_inject(struct stnor_sim *sim, enum sim_fault fault, u32 after, u32 times);
void stnor_sim_inject_randomly(struct stnor_sim *sim, enum sim_fault fault, u32 one_in);
void stnor_sim_set_hold(struct stnor_sim *sim, u64 ns);
int stnor_sim_stick(struct stnor_sim *sim, u32 offset, u8 mask, u8 value, bool silent);
int stnor_sim_stick_address(struct stnor_sim *sim, unsigned int bit, bool level);
void stnor_sim_cut_power_in(struct stnor_sim *sim, u64 ns);
void stnor_sim_set_socket(struct stnor_sim *sim, enum sim_socket socket);
int stnor_sim_set_cfi(struct stnor_sim *sim, unsigned int offset, u8 value);
void stnor_sim_set_options(struct stnor_sim *sim, u64 options);
void stnor_sim_seed(struct stnor_sim *sim, u32 seed);
void stnor_sim_clear_faults(struct stnor_sim *sim);

#endif /* STNOR_SIM_H */
