# `make` builds the adapter, and `make examples` the firmware too. `OUT=FOLDER` builds elsewhere, with the rigs.
# On Debian: apt install libsimavr-dev libelf-dev pkg-config, and for the examples gcc-avr avr-libc.
OUT ?= .
CFLAGS ?= -O2
WARNINGS = -Wall -Wextra -Werror
# For a simavr that pkg-config does not know: make SIMAVR='-isystem FOLDER libsimavr.a -lelf'
SIMAVR = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags --libs simavr))
FIRMWARE = $(OUT)/modbus-slave $(OUT)/sdi12-sensor

$(OUT)/wirecheck-avr: main.c enable.c firmware.c pin.c usart.c enable.h line.h
	$(CC) -std=gnu99 $(WARNINGS) $(CFLAGS) -o $@ $(filter %.c,$^) $(SIMAVR)

examples: $(OUT)/wirecheck-avr $(FIRMWARE:=.elf) $(FIRMWARE:=.hex) $(FIRMWARE:=.yaml)

$(OUT)/modbus-slave.elf: ../stacks/modbus.c ../stacks/modbus.h
$(OUT)/sdi12-sensor.elf: ../stacks/sdi12.c ../stacks/sdi12.h
$(OUT)/%.elf: examples/%.c examples/clock.h
	avr-gcc -mmcu=atmega328p -DF_CPU=8000000UL -std=gnu99 -Os $(WARNINGS) $(CPPFLAGS) -I../stacks -o $@ $(filter %.c,$^)

$(OUT)/%.hex: $(OUT)/%.elf
	avr-objcopy -O ihex -R .eeprom $< $@

ifneq ($(abspath $(OUT)),$(CURDIR))
$(OUT)/%.yaml: %.yaml
	cp $< $@
endif

clean:
	rm -f $(OUT)/wirecheck-avr $(FIRMWARE:=.elf) $(FIRMWARE:=.hex)

.PHONY: examples clean
