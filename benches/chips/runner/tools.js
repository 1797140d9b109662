// Where things are, and how other programs are run.

import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const FIRMWARE = path.resolve(process.env.CARGO_TARGET_DIR ?? path.join(ROOT, 'target/firmware'));
export const CAPTURES = path.join(ROOT, 'target/chips');

/** The path, without an extension, of a program's files. */
export const stem = ({ name }) => path.join(CAPTURES, name.replace('/', '-'));

/** Runs a command in the repository's root, and gives its `status`, `stdout` and `stderr`. */
export function attempt(command, args, options = {}) {
  const result = spawnSync(command, args, { cwd: ROOT, encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
  if (result.error) throw new Error(`${command}: ${result.error.message} (.ci/install gets the tools)`);
  return result;
}

/** What a command prints. It has to succeed. */
export function output(command, args, options) {
  const { status, stdout, stderr } = attempt(command, args, options);
  if (status !== 0) throw new Error(`${path.basename(command)} failed\n${stderr ?? ''}`.trim());
  return stdout;
}

/** The error for a program in a loop of one instruction, which is where a panic or a fault ends. */
export const stuck = (address) => new Error(`it panics or faults, and stops at 0x${address.toString(16)}`);
