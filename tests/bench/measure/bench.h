/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The benchmark's program in the guest. Times are in seconds and sizes in bytes.
 */
#ifndef BENCH_H
#define BENCH_H

#include <linux/types.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdnoreturn.h>
#include <sys/types.h>

#define KIB		1024U
#define MIB		(1024U * KIB)
#define NS		(1 / 1e9)
#define US		(1 / 1e6)
#define MS		(1 / 1e3)
#define TYPICAL		100

/* Where most rows work: among the main blocks of every part, and in no boot block. */
#define WORK		MIB

/* In the same die and bank, past the blocks that those rows erase or write. */
#define NEIGHBOUR	(WORK + 768 * KIB)

#define SMALL_READ	(4 * KIB)

/* Targets that several groups share */
#define READ_DELAY		(1 * MS)
#define LEVEL_WITH_STOCK	0.97

typedef __u8 u8;
typedef __u32 u32;

/**
 * struct cost - the times of bus cycles
 * @read: one read
 * @write: one write of a program command
 * @byte: a byte of a long read, with page mode
 */
struct cost {
	double read;
	double write;
	double byte;
};

/* The commands that start to load a buffer */
enum load { NO_LOAD, AMD_LOAD = 0x25, ENHANCED_LOAD = 0x33, INTEL_LOAD = 0xe8 };

/**
 * struct part - a datasheet's figures, with typical times
 * @spec: the emulator's name for the part
 * @size: of one chip
 * @block: size of a main block
 * @dies: the number of dies that can work at once
 * @erase: time for a main block
 * @erase_vpph: the same at VPPH
 * @erase_writes: bus writes in a block erase command
 * @chip_erase: time for the whole chip, if there is such a command
 * @locked: every block is locked at power-up
 * @cost: of bus cycles, for one chip at its full width
 */
struct part {
	const char *spec;
	u32 size;
	u32 block;
	unsigned int dies;
	double erase;
	double erase_vpph;
	unsigned int erase_writes;
	double chip_erase;
	bool locked;
	struct cost cost;
};

/**
 * struct setup - a board, and the fastest program command that it allows
 * @name: as the table shows it
 * @part: the chip on the board
 * @settings: for the emulator
 * @chips: side by side on the bus
 * @command: the fastest program command
 * @command.bytes: bytes that one command programs in each chip
 * @command.time: its typical time
 * @command.writes: the fewest bus writes that issue it
 * @command.reads: the fewest bus reads that show it was accepted and has ended
 * @command.load: how its buffer is loaded, if it has one
 * @vpph: the board has a supply for VPPH
 */
struct setup {
	const char *name;
	const struct part *part;
	const char *settings;
	unsigned int chips;
	struct {
		u32 bytes;
		double time;
		unsigned int writes;
		unsigned int reads;
		enum load load;
	} command;
	bool vpph;
};

/**
 * struct sister - a CFI chip that is in none of the drivers' part tables
 * @setup: its board, with the time that its CFI table states
 * @timing: its true time, as a percentage of that
 */
struct sister {
	struct setup setup;
	unsigned int timing;
};

enum driver { OURS, STOCK, DRIVERS };

/**
 * struct board - an emulated board under one driver
 * @setup: the board's description
 * @driver: the driver being measured
 * @name: of its directory in debugfs
 * @mtd: the number of its MTD
 * @fd: that device, or -1 if the driver did not find the chip
 * @size: of all its chips
 * @block: size of a main block of all its chips
 * @scale: of the chips' times, 1 for typical
 * @cost: of bus cycles on it, as measured
 * @failure: the first thing that went wrong, under stock; a failure of ours ends the run
 * @patience: the seconds of polling that @watchdog takes for a hang
 * @watched: @watchdog is running
 * @watchdog: the thread that ends a hang of the stock driver
 */
struct board {
	const struct setup *setup;
	enum driver driver;
	char name[16];
	unsigned int mtd;
	int fd;
	u32 size;
	u32 block;
	double scale;
	struct cost cost;
	const char *failure;
	unsigned int patience;
	atomic_bool watched;
	pthread_t watchdog;
};

/**
 * struct result - what one driver achieved
 * @value: the row's figure
 * @limit: what the chip allows
 * @cpu: the share of the time in which the CPU was not idle
 * @other: a second figure, for the rows that have one
 * @count: of the events that a row looks for
 * @failure: if not NULL, what went wrong
 */
struct result {
	double value;
	double limit;
	double cpu;
	double other;
	unsigned long count;
	const char *failure;
};

/**
 * struct job - a write or an erase in a thread of its own
 * @board: the board to write or erase
 * @offset: of the range
 * @len: of the range
 * @data: to write, or NULL to erase
 * @delay: before the call
 * @nice: of the thread
 * @started: when the call was made
 * @called: the call has been made
 * @time: how long the call took
 * @ended: when the call returned
 * @done: the call has returned
 * @thread: the thread that makes the call
 */
struct job {
	struct board *board;
	u32 offset;
	u32 len;
	const u8 *data;
	double delay;
	int nice;
	double started;
	atomic_bool called;
	double time;
	double ended;
	atomic_bool done;
	pthread_t thread;
};

enum verdict { MISSED, MET, REPORTED, OVER_LIMIT };

/* main.c */
noreturn void die(const char *format, ...);
const char *text(const char *format, ...);
u8 *new_buffer(u32 len);
bool wanted(const struct setup *setup);
void on_families(void (*rows)(const struct setup *setup));
struct result on_new_board(const struct setup *setup, unsigned int timing, enum driver driver,
			   struct result (*measure)(struct board *board));
void compare(const struct setup *setup, unsigned int timing,
	     struct result (*measure)(struct board *board), struct result results[DRIVERS]);

/* row.c */
const char *figure(const struct result *result, const char *format, double value);
const char *figure_anyway(const struct result *result, const char *format, double value);
const char *figure_up_to(const struct result *result, unsigned int most);
const char *other_figures(const char *format, const struct result results[DRIVERS]);
const char *ratio(double value);
enum verdict against_limit(double share, bool met);
enum verdict against_stock(const struct result *stock, bool met);
void row(const char *table, const char *name, const char *ours, const char *stock,
	 const char *limit, const char *outcome, enum verdict verdict);
void limit_row(const char *table, const char *name, const char *format,
	       const struct result results[DRIVERS], const char *outcome, enum verdict verdict);
void rate_row(const char *table, const char *name, const char *format,
	      const struct result results[DRIVERS], double of_stock);
void speed_row(const char *table, const char *name, const struct result results[DRIVERS],
	       const char *note, double target);

/* datasheet.c; the lists end in an empty entry */
extern const struct setup m29w128g, m29w320d, m30lw128d, m58lr128g, m50lpw116;
extern const struct setup m58lr128g_vpph, m50lpw116_vpph;
extern const struct setup *const families[], *const buses[];
extern const struct setup *const with_interrupt[], *const with_vpph[];
extern const struct sister sisters[];
const struct setup *sister_setup(const char *spec);
double read_limit(const struct board *board, u32 len);
double program_limit(const struct board *board, u32 len);
double erase_limit(const struct board *board, u32 len);
double datasheet_rate(const struct setup *setup);

/* cycles.c */
void measure_cycles(struct board *board);

/* board.c: the emulator's side of a board */
int open_or_die(const char *path, int flags);
double read_field(const char *path, const char *key);
const char *board_file(const struct board *board, const char *file);
void board_add(struct board *board, const struct setup *setup, unsigned int timing);
void board_remove(struct board *board);
bool board_bind(struct board *board, enum driver driver);
void board_unbind(struct board *board);
void board_rebind(struct board *board, enum driver driver, const char *timing);
void board_release(struct board *board);
void board_set(const struct board *board, const char *file, const char *value);
unsigned long board_count(const struct board *board, const char *counter);
void board_fail(struct board *board, const char *failure);
u8 *random_data(u32 len);
void array_store(const struct board *board, u32 offset, const u8 *data, u32 len);
u8 *array_scramble(const struct board *board, u32 offset, u32 len);
bool array_holds(const struct board *board, u32 offset, const u8 *data, u32 len);

/* watchdog.c */
#define WATCHDOG_SECONDS	3	/* longer than any block erase */

void watchdog_start(struct board *board, unsigned int seconds);
void watchdog_stop(struct board *board);

/* flash.c: the user's side. The try_ calls return an errno, and the timed_ ones a time. */
double now(void);
double idle_time(void);
void pause_about(double time);
int transfer_error(ssize_t done, u32 len);
int try_read(const struct board *board, u32 offset, u8 *to, u32 len);
int try_write(const struct board *board, u32 offset, const u8 *data, u32 len);
int try_ioctl(const struct board *board, unsigned long request, u32 offset, u32 len);
void unlock_for_stock(const struct board *board);
double timed_read(struct board *board, u32 offset, const u8 *expected, u32 len);
double idle_read_time(struct board *board, u32 offset, const u8 *expected);
double timed_command(struct board *board, const char *command);
double timed_change(struct board *board, u32 offset, const u8 *data, u32 len);
void check(struct board *board, u32 offset, const u8 *data, u32 len);
struct result measure_change(struct board *board, u32 offset, const u8 *data, u32 len);
void job_start(struct job *job);
void job_finish(struct job *job);

/* What more than one group measures: KiB/s, MiB/s and the time for a few blocks */
struct result measure_program(struct board *board);
struct result measure_read(struct board *board);
struct result measure_erase(struct board *board);

/* writer.c, for the group "latency" */
void small_write_row(const struct setup *setup);

/* The groups of rows */
void rows_image(void);
void rows_program(void);
void rows_timing(void);
void rows_vpph(void);
void rows_padding(void);
void rows_dies(void);
void rows_read(void);
void rows_erase(void);
void rows_latency(void);
void rows_starve(void);
void rows_length(void);
void rows_memory(void);
void rows_ubifs(void);
void rows_jffs2(void);
void rows_ubifs_gc(void);
void rows_jffs2_gc(void);
void rows_writer(void);
void rows_realtime(void);
void rows_realtime_write(void);
void rows_preempt_rt(void);
void rows_nice(void);
void rows_burst(void);
void rows_append(void);
void rows_point(void);
void rows_cfi(void);
void rows_sisters(void);
void rows_blocks(void);
void rows_stock(void);

#endif /* BENCH_H */
