# The library that puts a POSIX program in lock-step. `make OUT=FOLDER` builds it elsewhere.
OUT ?= .
CFLAGS ?= -O2 -g
STRICT = -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Werror
SHARED = -shared -fPIC -fvisibility=hidden -Wl,-z,now

$(OUT)/libwirecheck-posix.so: $(wildcard *.c *.h)
	$(CC) $(STRICT) $(SHARED) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^)

clean:
	rm -f $(OUT)/libwirecheck-posix.so

.PHONY: clean
