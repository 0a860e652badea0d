# The example server, and the library beside it. `make OUT=FOLDER` builds elsewhere, and puts the rig there too.
OUT ?= .
CFLAGS ?= -O2

all: library $(OUT)/modbus-server $(OUT)/modbus-server.yaml

library:
	$(MAKE) -C .. OUT=$(abspath $(OUT))

$(OUT)/modbus-server: modbus-server.c
	$(CC) -Wall -Wextra -Werror $(CPPFLAGS) $(CFLAGS) -o $@ $<

ifneq ($(abspath $(OUT)),$(CURDIR))
$(OUT)/%.yaml: %.yaml
	cp $< $@
endif

clean:
	rm -f $(OUT)/modbus-server $(OUT)/libwirecheck-posix.so

.PHONY: all library clean
