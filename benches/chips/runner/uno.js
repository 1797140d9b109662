// Runs a program on simavr, through uno.c, and records what a logic analyser would see.

import path from 'node:path';

import { CAPTURES, output, stuck } from './tools.js';
import { Trace } from './vcd.js';

/** Several times what the slowest program takes to halt. */
const PATIENCE_MS = 6000;
const PORTS = 'BCD';

let simulator;

function buildSimulator() {
  const file = path.join(CAPTURES, 'simavr-uno');
  output('gcc', ['-O2', 'benches/chips/runner/uno.c', '-I/usr/include/simavr', '-lsimavr', '-o', file]);
  return file;
}

export function runUno(elf, { panels: [{ pins }], milliseconds }, base) {
  simulator ??= buildSimulator();
  const lines = output(simulator, [elf, `${milliseconds ?? PATIENCE_MS}`]).split('\n');
  const records = (kind) =>
    lines.filter((line) => line.startsWith(kind)).map((line) => line.split(' ').slice(1).map(Number));
  if (records('stuck').length) throw stuck(records('stuck')[0][0]);
  if (!milliseconds && !records('halted').length) throw new Error(`it does not halt in ${PATIENCE_MS} ms`);

  const trace = new Trace(Object.keys(pins));
  const wires = Object.entries(pins).map(([name, [port, bit]]) => [name, PORTS.indexOf(port), +bit]);
  let before = [0, 0, 0];
  for (const [nanos, ...ports] of records('ports')) {
    for (const [name, port, bit] of wires) {
      if (((ports[port] ^ before[port]) >> bit) & 1) trace.set(name, (ports[port] >> bit) & 1, nanos);
    }
    before = ports;
  }
  const marks = records('mark').map(([nanos]) => ({ nanos }));
  return { marks, stack: records('stack')[0][0], captures: [trace.save(`${base}.vcd`)] };
}
