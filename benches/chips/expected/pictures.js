// What the glass should show, drawn without monolcd. A picture is a function that says whether the
// dot at (x, y) is lit, or gives undefined where either will do.

import fs from 'node:fs';

const read = (file) => fs.readFileSync(new URL(file, import.meta.url));

export function readPbm(file) {
  const bytes = read(file);
  const [header, width, height] = bytes.toString('latin1').match(/^P4\s+(\d+)\s+(\d+)\s/);
  const byte = (x, y) => bytes[header.length + y * Math.ceil(width / 8) + (x >> 3)];
  return { width: +width, height: +height, lit: (x, y) => ((byte(x, y) << x % 8) & 0x80) !== 0 };
}

/** One of the pictures that make.py draws. */
export const stored = (name) => readPbm(`${name}.pbm`).lit;

export const rectangle = (left, top, width, height) => (x, y) =>
  x >= left && x < left + width && y >= top && y < top + height;

export const union = (...pictures) => (x, y) => pictures.some((picture) => picture(x, y));

export const without = (picture, hole) => (x, y) => picture(x, y) && !hole(x, y);

export const except = (picture, unknown) => (x, y) => (unknown(x, y) ? undefined : picture(x, y));

export const outline = (left, top, width, height) =>
  without(rectangle(left, top, width, height), rectangle(left + 1, top + 1, width - 2, height - 2));

export const chequer = (x, y) => (Math.floor(x / 3) + Math.floor(y / 5)) % 2 === 0;

/** A figure of 3x5 squares, on a margin of two dark dots, over another picture. */
const figure = (art, left, top, scale) => (under) => (x, y) => {
  if (!rectangle(left - 2, top - 2, 3 * scale + 4, 5 * scale + 4)(x, y)) return under(x, y);
  return art.split(' ')[Math.floor((y - top) / scale)]?.[Math.floor((x - left) / scale)] === '#';
};
const diagonal = (x, y) => y === Math.round((x * 63) / 127);
const figures = [figure('.#. ##. .#. .#. ###', 27, 24, 3), figure('##. ..# .#. #.. ###', 91, 24, 3), figure('### #.. ##. #.. #..', 3, 3, 2)];

export const testImage = union(outline(0, 0, 128, 64), figures.reduce((under, over) => over(under), diagonal));

/** A character of a bundled BDF font whose glyphs each fill their cell. */
function glyph(font, character) {
  const pattern = new RegExp(`^ENCODING ${character.codePointAt(0)}\\n[^]*?BITMAP\\n([^]*?)ENDCHAR`, 'm');
  const rows = read(`../../../fonts/${font}`).toString().match(pattern)[1].split('\n');
  return (x, y) => ((parseInt(rows[y], 16) << x) & 0x80) !== 0;
}

/** Cells of one size, side by side. */
const row = (cells, left, top, width, height) => (x, y) =>
  rectangle(left, top, width * cells.length, height)(x, y) &&
  cells[Math.floor((x - left) / width)]((x - left) % width, y - top);

export const text6x10 = (text, left, baseline) =>
  row([...text].map((character) => glyph('6x10.bdf', character)), left, baseline - 7, 6, 10);

/** Rows of an HD44780 with ROM A00. What is not in the ROM is from the bundled font, or `icons`. */
export function characters(rows, icons = {}) {
  const rom = read('../../../fonts/rom/hd44780-a00.bin');
  const cell = (character) => {
    const code = character === '°' ? 0xdf : character <= '}' && character.charCodeAt(0);
    if (!code) return icons[character] ?? glyph('cell-5x8.bdf', character);
    return (x, y) => ((rom[8 * code + y] << x) & 0x10) !== 0;
  };
  return union(...rows.map((text, line) => row([...text].map(cell), 0, 8 * line, 5, 8)));
}
