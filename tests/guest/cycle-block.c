// SPDX-License-Identifier: GPL-2.0
/*
 * cycle-block MTD OFFSET SIZE STATE LIMIT
 *
 * Erases a block and writes to it until a request fails. Prints how many cycles succeeded, and
 * after how many of those the file STATE said "worn". Fails if it reaches LIMIT cycles.
 */
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "helper.h"

int main(int argc, char **argv)
{
	unsigned int cycles = 0, warned = 0;
	struct erase_info_user block;
	int mtd, state;
	char text[16];

	if (argc != 6)
		errx(2, "usage: cycle-block MTD OFFSET SIZE STATE LIMIT");

	block = (struct erase_info_user) { number(argv[2]), number(argv[3]) };
	mtd = open(argv[1], O_RDWR);
	state = open(argv[4], O_RDONLY);
	if (mtd < 0 || state < 0)
		err(2, "open");

	while (!ioctl(mtd, MEMERASE, &block) && pwrite(mtd, "data", 4, block.start) == 4) {
		if (pread(state, text, sizeof(text), 0) < 4)
			err(2, "%s", argv[4]);
		warned += !memcmp(text, "worn", 4);
		if (++cycles == number(argv[5]))
			errx(1, "the block has not worn out");
	}
	printf("%u %u\n", cycles, warned);

	return 0;
}
