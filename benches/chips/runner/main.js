// The benchmark's command: builds, runs, checks and reports the programs that are asked for.

import fs from 'node:fs';

import { programs } from '../programs.js';
import { buildFirmware, buildReplay, sizeOf } from './build.js';
import { checkCapture } from './check.js';
import { runPico } from './pico.js';
import { Report } from './report.js';
import { CAPTURES, stem } from './tools.js';
import { runUno } from './uno.js';
import { timeBurst } from './vcd.js';

const CHIPS = {
  pico: { run: runPico, flash: 2048 * 1024, ram: 264 * 1024 },
  uno: { run: runUno, flash: 32 * 1024, ram: 2 * 1024 },
};

/** `pico/ks0108` is one program, `pico` all of a package's, and `ks0108` that of every package. */
function choose(names) {
  const matches = (program, name) => [program.name, ...program.name.split('/')].includes(name);
  const unknown = names.find((name) => !programs.some((program) => matches(program, name)));
  if (unknown !== undefined) {
    console.error(`error: no program or package is called "${unknown}"\nusage: run [NAME...]\n`);
    console.error(programs.map(({ name }) => name).join('\n'));
    process.exit(2);
  }
  return programs.filter((program) => !names.length || names.some((name) => matches(program, name)));
}

/** Adds a program's figures to the report, and throws if anything is wrong with it. */
function measure(program, elf, replay, report) {
  if (!elf) throw new Error('it does not build');
  const chip = CHIPS[program.package.chip];
  const { flash, statics } = sizeOf(elf, program.package);
  report.add(program, 'flash', flash);
  if (flash > chip.flash) throw new Error(`the chip has ${chip.flash} bytes of flash`);

  const { marks, stack, captures } = chip.run(elf, program, stem(program));
  report.add(program, 'ram', statics + stack);
  if (statics + stack > chip.ram) throw new Error(`the chip has ${chip.ram} bytes of RAM`);
  report.addMarks(program, program.burst ? [timeBurst(fs.readFileSync(captures[0], 'utf8'), program.burst)] : marks);
  program.panels.forEach((panel, index) => checkCapture(replay, captures[index], panel));
}

const chosen = choose(process.argv.slice(2));
fs.mkdirSync(CAPTURES, { recursive: true });
const replay = buildReplay();
const elves = buildFirmware(chosen);
const report = new Report();
const failures = [];
for (const program of chosen) {
  try {
    measure(program, elves.get(program), replay, report);
  } catch (error) {
    failures.push(`FAILED ${program.name}: ${error.message}`);
  }
}
report.print();
console.log([...failures, `${chosen.length - failures.length} passed, ${failures.length} failed`].join('\n'));
process.exitCode = failures.length ? 1 : 0;
