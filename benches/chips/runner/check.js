// Plays a capture to `monolcd replay`, and compares the glass with what it should show.

import fs from 'node:fs';

import { readPbm } from '../expected/pictures.js';
import { attempt } from './tools.js';
import { cutAtPause } from './vcd.js';

const BREAKS_TIMING = 3;
/** What a panel's `timing` holds its capture to. */
const STANDARDS = {
  datasheet: { flags: ['--worst-case'], passes: [0] },
  proven: { flags: ['--allow-proven'], passes: [0] },
  any: { flags: [], passes: [0, BREAKS_TIMING] },
};

function replayed(replay, vcd, { module, timing = 'datasheet' }) {
  const pbm = vcd.replace(/\.vcd$/, '.pbm');
  const { flags, passes } = STANDARDS[timing];
  const { status, stderr } = attempt(replay, ['replay', vcd, '--module', module, ...flags, '-o', pbm]);
  if (!passes.includes(status)) throw new Error(`${vcd} does not replay cleanly\n${stderr.trim()}`);
  return readPbm(pbm);
}

function compare(glass, expected, vcd) {
  const dot = (x, y) => {
    const lit = glass.lit(x, y);
    return (expected(x, y) ?? lit) === lit ? '.#'[+lit] : 'oX'[+lit];
  };
  const row = (_, y) => Array.from({ length: glass.width }, (_, x) => dot(x, y)).join('');
  const art = Array.from({ length: glass.height }, row).join('\n');
  if (/[oX]/.test(art)) {
    throw new Error(`${vcd} shows a wrong picture: X should not be lit, and o should\n${art}`);
  }
}

/** Checks the timing of the whole capture, the picture at its end, and any `stills` on the way. */
export function checkCapture(replay, vcd, panel) {
  const glass = replayed(replay, vcd, panel);
  if (panel.shows) compare(glass, panel.shows, vcd);
  panel.stills?.forEach((still, index) => {
    const part = vcd.replace(/\.vcd$/, `.${index + 1}.vcd`);
    fs.writeFileSync(part, cutAtPause(fs.readFileSync(vcd, 'utf8'), still));
    compare(replayed(replay, part, panel), still.shows, part);
  });
}
