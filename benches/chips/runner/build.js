// Builds the firmware and the `monolcd` command.

import fs from 'node:fs';
import path from 'node:path';

import { FIRMWARE, ROOT, attempt, output, stem } from './tools.js';

const TARGETS = {
  pico: { triple: 'thumbv6m-none-eabi', size: 'arm-none-eabi-size' },
  uno: { triple: 'avr-none', size: 'avr-size' },
};
const QUIET_JSON = ['--quiet', '--message-format=json-render-diagnostics'];
const SHOW_ERRORS = { stdio: ['ignore', 'pipe', 'inherit'] };

function executable(messages, name) {
  const artifacts = messages.split('\n').filter((line) => line.startsWith('{')).map((line) => JSON.parse(line));
  return artifacts.find((artifact) => artifact.executable && artifact.target.name === name)?.executable;
}

export function buildReplay() {
  if (process.env.MONOLCD) return path.resolve(process.env.MONOLCD);
  // An example brings in the features of `cargo test`, so that its build serves here too.
  const targets = ['--features=cli', '--bin=monolcd', '--example=demo'];
  const env = { ...process.env, CARGO_TARGET_DIR: path.join(ROOT, 'target') };
  return executable(output('cargo', ['build', ...QUIET_JSON, ...targets], { ...SHOW_ERRORS, env }), 'monolcd');
}

/** A map from each program to its ELF file, which is undefined if it does not build. */
export function buildFirmware(programs) {
  const elves = new Map();
  const env = { ...process.env, CARGO_TARGET_DIR: FIRMWARE };
  for (const firmware of new Set(programs.map((program) => program.package))) {
    const members = programs.filter((program) => program.package === firmware);
    const args = [
      ...[TARGETS[firmware.chip].triple, 'build', '--locked', '--keep-going', ...QUIET_JSON],
      `--manifest-path=${firmware.folder}/Cargo.toml`,
      `--profile=${firmware.profile ?? 'release'}`,
      `--features=${firmware.features ?? ''}`,
      ...members.map(({ bin }) => `--bin=${bin}`),
    ];
    const { stdout } = attempt(path.join(ROOT, '.ci/cargo-cross'), args, { ...SHOW_ERRORS, env });
    for (const program of members) {
      const built = executable(stdout, program.bin);
      if (!built) continue;
      // The next package may build a program of the same name in the same place.
      elves.set(program, `${stem(program)}.elf`);
      fs.copyFileSync(built, elves.get(program));
    }
  }
  return elves;
}

export function sizeOf(elf, { chip }) {
  const [text, data, bss] = output(TARGETS[chip].size, [elf]).split('\n')[1].trim().split(/\s+/).map(Number);
  return { flash: text + data, statics: data + bss };
}
