/* Reading firmware into the chip's flash. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <sim_elf.h>

#include "line.h"

enum { ELF_MACHINE_OFFSET = 18, ELF_MACHINE_AVR = 83 };
/* Places in the header of a 32-bit ELF file, and in that of a segment. */
enum { ELF_SEGMENTS_OFFSET = 28, ELF_SEGMENT_SIZE_OFFSET = 42, ELF_SEGMENT_COUNT_OFFSET = 44 };
enum { SEGMENT_ADDRESS_OFFSET = 12, SEGMENT_LENGTH_OFFSET = 16, SEGMENT_IS_LOADED = 1 };
/* The linker gives RAM, EEPROM and fuses addresses from here on. */
enum { END_OF_FLASH_ADDRESSES = 0x800000 };
enum { RECORD_DATA, RECORD_END, RECORD_SEGMENT, RECORD_START_SEGMENT, RECORD_LINEAR };

static const char TOO_BIG[] = "it does not fit this chip's flash: check --mcu";

/* A number with its low byte first. Past the end of the file it is 0. */
static uint32_t number_at(FILE *file, long offset, size_t size)
{
    uint8_t bytes[4] = {0};
    if (fseek(file, offset, SEEK_SET) != 0 || fread(bytes, 1, size, file) != size) {
        return 0;
    }
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* Where the file's code ends in flash. Each version of simavr keeps that in another way, so it is read here. */
static uint64_t end_of_code(FILE *file)
{
    uint64_t end = 0;
    long segment = (long)number_at(file, ELF_SEGMENTS_OFFSET, 4);
    for (uint32_t left = number_at(file, ELF_SEGMENT_COUNT_OFFSET, 2); left > 0; left--) {
        uint64_t address = number_at(file, segment + SEGMENT_ADDRESS_OFFSET, 4);
        uint64_t length = number_at(file, segment + SEGMENT_LENGTH_OFFSET, 4);
        bool is_in_flash = number_at(file, segment, 4) == SEGMENT_IS_LOADED && address < END_OF_FLASH_ADDRESSES;
        if (is_in_flash && length > 0 && address + length > end) {
            end = address + length;
        }
        segment += (long)number_at(file, ELF_SEGMENT_SIZE_OFFSET, 2);
    }
    return end;
}

static const char *load_elf(avr_t *avr, const char *path, FILE *file)
{
    static elf_firmware_t firmware;
    uint64_t end = end_of_code(file);
    if (end == 0 || elf_read_firmware(path, &firmware) != 0) {
        return "it has no code that can be read";
    }
    if (end > avr->flashend + 1) {
        return TOO_BIG;
    }
    /* A section of the file can ask simavr to write a trace, and to run at another clock than the rig states. */
    firmware.tracecount = 0;
    firmware.command_register_addr = 0;
    firmware.frequency = avr->frequency;
    avr_load_firmware(avr, &firmware);
    return NULL;
}

/* Gives the number of bytes in a sound record, or 0. */
static size_t read_record(const char *line, uint8_t *bytes, size_t room)
{
    size_t count = 0;
    uint8_t sum = 0;
    while (count < room && strspn(line + 2 * count, "0123456789ABCDEFabcdef") >= 2) {
        sscanf(line + 2 * count, "%2hhx", &bytes[count]);
        sum += bytes[count++];
    }
    return count >= 5 && count == bytes[0] + 5u && sum == 0 ? count : 0;
}

/* simavr's own reader stops at a damaged record without telling its caller, which would leave half a firmware. */
static const char *load_hex(avr_t *avr, FILE *file)
{
    static char why[80];
    char line[600];
    uint8_t record[260];
    uint32_t base = 0;
    for (unsigned number = 1; fgets(line, sizeof line, file); number++) {
        const char *colon = strchr(line, ':');
        if (line[strspn(line, " \t\r\n")] == '\0') {
            continue;
        }
        if (!colon || read_record(colon + 1, record, sizeof record) == 0) {
            snprintf(why, sizeof why, "it is no ELF file, and line %u is no sound record of Intel HEX", number);
            return why;
        }
        uint32_t address = base + (uint32_t)(record[1] << 8 | record[2]);
        if (record[3] == RECORD_END) {
            return NULL;
        } else if (record[3] == RECORD_SEGMENT || record[3] == RECORD_LINEAR) {
            base = (uint32_t)(record[4] << 8 | record[5]) << (record[3] == RECORD_LINEAR ? 16 : 4);
        } else if (record[3] == RECORD_DATA && (uint64_t)address + record[0] > avr->flashend + 1) {
            return TOO_BIG;
        } else if (record[3] == RECORD_DATA) {
            avr_loadcode(avr, record + 4, record[0], address);
        }
    }
    return "it is cut short: Intel HEX ends with the record :00000001FF";
}

const char *load_firmware(avr_t *avr, const char *path)
{
    uint8_t head[ELF_MACHINE_OFFSET + 1] = {0};
    FILE *file = fopen(path, "rb");
    if (!file) {
        return strerror(errno);
    }
    bool is_elf = fread(head, 1, sizeof head, file) == sizeof head && memcmp(head, "\177ELF", 4) == 0;
    rewind(file);
    const char *why = NULL;
    if (!is_elf) {
        why = load_hex(avr, file);
    } else {
        why = head[ELF_MACHINE_OFFSET] == ELF_MACHINE_AVR ? load_elf(avr, path, file) : "it is not built for an AVR";
    }
    fclose(file);
    return why;
}
