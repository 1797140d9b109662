// Captures, as VCD files that count nanoseconds.

import fs from 'node:fs';

/** A bus that is still for this long has finished a flush. */
const PAUSE = 10e6;
/** How long a capture goes on after its last change. */
const TAIL = 100e3;

export class Trace {
  #changes = [];

  constructor(names, level = 0) {
    this.names = names;
    names.forEach((name) => this.set(name, level, 0));
  }

  set(name, level, nanos) {
    this.#changes.push([Math.round(nanos), this.names.indexOf(name), +level]);
  }

  save(file) {
    const id = (index) => String.fromCharCode(65 + index);
    const variables = this.names.map((name, index) => `$var wire 1 ${id(index)} ${name} $end`);
    const lines = ['$timescale 1ns $end', ...variables, '$enddefinitions $end'];
    const levels = [];
    let now;
    for (const [nanos, index, level] of this.#changes.sort((a, b) => a[0] - b[0])) {
      if (levels[index] === level) continue;
      if (nanos !== now) lines.push(`#${(now = nanos)}`);
      lines.push((levels[index] = level) + id(index));
    }
    fs.writeFileSync(file, `${lines.join('\n')}\n#${now + TAIL}\n`);
    return file;
  }
}

/**
 * A capture up to the pause that holds at `at` ms, the first that begins after `after` ms, or the
 * one that is `fromEnd` before the last.
 */
export function cutAtPause(vcd, { at, after, fromEnd }) {
  const stamps = [...vcd.matchAll(/^#(\d+)$/gm)].map((match) => ({ nanos: +match[1], index: match.index }));
  // The last stamp only closes the capture, and the bus is still from there on.
  stamps.at(-1).nanos = Infinity;
  const pauses = stamps.slice(1).map((end, index) => ({ start: stamps[index], end })).filter(({ start, end }) => end.nanos - start.nanos >= PAUSE);
  const pause = fromEnd ? pauses.at(-1 - fromEnd) : pauses.find(({ start, end }) => start.nanos > after * 1e6 || end.nanos > at * 1e6);
  if (!pause) throw new Error('the capture lacks a pause that a picture should be in');
  return `${vcd.slice(0, pause.end.index)}#${pause.start.nanos + TAIL}\n`;
}

/** The time of the first stretch without a pause, from `after` ms on, in which `wire` has so many `pulses`. */
export function timeBurst(vcd, { after, wire, pulses }) {
  const rise = `1${vcd.match(new RegExp(`(\\S+) ${wire} \\$end`))[1]}`;
  let [start, now, count] = [0, 0, 0];
  for (const line of vcd.split('\n')) {
    count += line === rise;
    if (!line.startsWith('#')) continue;
    const next = +line.slice(1);
    if (next - now >= PAUSE) {
      if (start >= after * 1e6 && count >= pulses) return { nanos: now - start };
      [start, count] = [next, 0];
    }
    now = next;
  }
  throw new Error(`${wire} never has ${pulses} pulses without a pause`);
}
