# Builds the fuzz targets in the current folder; tests/fuzz/run calls it with SOURCE set.
CC = clang
SANITIZERS = address,undefined
CFLAGS = -std=c11 -O1 -g -Wall -Wextra -MMD -D_GNU_SOURCE -I$(SOURCE)/src -I. -ffunction-sections \
	-fsanitize=fuzzer-no-link,$(SANITIZERS) -fno-sanitize-recover=all -DPLANSCOPE_DATADIR='""'
LDLIBS = -lgmp -lxxhash -lunistring -lm -pthread

FOLDERS = $(addprefix $(SOURCE)/src/,base task read query explain/model explain/plans)
SOURCES = $(patsubst $(SOURCE)/%,%,$(shell find $(FOLDERS) -name '*.c')) \
	src/space/saved.c src/space/settings.c src/space/entry.c src/space/cost_bound.c src/portfolio/table.c \
	src/explain/inquiry.c tests/fuzz/harness.c tests/fuzz/task_check.c
OBJECTS = $(SOURCES:.c=.o)

# Unused functions are dropped, and with them every need for the engines.
fuzz_%: tests/fuzz/fuzz_%.o readers.a
	$(CC) -fsanitize=fuzzer,$(SANITIZERS) -Wl,--gc-sections,-z,start-stop-gc -o $@ $^ $(LDLIBS)

readers.a: $(OBJECTS)
	rm -f $@ && $(AR) qcs $@ $^

vpath %.c $(SOURCE)
%.o: %.c | config.h
	mkdir -p $(@D) && $(CC) $(CFLAGS) -c -o $@ $<

# In place of configure's findings. For all else src/base uses its fallbacks.
config.h:
	echo '#define HAVE_PROC 1' >$@

.SECONDARY:
-include $(shell find . -name '*.d')
