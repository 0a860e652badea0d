# `make` builds the examples, each with its rig. `OUT=FOLDER` builds elsewhere.
# On Debian: apt install gcc-arm-none-eabi libnewlib-arm-none-eabi.
OUT ?= build
STACKS = ../../stacks
FLAGS = -mthumb -std=gnu99 -Os -g -Wall -Wextra -Werror -I. -I$(STACKS) -nostartfiles --specs=nano.specs -Tfirmware.ld
SHARED = startup.c clock.c clock.h chip.h firmware.ld
# At 84 MHz, the F407's USART1 cannot go as low as 1200 baud.
EXAMPLES = stm32f103-modbus-interrupts stm32f103-modbus-dma stm32f103-sdi12-sensor \
	stm32f407-modbus-interrupts stm32f407-modbus-dma
MODBUS = $(filter %-interrupts %-dma,$(EXAMPLES))
LINE = $(if $(findstring sdi12,$*),baud=1200\&frame=7E1,baud=19200\&frame=8E1)

all: $(foreach kind,elf hex bin yaml,$(EXAMPLES:%=$(OUT)/%.$(kind)))

$(MODBUS:%=$(OUT)/%.elf): $(STACKS)/modbus.c $(STACKS)/modbus.h
$(OUT)/stm32f103-sdi12-sensor.elf: $(STACKS)/sdi12.c $(STACKS)/sdi12.h

$(OUT)/stm32f103-%.elf: %.c stm32f103.c $(SHARED) | $(OUT)
	arm-none-eabi-gcc -mcpu=cortex-m3 -DSTM32F103 $(FLAGS) $(CPPFLAGS) -o $@ $(filter %.c,$^)

$(OUT)/stm32f407-%.elf: %.c stm32f407.c $(SHARED) | $(OUT)
	arm-none-eabi-gcc -mcpu=cortex-m4 -DSTM32F407 $(FLAGS) $(CPPFLAGS) -o $@ $(filter %.c,$^)

$(OUT)/%.hex: $(OUT)/%.elf
	arm-none-eabi-objcopy -O ihex $< $@

$(OUT)/%.bin: $(OUT)/%.elf
	arm-none-eabi-objcopy -O binary $< $@

$(OUT)/%.yaml: rig.yaml.in | $(OUT)
	sed 's|@LINE@|$(LINE)|; s|@RUN@|$(abspath ../run.py)|; s|@CHIP@|$(firstword $(subst -, ,$*))|; s|@NAME@|$*|' $< >$@

$(OUT):
	mkdir -p $@

.PHONY: all
