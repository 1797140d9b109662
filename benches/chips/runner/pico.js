// Runs a program on an RP2040 at 125 MHz, and records what a logic analyser would see.

import fs from 'node:fs';
import { ConsoleLogger, GPIOPinState, LogLevel, Simulator } from 'rp2040js';

import { output, stuck } from './tools.js';
import { Trace } from './vcd.js';

const CYCLE_NANOS = 8;
/** Flash begins with the second-stage loader, which is skipped. */
const LOADER_BYTES = 0x100;
const VECTORS = 0x10000000 + LOADER_BYTES;
const TIMER = 0x40054000;
const IC_INTR_MASK = 0x30;
/** Where pico/src/register.rs stores. */
const STAND_IN = 0x50000000;
const SEV = 0xbf40;
const BRANCH_TO_SELF = 0xe7fe;
/** Several times what the slowest program takes to halt. */
const PATIENCE_MS = 5000;

/** High while something is timed. */
const MARK_PIN = 22;
/** Toggled by a second task whenever it runs. */
const TURN_PIN = 21;
const EXPANDER_PINS = ['RS', 'RW', 'E', 'LIGHT', 'D4', 'D5', 'D6', 'D7'];

class Pico {
  marks = [];
  stack = 0;
  /** Running totals, of which a mark gets what was added while its pin was high. */
  #totals = { awakeNanos: 0, i2cWrites: 0, i2cBytes: 0 };

  constructor(image) {
    ({ rp2040: this.mcu, clock: this.clock } = new Simulator());
    this.mcu.logger = new ConsoleLogger(LogLevel.Error, false);
    this.mcu.flash.set(image, LOADER_BYTES);
    this.#mendAlarms();
    this.#mendI2cInterrupts();
    this.#mendPullUps();
    this.#watchMarks();
  }

  #after(nanos, then) {
    this.clock.createAlarm(then).schedule(nanos);
  }

  #watch(pin, listener) {
    this.mcu.gpio[pin].addListener((state) => listener(state === GPIOPinState.High));
  }

  /** rp2040js fires a timer alarm up to a tick early, which stalls Embassy. */
  #mendAlarms() {
    const timer = this.mcu.findPeripheral(TIMER);
    const write = timer.writeUint32.bind(timer);
    timer.writeUint32 = (offset, value) => {
      write(offset, value);
      const nanos = (value >>> 0) * 1000 - this.clock.nanos;
      timer.alarms[(offset - 0x10) / 4]?.clockAlarm.schedule(nanos > 0 ? nanos : 2 ** 32 * 1000);
    };
  }

  /** rp2040js ignores writes to the mask, so an async transfer would never end. */
  #mendI2cInterrupts() {
    const [i2c] = this.mcu.i2c;
    const write = i2c.writeUint32.bind(i2c);
    i2c.writeUint32 = (offset, value) => {
      if (offset !== IC_INTR_MASK) return write(offset, value);
      i2c.intEnable = value;
      i2c.checkInterrupts();
    };
  }

  /** rp2040js reads an open input as low, even with its pull-up on. */
  #mendPullUps() {
    for (const pin of this.mcu.gpio) {
      pin.addListener((state) => state === GPIOPinState.InputPullUp && pin.setInputValue(true));
    }
  }

  #watchMarks() {
    let start, lastTurn, longestTurn;
    const turn = () => {
      longestTurn = Math.max(longestTurn, this.clock.nanos - lastTurn);
      lastTurn = this.clock.nanos;
    };
    this.#watch(TURN_PIN, turn);
    this.#watch(MARK_PIN, (high) => {
      const now = { nanos: this.clock.nanos, ...this.#totals };
      turn();
      if (!high && start) {
        const added = Object.entries(now).map(([key, total]) => [key, total - start[key]]);
        this.marks.push({ ...Object.fromEntries(added), longestTurn });
      }
      [start, longestTurn] = [high && now, 0];
    });
  }

  tracePins(trace, pins) {
    for (const [name, pin] of Object.entries(pins)) {
      this.#watch(pin, (high) => trace.set(name, high, this.clock.nanos));
    }
  }

  /** Puts a byte on the wire in mode 0, and gives the time that it takes. */
  #shiftOut(trace, byte, khz) {
    const period = 1e6 / khz;
    for (let bit = 0; bit < 8; bit++) {
      const start = this.clock.nanos + bit * period;
      trace.set('SID', (byte >> (7 - bit)) & 1, start + 0.05 * period);
      trace.set('SCLK', 1, start + 0.5 * period);
      trace.set('SCLK', 0, start + period);
    }
    return 8 * period;
  }

  traceSpi(trace, khz) {
    const [spi] = this.mcu.spi;
    spi.onTransmit = (byte) => this.#after(this.#shiftOut(trace, byte, khz), () => spi.completeTransmit(0));
  }

  /** A PCF8574 on I2C0. */
  traceExpander(trace, khz) {
    const [i2c] = this.mcu.i2c;
    const afterBits = (bits, then) => this.#after((bits * 1e6) / khz, then);
    let port = 0xff;
    i2c.onStart = () => afterBits(1, () => i2c.completeStart());
    i2c.onStop = () => afterBits(1, () => i2c.completeStop());
    i2c.onReadByte = () => afterBits(9, () => i2c.completeRead(port));
    i2c.onConnect = (address, reads) => {
      this.#totals.i2cWrites += !reads;
      afterBits(9, () => i2c.completeConnect(address === 0x27));
    };
    i2c.onWriteByte = (byte) => {
      this.#totals.i2cBytes++;
      afterBits(9, () => {
        port = byte;
        EXPANDER_PINS.forEach((name, bit) => trace.set(name, (byte >> bit) & 1, this.clock.nanos));
        i2c.completeWrite(true);
      });
    };
  }

  /** Makes the stand-in registers act as the pins, the bus and the delay that they stand for. */
  traceRegisters(trace, registers, spiKhz) {
    this.mcu.findPeripheral(STAND_IN).writeUint32Atomic = (offset, value) => {
      const role = registers[offset / 4];
      if (role === 'ns') this.clock.tick(value >>> 0);
      else if (role === 'us') this.clock.tick((value >>> 0) * 1000);
      else if (role === 'SPI') this.clock.tick(this.#shiftOut(trace, value, spiKhz));
      else trace.set(role, value, this.clock.nanos);
    };
  }

  /** Whether the program halted within the time. */
  run(milliseconds) {
    const { mcu, clock, mcu: { core } } = this;
    const top = mcu.readUint32(VECTORS);
    [core.VTOR, core.SP, core.PC] = [VECTORS, top, mcu.readUint32(VECTORS + 4) & ~1];
    while (clock.nanos < milliseconds * 1e6) {
      if (core.waiting) {
        if (!clock.nextAlarm || clock.nanosToNextAlarm > PATIENCE_MS * 1e6) return true;
        clock.tick(Math.min(clock.nanosToNextAlarm, 1e6));
        continue;
      }
      const instruction = mcu.readUint16(core.PC & ~1);
      // rp2040js ignores SEV, which Embassy's executor wakes itself with.
      if (instruction === SEV) core.eventRegistered = true;
      if (instruction === BRANCH_TO_SELF) throw stuck(core.PC);
      const nanos = core.executeInstruction() * CYCLE_NANOS;
      this.#totals.awakeNanos += nanos;
      this.stack = Math.max(this.stack, top - core.SP);
      clock.tick(nanos);
    }
    return false;
  }
}

export function runPico(elf, { panels, milliseconds }, base) {
  output('arm-none-eabi-objcopy', ['-O', 'binary', '--remove-section=.boot2', elf, `${base}.bin`]);
  const pico = new Pico(fs.readFileSync(`${base}.bin`));
  const traces = panels.map(({ pins = {}, registers = [], spiKhz, i2cKhz }) => {
    const named = [...Object.keys(pins), ...registers.filter((role) => !['ns', 'us', 'SPI'].includes(role))];
    const trace = i2cKhz ? new Trace(EXPANDER_PINS, 1) : new Trace([...named, ...(spiKhz ? ['SCLK', 'SID'] : [])]);
    pico.tracePins(trace, pins);
    if (registers.length) pico.traceRegisters(trace, registers, spiKhz);
    else if (spiKhz) pico.traceSpi(trace, spiKhz);
    else if (i2cKhz) pico.traceExpander(trace, i2cKhz);
    return trace;
  });
  if (!pico.run(milliseconds ?? PATIENCE_MS) && !milliseconds) throw new Error(`it does not halt in ${PATIENCE_MS} ms`);
  const captures = traces.map((trace, index) => trace.save(`${base}${index ? `-${index + 1}` : ''}.vcd`));
  return { marks: pico.marks, stack: pico.stack, captures };
}
