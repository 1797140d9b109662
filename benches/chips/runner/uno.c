// Runs a program on an ATmega328P at 16 MHz.
//
//   uno PROGRAM.elf MILLISECONDS
//
// Prints `ports NANOS B C D` whenever a level changes, `mark NANOS` for each timed part, and at the
// end `stack BYTES` and, if the program halted, `halted`. An instruction that jumps to itself ends
// the run with `stuck ADDRESS`.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <simavr/sim_io.h>

enum { PORTB = 0x25, PORTC = 0x28, PORTD = 0x2b, GPIOR0 = 0x3e, SPL = 0x5d, RAM_END = 0x8ff };
enum { MHZ = 16 };
// What uno/src/lib.rs writes to GPIOR0.
enum { START = 1, STOP = 2, HALT = 255 };

static int halted;

static double nanos(avr_cycle_count_t cycles) { return cycles * 1000.0 / MHZ; }

// A pin drives its line only if its bit is set in the DDR, which is just below the port.
static int levels(avr_t *avr, int port) { return avr->data[port] & avr->data[port - 1]; }

static void mark(avr_t *avr, avr_io_addr_t address, uint8_t value, void *unused) {
  static avr_cycle_count_t start;
  if (value == START) start = avr->cycle;
  if (value == STOP) printf("mark %.1f\n", nanos(avr->cycle - start));
  halted = value == HALT;
}

int main(int argc, char **argv) {
  elf_firmware_t firmware = {0};
  if (argc != 3 || elf_read_firmware(argv[1], &firmware)) return 2;
  avr_t *avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  firmware.frequency = MHZ * 1000000;
  avr_load_firmware(avr, &firmware);
  avr_register_io_write(avr, GPIOR0, mark, 0);

  avr_cycle_count_t end = strtoull(argv[2], 0, 10) * MHZ * 1000;
  int shown = 0, lowest = RAM_END, previous = RAM_END, steady = 0;
  while (!halted && avr->cycle < end) {
    avr_flashaddr_t address = avr->pc;
    int state = avr_run(avr);
    if (state == cpu_Done || state == cpu_Crashed || (state == cpu_Running && avr->pc == address)) {
      printf("stuck %u\n", address);
      return 0;
    }

    int b = levels(avr, PORTB), c = levels(avr, PORTC), d = levels(avr, PORTD);
    int ports = b << 16 | c << 8 | d;
    if (ports != shown) printf("ports %.1f %d %d %d\n", nanos(avr->cycle), b, c, d);
    shown = ports;

    // The stack pointer is written in two halves, so count it only once it has settled.
    int pointer = avr->data[SPL] | avr->data[SPL + 1] << 8;
    steady = pointer == previous ? steady + 1 : 0;
    previous = pointer;
    if (steady >= 2 && pointer < lowest) lowest = pointer;
  }
  printf("stack %d\n%s", RAM_END - lowest, halted ? "halted\n" : "");
  return 0;
}
