/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Helpers with which a command set or a chip driver adds a file to a device's "stnor" directory
 * in sysfs.
 */
#ifndef STNOR_SYSFS_H
#define STNOR_SYSFS_H

#include "core.h"

#define STNOR_SYSFS_DIR	"stnor"

/**
 * struct stnor_attribute - one file in the directory
 * @attr: the underlying device attribute
 * @show: fills @buf and returns the length of the text, or an error
 * @store: parses the text up to @end, and acts only if all of it is valid
 * @applies: optional: whether this chip on this board has the file
 * @kind: for a file that lists locks, the STNOR_LOCK_* kind that it lists
 */
struct stnor_attribute {
	struct device_attribute attr;
	int (*show)(struct stnor *nor, const struct stnor_attribute *attr, char *buf);
	int (*store)(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
		     const char *end);
	bool (*applies)(struct stnor *nor, const struct stnor_attribute *attr);
	u8 kind;
};

#define STNOR_ATTR(_name, _mode, ...)						\
	struct stnor_attribute stnor_attr_##_name = {				\
		.attr = __ATTR(_name, _mode, stnor_attr_show, stnor_attr_store),	\
		__VA_ARGS__							\
	}

/* sysfs.c */
ssize_t stnor_attr_show(struct device *dev, struct device_attribute *dev_attr, char *buf);
ssize_t stnor_attr_store(struct device *dev, struct device_attribute *dev_attr, const char *buf,
			 size_t count);

/* parse.c */
bool stnor_take_word(const char **text, const char *word);
bool stnor_take_number(const char **text, u64 *number);
bool stnor_at_end(const char *text, const char *end);
int stnor_parse_flag(const char *text, const char *end);

/* How often a lock or OTP command is tried. */
#define STNOR_LOCK_TRIES	3

/**
 * struct stnor_sequence - the commands of a lock or OTP request, for one die
 * @claim: the claim under which @run is called
 * @nor: the device
 * @what: the name of the request, for the log
 * @run: gives the commands. It may be called again after a failure.
 * @addr: the address to log with a failure
 * @query: @run needs only a %STNOR_QUERY claim, and sends no command in a suspend
 */
struct stnor_sequence {
	struct stnor_claim claim;
	struct stnor *nor;
	const char *what;
	int (*run)(struct stnor_sequence *seq);
	u32 addr;
	bool query;
};

/* sequence.c and lock.c */
int stnor_run_sequence(struct stnor_sequence *seq, u32 start, u32 end);
int stnor_query_locks(struct stnor *nor);

#endif /* STNOR_SYSFS_H */
