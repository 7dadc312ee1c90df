/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A board's text files in debugfs: controls.c has what they do, and debugfs.c
 * how they reach the file system.
 */
#ifndef STNOR_SIM_CONTROLS_H
#define STNOR_SIM_CONTROLS_H

#include "../devices/host.h"

struct sim_file;

/**
 * struct sim_control - a file, or a family of them
 * @dir: its directory below the board's, or NULL
 * @name: of a single file
 * @names: of a family, ending in NULL
 * @show: prints its contents, if it can be read
 * @store: takes a line without its outer white space, if it can be written
 */
struct sim_control {
	const char *dir;
	const char *name;
	const char * const *names;
	int (*show)(struct sim_file *file, struct seq_file *out);
	int (*store)(struct sim_file *file, char *text);
};

/**
 * struct sim_file - a control of one board
 * @sim: the board, or NULL at the top of the emulator's directory
 * @control: what it does
 * @index: in its family
 * @value: for the control's own use
 */
struct sim_file {
	struct stnor_sim *sim;
	const struct sim_control *control;
	unsigned int index;
	u32 value;
};

/* Grouped by directory, and ending in an entry with no name. */
extern const struct sim_control sim_controls[];

#endif /* STNOR_SIM_CONTROLS_H */
