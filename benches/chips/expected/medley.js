// The pictures of uno/src/pixels.rs, drawn dot by dot. A step gives the new picture from the old.

import { rectangle, stored, text6x10 } from './pictures.js';

const STEPS = 30;
const panel = rectangle(0, 0, 128, 64);
const moved = (picture, right, down) => (x, y) => panel(x - right, y - down) && picture(x - right, y - down);
const over = (under, shape, color) => (x, y) => (shape(x, y) ? color(x, y) : under(x, y));
const inverted = (picture) => (x, y) => !picture(x, y);
const rows = (bits, left, top) => (x, y) => bits[y - top]?.[x - left] === '1';

const DIGITS = stored('temperature');
const ICON = stored('thermometer');

export function text(under, step, left, top) {
  const lit = step % 4 !== 0;
  const ink = step % 5 < 3 ? text6x10('Ag 21', left, top) : moved(DIGITS, left - 4, top - 20);
  const ground = step % 5 === 0 ? over(under, rectangle(left, top - 7, 30, 10), () => !lit) : under;
  return over(ground, ink, () => lit);
}

export function images(under, step, left, top, screen) {
  const area = rectangle(left, top, 21, 11);
  const icon = moved(ICON, left - 48, top - 16);
  const dots = rows(['1111000010', '0011110001', '0000111111'], left, top);
  const mask = rows(['1111110011', '0111111001', '0011111110'], left, top);
  const scrolled = (x, y) => !area(x - 3, y + 2) || !screen(x - 3, y + 2) || under(x - 3, y + 2);
  const [shape, color] = [
    [rectangle(left, top, 32, 32), icon],
    [icon, inverted(under)],
    [area, inverted(under)],
    [mask, dots],
    [rectangle(left, top, 10, 3), dots],
    [area, () => true],
    [area, scrolled],
  ][step % 7];
  return over(under, shape, color);
}

/** What the glass shows of `draw`'s steps, after so many quarter `turns` clockwise. */
export function medley(draw, turns) {
  const [width, height] = turns % 2 ? [64, 128] : [128, 64];
  const place = (at, length) => (at % (length + 15)) - 14;
  let picture = () => false;
  for (let step = 0; step < STEPS; step++) {
    picture = draw(picture, step, place(step * 37, width), place(step * 23, height), rectangle(0, 0, width, height));
  }
  return (x, y) => picture(...[[x, y], [y, 127 - x], [127 - x, 63 - y], [63 - y, x]][turns]);
}
