// SPDX-License-Identifier: GPL-2.0
/*
 * The whole user space of the big-endian ARM guest, which has no C library:
 * loads the modules that /load lists, and powers off.
 */

#define SYS_READ		3
#define SYS_WRITE		4
#define SYS_OPEN		5
#define SYS_MKNOD		14
#define SYS_REBOOT		88
#define SYS_FINIT_MODULE	379

#define O_WRONLY		1
#define S_IFCHR			0020000
#define KMSG_DEVICE		0x010b

#define REBOOT_MAGIC1		0xfee1dead
#define REBOOT_MAGIC2		0x28121969
#define REBOOT_POWER_OFF	0x4321fedc

static long sys(long number, long a, long b, long c)
{
	register long r0 asm("r0") = a;
	register long r1 asm("r1") = b;
	register long r2 asm("r2") = c;
	register long r7 asm("r7") = number;

	asm volatile("svc 0" : "+r"(r0) : "r"(r1), "r"(r2), "r"(r7) : "memory");
	return r0;
}

void _start(void)
{
	static char list[4096], verdict[] = "guest: exit 0\n";
	long size = sys(SYS_READ, sys(SYS_OPEN, (long)"/load", 0, 0), (long)list, sizeof(list));
	char *path = list;
	long kmsg;

	for (char *end = list; end < list + size; end++) {
		if (*end != '\n')
			continue;
		*end = '\0';
		if (sys(SYS_FINIT_MODULE, sys(SYS_OPEN, (long)path, 0, 0), (long)"", 0))
			verdict[sizeof(verdict) - 3] = '1';
		path = end + 1;
	}
	sys(SYS_MKNOD, (long)"/kmsg", S_IFCHR, KMSG_DEVICE);
	kmsg = sys(SYS_OPEN, (long)"/kmsg", O_WRONLY, 0);
	sys(SYS_WRITE, kmsg, (long)verdict, sizeof(verdict) - 1);
	sys(SYS_REBOOT, REBOOT_MAGIC1, REBOOT_MAGIC2, REBOOT_POWER_OFF);
}
