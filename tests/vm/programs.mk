# SPDX-License-Identifier: GPL-2.0
# Programs for the guests: NAME.c, or NAME/*.c, in each directory of DIRS.

sources := $(wildcard $(DIRS:=/*.c))
trees := $(patsubst %/,%,$(sort $(dir $(wildcard $(DIRS:=/*/*.c)))))
programs := $(notdir $(sources:.c=) $(trees))

install: $(programs)
	$(if $^,install -D -t $(DESTDIR) $^)

$(foreach s,$(sources),$(eval $(notdir $(s:.c=)): $s))
$(foreach t,$(trees),$(eval $(notdir $t): $(wildcard $t/*.[ch])))

$(programs): $(wildcard $(DIRS:=/*.h))
	$(CC) -O2 -Wall -Wextra -Werror -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -pthread -s \
		-o $@ $(filter %.c,$^) -lm
