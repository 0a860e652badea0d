# The example network devices. `make OUT=FOLDER` builds elsewhere, and puts their rigs there too.
OUT ?= .
CFLAGS ?= -O2
STRICT = -std=c99 -pedantic -Wall -Wextra -Werror -I.. -I../../stacks -Icommon
PROGRAMS = $(addprefix $(OUT)/,modbus-server slt812-station farm-terminal mqtt-client)

all: $(PROGRAMS) $(PROGRAMS:=.yaml)

$(OUT)/modbus-server: $(wildcard modbus/*.[ch]) ../../stacks/modbus.c common/bytes.c
$(OUT)/slt812-station: $(wildcard slt812/*.[ch] common/*.c)
$(OUT)/farm-terminal: $(wildcard farm/*.[ch] common/*.c)
$(OUT)/mqtt-client: $(wildcard mqtt/*.[ch]) common/bytes.c
$(PROGRAMS): ../wirecheck.h $(wildcard common/*.h)
	$(CC) $(STRICT) $(CPPFLAGS) $(CFLAGS) -o $@ $(filter %.c,$^)

ifneq ($(abspath $(OUT)),$(CURDIR))
$(OUT)/%.yaml: %.yaml
	cp $< $@
endif

clean:
	rm -f $(PROGRAMS)

.PHONY: all clean
