// SPDX-License-Identifier: GPL-2.0
/*
 * poll-file FILE: prints a sysfs file, and again each time that poll() wakes for it.
 */
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	struct pollfd file = { .events = POLLPRI };
	char text[64];
	ssize_t len;

	if (argc != 2)
		errx(2, "usage: poll-file FILE");

	file.fd = open(argv[1], O_RDONLY);
	if (file.fd < 0)
		err(1, "%s", argv[1]);

	do {
		len = pread(file.fd, text, sizeof(text), 0);
		if (len < 0 || write(STDOUT_FILENO, text, len) != len)
			err(1, "copying %s", argv[1]);
	} while (poll(&file, 1, -1) == 1);

	err(1, "poll");
}
