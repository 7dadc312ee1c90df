/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The fixture of the drivers' suites: an emulated board with its driver bound, and access to
 * it through the MTD interface, sysfs and debugfs.
 */
#ifndef STNOR_TEST_FIXTURE_H
#define STNOR_TEST_FIXTURE_H

#include <kunit/test.h>
#include <linux/completion.h>
#include <linux/mtd/mtd.h>
#include <linux/prandom.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include "../../../drivers/sim/sim.h"
#include "compat.h"

/* The module's parameters: what repeats a run, and how long to make it. */
extern unsigned int board_seed, board_scale;

/* A sister has no driver of its own. In place of a family it has a style and features. */
enum family {
	M30LW128D = BIT(0),
	M58LR128G = BIT(1),
	M29W128G = BIT(2),
	M29W320D = BIT(3),
	M50LPW116 = BIT(4),
	AMD_SISTER = BIT(5),
	INTEL_SISTER = BIT(6),
	X8_SISTER = BIT(7),		/* it has no x16 mode */
	WITH_BUFFER = BIT(8),
	WITH_BANKS = BIT(9),
	WITH_LEGACY_LOCKS = BIT(10),
	WITH_INSTANT_LOCKS = BIT(11),
	WITH_PROTECTION_SETS = BIT(12),
	WITH_ONE_REGISTER = BIT(13),	/* for the user, as an M30LW128D has */
	WITH_17_REGISTERS = BIT(14),	/* as an M58LR128G has */
	WITH_EXTENDED_BLOCK = BIT(15),
	WITHOUT_SUSPEND = BIT(16),
	WITH_READ_SUSPEND = BIT(17),	/* it takes no program during an erase suspend */
};

#define SISTERS		(AMD_SISTER | INTEL_SISTER)
#define AMD_STYLE	(M29W128G | M29W320D | AMD_SISTER)
#define INTEL_STYLE	(M30LW128D | M58LR128G | M50LPW116 | INTEL_SISTER)
#define CFI_PARTS	(M30LW128D | M58LR128G | INTEL_SISTER | AMD_STYLE)
#define ALL_PARTS	(CFI_PARTS | M50LPW116)

#define BUFFERED_PARTS	(M30LW128D | M58LR128G | M29W128G | WITH_BUFFER)
#define LEGACY_LOCKS	(M30LW128D | WITH_LEGACY_LOCKS)
#define INSTANT_LOCKS	(M58LR128G | WITH_INSTANT_LOCKS)
#define PROTECTION_SETS	(M29W128G | WITH_PROTECTION_SETS)
#define ONE_REGISTER	(M30LW128D | WITH_ONE_REGISTER)
#define MANY_REGISTERS	(M58LR128G | WITH_17_REGISTERS)
#define EXTENDED_BLOCK	(M29W128G | WITH_EXTENDED_BLOCK)
#define OTP_PARTS	(ONE_REGISTER | MANY_REGISTERS | EXTENDED_BLOCK)

#define PART_REGIONS	8

/**
 * struct part - one chip, as its datasheet has it, or a sister as its table does
 * @name: its compatible without the "st,"
 * @family: the driver that binds it, or what kind of sister it is
 * @size: in bytes
 * @block: size of a main block
 * @regions: runs of equal blocks from the lowest address up, then zeros
 * @buffer: of a sister, in bytes
 * @erase_ms: the longest block erase of a sister
 */
struct part {
	const char *name;
	unsigned int family;
	u32 size;
	u32 block;
	struct {
		u32 blocks;
		u32 size;
	} regions[PART_REGIONS];
	u32 buffer;
	unsigned int erase_ms;
};

/**
 * struct board_param - the parameter of a case
 * @part: the chips
 * @layout: names the wiring
 * @config: the wiring; its part and seed are filled in by board_new()
 * @plain: this is the variant's most usual wiring
 * @typical: and this is the variant that stands for its family, or under
 *	cfi-flash one of the few that the quick run gives its long cases
 * @fast: the value of the core's fast_paths parameter
 */
struct board_param {
	const struct part *part;
	const char *layout;
	struct stnor_sim_config config;
	bool plain;
	bool typical;
	bool fast;
};

/* For &stnor_sim_config.properties, on an M58LR128G and on a chip with protection sets. */
extern const struct property_entry factory_program[], nonvolatile_locks[];

const void *board_next_param(const struct board_param *prev, char *desc,
			     bool (*wanted)(const struct board_param *p));

static inline bool param_is_cfi_flash(const struct board_param *p)
{
	return p->config.compatible == SIM_COMPATIBLE_CFI;
}

/*
 * Define the set of boards whose &struct board_param, p, meets a condition. Those
 * of BOARD_SET() name their part. A mixed set has a second condition, for boards
 * that say only cfi-flash: sisters, our parts, and chips end to end.
 */
#define BOARD_SET(set, condition)	MIXED_SET(set, condition, false)

#define MIXED_SET(set, named, cfi_flash)					\
static inline bool set##_wanted(const struct board_param *p)			\
{										\
	return param_is_cfi_flash(p) ? (cfi_flash) : (named);			\
}										\
static inline const void *BOARD_GENERATOR(set##_gen_params)			\
{										\
	return board_next_param(prev, desc, set##_wanted);			\
}

#define BOARD_CASE(function, set)	KUNIT_CASE_PARAM(function, set##_gen_params)

static inline bool param_is(const struct board_param *p, unsigned int families)
{
	return p->part->family & families;
}

/* Whether lock and unlock work with no more wires than the layout's own. */
static inline bool param_can_lock(const struct board_param *p)
{
	if (param_is_cfi_flash(p) && param_is(p, AMD_STYLE))
		return p->config.properties == nonvolatile_locks;

	return !param_is(p, M29W320D) && !p->config.aa_mux &&
	       p->config.registers == SIM_REGS_PRESENT;
}

/* Whether a read and a write both get in during an erase. */
static inline bool param_suspends(const struct board_param *p)
{
	return !param_is(p, WITHOUT_SUSPEND | WITH_READ_SUSPEND);
}

/* Under cfi-flash, a long case runs on every board only in a long run. */
static inline bool param_is_sampled(const struct board_param *p)
{
	return p->fast && (p->typical || board_scale > 1);
}

/* A quick run turns the fast paths off for one board of a family, a long one for all. */
static inline bool param_is_due(const struct board_param *p)
{
	return p->fast || p->typical || board_scale > 1;
}

/*
 * "Layouts" are every wiring of every variant, "variants" have their usual wiring only, and
 * "families" are one variant of each. An "all_" set has each board with and without the fast paths,
 * and a "fast_" set only with them. The other two follow param_is_due().
 */
BOARD_SET(all_layouts, true);
BOARD_SET(layouts, param_is_due(p));
BOARD_SET(mapped_layouts, param_is_due(p) && !p->config.aa_mux);
BOARD_SET(all_variants, p->plain);
BOARD_SET(all_families, p->typical);
BOARD_SET(fast_layouts, p->fast);
BOARD_SET(fast_variants, p->fast && p->plain);
BOARD_SET(fast_families, p->fast && p->typical);

/* The same, and boards that say only cfi-flash. The last two have a sample of those. */
MIXED_SET(all_layouts_and_cfi, true, p->fast || board_scale > 1);
MIXED_SET(layouts_and_cfi, param_is_due(p), p->fast || board_scale > 1);
MIXED_SET(fast_layouts_and_cfi, p->fast, p->fast);
MIXED_SET(all_families_and_cfi, p->typical, param_is_sampled(p));
MIXED_SET(fast_families_and_cfi, p->fast && p->typical, param_is_sampled(p));

/**
 * struct board - an emulated board that lasts as long as the case
 * @test: the case
 * @param: its parameter
 * @part: the chips
 * @config: may be changed until board_create()
 * @habits: options that board_create() adds, so that every case runs both ways
 * @sim: the emulator, from board_create() on
 * @mtd: while the driver is bound; the board holds a reference
 * @chips: the interleave
 * @stacked: how many such banks lie end to end
 * @width: of the bus, in bytes
 * @size: of all banks
 * @block: size of a main block, all chips together
 * @base: the first of eight main blocks that no pin guards. They fill a
 *	bank of the M58LR128G, and are in the lower die of the M30LW128D.
 * @random: seeded by the module's parameter and the case's name
 * @jobs_ended: counts jobs as they end
 * @any_mode: set by a case that leaves the chips out of read mode on purpose
 *
 * When the case ends its jobs are waited for and the driver is unbound. The
 * case fails unless the chips were in read mode and saw no violation.
 */
struct board {
	struct kunit *test;
	const struct board_param *param;
	const struct part *part;
	struct stnor_sim_config config;
	u64 habits;
	struct stnor_sim *sim;
	struct mtd_info *mtd;
	unsigned int chips;
	unsigned int stacked;
	unsigned int width;
	u32 size;
	u32 block;
	u32 base;
	struct rnd_state random;
	atomic_t jobs_ended;
	bool any_mode;
};

/*
 * Life cycle. board_get() is board_new() and board_bind(), which creates the
 * emulator unless board_create() has. What returns no error ends the case on one.
 */
const struct board_param *board_find_param(const char *part, const char *layout, bool fast);
struct board *board_new_from(struct kunit *test, const struct board_param *param);
struct board *board_new(struct kunit *test);
void board_create(struct board *b);
int board_try_bind(struct board *b);
void board_bind(struct board *b);
void board_unbind(struct board *b);
void board_power_cycle(struct board *b);
void board_put(struct board *b);
struct board *board_get(struct kunit *test);
struct board *board_get_with(struct kunit *test, unsigned int wires, unsigned int timing);
struct board *board_get_wired(struct kunit *test, unsigned int wires);
struct board *board_get_timed(struct kunit *test, unsigned int timing);

/*
 * The same for the driver alone, on the device that board_try_bind() has made.
 * board_probe() returns what the driver's probe does.
 */
int board_probe(struct board *b);
void board_remove(struct board *b);

/* For a case that would take minutes on an emulated CPU. kunit.py runs it. */
static inline void need_native_speed(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_UML_TIME_TRAVEL_SUPPORT))
		kunit_skip(test, "needs User Mode Linux with time travel");
}

/* One write cycle behind the driver's back, with the same value for every chip. */
void board_command(struct board *b, u32 offset, u16 value);

static inline bool board_is(const struct board *b, unsigned int families)
{
	return b->part->family & families;
}

/* The files freeze, password and lock_register are for one bank of M29W128Gs. */
static inline bool board_has_security_files(const struct board *b)
{
	return board_is(b, M29W128G) && b->stacked == 1;
}

/* Whether MEMISLOCKED answers even where MEMLOCK does not. */
static inline bool board_reports_locks(const struct board *b)
{
	return board_is(b, AMD_STYLE);
}

/* Whether MEMLOCK sets bits that outlast the power, unless a case changes the properties. */
static inline bool board_locks_persist(const struct board *b)
{
	return board_is(b, LEGACY_LOCKS | M29W320D) ||
	       b->param->config.properties == nonvolatile_locks;
}

/* Geometry by the datasheet. The block after the last starts at the bank's size. */
unsigned int board_blocks(const struct board *b);
u32 board_block_start(const struct board *b, unsigned int index);
unsigned int board_block_index(const struct board *b, u32 offset);
u32 board_block_size(const struct board *b, u32 offset);
u32 board_wp_block(const struct board *b);
u32 board_lane(const struct board *b, u32 offset);

static inline u32 board_main_block(const struct board *b, unsigned int n)
{
	return b->base + n * b->block;
}

/*
 * Data, freed with the case. Random data has no byte that would change how many
 * program commands a write takes. board_preload() puts some into the array without
 * a bus cycle, and returns it.
 */
u32 board_random(struct board *b, u32 below);
u8 *board_buffer(struct board *b, size_t len, u8 value);
u8 *board_data(struct board *b, size_t len);
u8 *board_preload(struct board *b, u32 offset, size_t len);

/* MTD calls that fail the case if they succeed with a short length. */
int board_read(struct board *b, u32 offset, void *to, size_t len);
int board_write(struct board *b, u32 offset, const void *from, size_t len);
int board_erase(struct board *b, u32 offset, u32 len);

/* Write random data, expect it in the array, and return it. */
u8 *board_program(struct board *b, u32 offset, size_t len);

/* Expect a write and an erase of the block at @offset to fail and change nothing. */
void board_expect_refusal(struct board *b, u32 offset, int error);

/* Each gives the offset in the bank of the first byte that differs, or -1. */
long board_diff_array(struct board *b, u32 offset, const void *data, size_t len);
long board_diff_blank(struct board *b, u32 offset, size_t len);
long board_diff_read(struct board *b, u32 offset, const void *data, size_t len);

/* The first @retlen bytes of a failed write are right, or its retlen of 1 marks changed cells. */
static inline bool board_retlen_holds(struct board *b, u32 offset, const void *data, size_t len,
				      size_t retlen)
{
	return board_diff_array(b, offset, data, retlen) < 0 ||
	       (retlen == 1 && board_diff_blank(b, offset, len) >= 0);
}

/* The array holds this; the array is erased; a read through the MTD gives this. */
#define EXPECT_ARRAY(b, ...)	BOARD_EXPECT(b, board_diff_array, -1, __VA_ARGS__)
#define EXPECT_BLANK(b, ...)	BOARD_EXPECT(b, board_diff_blank, -1, __VA_ARGS__)
#define EXPECT_READ(b, ...)	BOARD_EXPECT(b, board_diff_read, -1, __VA_ARGS__)

#define BOARD_EXPECT(b, function, value, ...) do {				\
	struct board *_b = (b);							\
										\
	KUNIT_EXPECT_EQ(_b->test, function(_b, __VA_ARGS__), (value));		\
} while (0)

/*
 * Raw cycles, as a boot loader would give them, for when no driver is at work.
 * Words are numbered as in x16 mode.
 */
u32 raw_word(const struct board *b, u32 offset, unsigned int word);
u32 raw_second_unlock(const struct board *b, u32 offset);
void raw_amd_command_at(struct board *b, u32 offset, u8 command);
void raw_amd_command(struct board *b, u8 command);
u16 raw_signature(struct board *b, u32 offset, unsigned int word);
u32 raw_lock_register(struct board *b, u32 offset);
u8 raw_lock_status(struct board *b, u32 offset);
void raw_lock(struct board *b, u32 offset);
void raw_unlock(struct board *b, u32 offset);

/* The kinds of lock that raw_read_locks() reports, in four bits for each chip side by side. */
#define RAW_VOLATILE		BIT(0)
#define RAW_LOCKED_DOWN		BIT(1)
#define RAW_READ_LOCKED		BIT(2)
#define RAW_NONVOLATILE		BIT(3)
#define RAW_WRITE_LOCKS		(RAW_VOLATILE | RAW_NONVOLATILE)
#define RAW_LOCK_BITS		4

static inline u16 raw_in_all_chips(const struct board *b, u8 kinds)
{
	return kinds * 0x1111 & (BIT(RAW_LOCK_BITS * b->chips) - 1);
}

u16 *raw_new_locks(struct board *b);
void raw_read_locks(struct board *b, u16 *locks);
bool raw_is_frozen(struct board *b);

/*
 * A letter for each of @blocks blocks from @offset: 'L' if it is locked, '.' if
 * not, and '?' if the chips and the driver disagree.
 */
const char *board_locks(struct board *b, u32 offset, unsigned int blocks);

#define EXPECT_LOCKS(b, offset, letters) do {					\
	struct board *_b = (b);							\
	const char *_expected = (letters);					\
										\
	KUNIT_EXPECT_STREQ(_b->test, board_locks(_b, offset, strlen(_expected)), _expected); \
} while (0)

/* The emulator's counters, which start from zero when the driver is bound. */
static inline u64 board_count(struct board *b, enum sim_counter counter)
{
	return stnor_sim_count(b->sim, counter);
}

#define EXPECT_COUNT(b, counter, n)	BOARD_EXPECT(b, board_count, n, SIM_COUNT_##counter)

u64 board_programs(struct board *b);
void board_await(struct board *b, enum sim_counter counter, u64 minimum);
void board_await_busy(struct board *b);

/**
 * struct job - an operation in a thread of its own
 * @b: the board
 * @run: the operation, which may expect but must not assert
 * @offset: for @run
 * @len: for @run
 * @data: for @run
 * @ret: what @run returned
 * @place: 1 for the board's first job to end, 2 for the next
 * @ended: completed for good once @ret and @place are set
 * @task: the thread, which lives until the case ends
 */
struct job {
	struct board *b;
	int (*run)(struct job *job);
	u32 offset;
	size_t len;
	void *data;
	int ret;
	unsigned int place;
	struct completion ended;
	struct task_struct *task;
};

struct job *job_start(struct board *b, int (*run)(struct job *job), u32 offset, void *data,
		      size_t len);

/* These two return once the chips are at it. */
struct job *job_start_erase(struct board *b, u32 offset, u32 len);
struct job *job_start_write(struct board *b, u32 offset, size_t len);

/*
 * A real-time task reads, or writes up to 1 KiB of zeros, once job_wake() is called on @go. A bus
 * hook may do that.
 */
struct job *job_start_urgent_read(struct board *b, u32 offset, struct completion *go);
struct job *job_start_urgent_write(struct board *b, u32 offset, size_t len, struct completion *go);
void job_wake(struct completion *go);

int job_read(struct job *job);
int job_write(struct job *job);
int job_erase(struct job *job);
int job_lock(struct job *job);
int job_unlock(struct job *job);
bool job_ended(struct job *job);
int job_wait(struct job *job);

/*
 * Files, through the VFS. Text that is read lasts as long as the case, and a
 * file that cannot be read ends it. A write returns 0 or the error.
 */
int board_sysfs_mode(struct board *b, const char *name);
void board_sysfs_chmod(struct board *b, const char *name, umode_t mode);
int board_show_error(struct board *b, const char *name);
const char *board_show(struct board *b, const char *name);
ssize_t board_show_part(struct board *b, const char *name, loff_t pos, char *text, size_t len);
__printf(3, 4) int board_store(struct board *b, const char *name, const char *format, ...);
int board_store_range(struct board *b, const char *name, const char *verb, u32 offset, u32 len);
const char *board_range_text(struct board *b, u32 offset, u32 len);
const char *board_debugfs(struct board *b, const char *name);
const char *board_emulator_file(struct board *b, const char *name);
u64 board_driver_count(struct board *b, const char *counter);
void *debugfs_variable(const char *path);
void set_module_flag(struct kunit *test, const char *module, const char *name, bool value);

#endif /* STNOR_TEST_FIXTURE_H */
