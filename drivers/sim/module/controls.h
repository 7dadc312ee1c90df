/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A board's text files in debugfs. controls.c has their handlers, and debugfs.c has the
 * file operations.
 */
#ifndef STNOR_SIM_CONTROLS_H
#define STNOR_SIM_CONTROLS_H

#include "../devices/devices.h"

struct sim_file;

/**
 * struct sim_control - a debugfs file, or a group of files with the same handlers
 * @dir: its directory below the board's, or NULL
 * @name: the name of a single file
 * @names: the names of a group, terminated by NULL
 * @show: prints the contents; NULL if the file is write-only
 * @store: handles a write, with leading and trailing white space removed; NULL if the
 *	file is read-only
 */
struct sim_control {
	const char *dir;
	const char *name;
	const char * const *names;
	int (*show)(struct sim_file *file, struct seq_file *out);
	int (*store)(struct sim_file *file, char *text);
};

/**
 * struct sim_file - one file of one board
 * @sim: the board, or NULL for a file in the emulator's top directory
 * @control: its handlers
 * @index: its index in &sim_control.names
 * @value: for the handlers' own use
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
