// Every program, what it should show, and what its figures are held against. README.md has the
// meaning of each field. Times are in microseconds.

import { images, medley, text } from './expected/medley.js';
import { characters, chequer, except, outline, rectangle, stored, testImage, text6x10, union, without } from './expected/pictures.js';

/** A function that declares one of a package's programs. */
function cargoPackage(prefix, settings) {
  return (bin, panel, details) => ({ name: `${prefix}/${bin.replace('monolcd-', '')}`, bin, package: settings, panels: [panel].flat(), ...details });
}
const pico = cargoPackage('pico', { chip: 'pico', folder: 'benches/chips/pico' });
const embassy = cargoPackage('embassy', { chip: 'pico', folder: 'benches/chips/embassy' });
const uno = cargoPackage('uno', { chip: 'uno', folder: 'benches/chips/uno' });
const unoDev = cargoPackage('uno-dev', { chip: 'uno', folder: 'benches/chips/uno', profile: 'dev' });
// The intrinsics are in the boot ROM, which the emulator lacks.
const blockingExample = cargoPackage('example', { chip: 'pico', folder: 'examples/rp2040-blocking', features: 'rp2040-hal/disable-intrinsics' });
const embassyExample = cargoPackage('example', { chip: 'pico', folder: 'examples/rp2040-embassy' });
const unoExample = cargoPackage('example', { chip: 'uno', folder: 'examples/uno' });

const data = (first, pin) => Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].slice(first).map((bit) => [`D${bit}`, pin(bit)]));
const panel = (module, wiring) => (shows, more) => ({ module, ...wiring, shows, ...more });
const FIELD_PROVEN = { timing: 'proven' };
/** A peer's timing is not ours to judge. */
const PEER = { timing: 'any' };

const picoKs0108 = panel('el-12864a', { pins: { RS: 14, E: 15, CS1: 16, CS2: 17, ...data(0, (bit) => 6 + bit) } });
const picoSt7920 = panel('nhd-12864ez', { pins: { CS: 17 }, spiKhz: 1000 });
const picoHd44780 = panel('hd44780-20x4', { pins: { RS: 14, E: 15, ...data(4, (bit) => 6 + bit) } });
const picoBackpack = panel('hd44780-20x4', { i2cKhz: 100 });
const sizeSt7920 = (delay) => panel('nhd-12864ez', { registers: ['SPI', 'CS', 'RST', delay], spiKhz: 1000 });
const sizeHd44780 = (delay) => panel('hd44780-16x2', { registers: ['RS', 'E', 'RW', delay, 'D4', 'D5', 'D6', 'D7'] });
const plainKs0108 = panel('el-12864a', { registers: ['ns', 'RS', 'E', 'CS1', 'CS2', ...Object.keys(data(0, Number))] });
const plainSt7920 = panel('nhd-12864ez', { registers: ['ns', 'SPI', 'CS'], spiKhz: 1000 });
const unoKs0108 = panel('el-12864a', { pins: { RS: 'B0', E: 'B1', CS1: 'B2', CS2: 'B3', ...data(0, (bit) => `D${bit}`) } });
const unoSt7920 = panel('nhd-12864ez', { pins: { SID: 'C0', SCLK: 'C1', CS: 'C2' } });
const unoHd44780 = panel('hd44780-16x2', { pins: { RS: 'B0', E: 'B1', ...data(4, (bit) => `D${bit}`) } });
const exampleKs0108 = panel('gdm12864a', { pins: picoKs0108().pins });
const exampleBackpack = panel('hd44780-16x2', { i2cKhz: 100 });
const exampleSt7920 = panel('nhd-12864ez', { pins: { CS: 17, RST: 20 }, spiKhz: 1000, ...FIELD_PROVEN });
const exampleUnoHd44780 = panel('hd44780-16x2', { pins: { RS: 'B4', E: 'B3', ...data(4, (bit) => `D${9 - bit}`) } });
const exampleUnoSt7920 = panel('nhd-12864ez', { pins: { CS: 'B2', SID: 'B3', SCLK: 'B5' }, ...FIELD_PROVEN });

const CHEQUER_AND_DIGIT = union(chequer, rectangle(37, 21, 5, 7));
const BLOCK = rectangle(3, 5, 100, 50);
const READING = union(without(rectangle(0, 0, 128, 12), text6x10('Boiler', 2, 9)), text6x10('64.5 C', 2, 30));
const BOILER = characters(['Boiler:64.5C/pump=on', 'Return:41.0C/fan=80%', 'Outside:-3.5C/wind=4', 'Next:06.31/mode=auto']);
const HELLO = characters(['Hello']);
const CURSOR = rectangle(25, 7, 5, 1);
const CAFE = characters(['Hello, 25°C café']);
const CAFE_WITHOUT_FONT = characters(['Hello, 25°C cafe']);
const CAFE_FROM_ROM = characters(['Hello, 25°C caf?']);
const NEGATIVE = without(rectangle(0, 0, 128, 64), testImage);
const SPINNING_FAN = rectangle(115, 0, 11, 11);
const MENU = except(stored('menu'), SPINNING_FAN);
const menuLines = (lines) => union(...lines.map((line, row) => text6x10(line, 4, 9 + 12 * row)));
const MENU_TEXT = menuLines(['Set temperature', 'Heating schedule', 'Display contrast', 'Language', 'Factory reset']);
const PLAIN_MENU = (x, y) => MENU_TEXT(x, y) !== rectangle(0, 14, 128, 12)(x, y);
const uptime = (time) => characters(['Running for', `⏰ ${time}`], { '⏰': stored('clock') });
const gauge = (percent) => union(stored('temperature'), outline(4, 36, 104, 12), rectangle(6, 38, percent, 8));

// The floors are the waits that the slowest controller needs, and the wire's time where it may not
// overlap them. The digit changes 8 bytes in 2 pages of a KS0108, and a word in 7 rows of an ST7920.
const KS0108 = { full: 8 * (2 + 64) * 20, digit: (2 * 2 + 8 - 1) * 20 };
const ST7920 = { full: 32 * 34 * (24 + 83), digit: 7 * 4 * (24 + 83) - 83, bitBanged: 32 * 34 * (24 * 0.6 + 83) };
const ST7920_QUICK = { full: 32 * (2 * 45 + 32 * 20), digit: 7 * (2 * 45 + 2 * 20) };
const HD44780 = { full: 53 + 79 * 59, digit: 53 };
const BACKPACK = { full: 80 * 4 * 90, digit: 2 * 4 * 90 };

/** A full change, one digit and no change. */
const flushes = (floors, full, digit, also) => ({
  times: { full: { floor: floors.full, ceiling: full, also }, digit: { floor: floors.digit, ceiling: digit }, unchanged: {} },
});
const frame = (floor, ceiling, quoted) => ({ times: { full: { floor, ceiling, quoted } } });
/** Every screen in both fonts, upright and turned. */
function screens(figure) {
  const names = ['menu', 'dashboard', 'paragraph']
    .flatMap((screen) => [`${screen}, fixed`, `${screen}, proportional`])
    .flatMap((name) => [name, `${name}, turned`]);
  return { times: Object.fromEntries(names.map((name) => [name, figure(name)])) };
}
const AGAINST_PEER = screens((name) => (name.startsWith('menu') ? { timesFaster: name.endsWith('turned') ? 5 : 10 } : {}));
const U8G2_FONTS = { ...screens(() => ({})), library: 'u8g2-fonts' };
/** The four rotations, one after the other. */
const pixels = (panel, draw) => panel(medley(draw, 3), { stills: [0, 1, 2].map((turns) => ({ fromEnd: 3 - turns, shows: medley(draw, turns) })) });
const FLUSH = { times: { flush: {} } };
// A 20x4 panel is two lines of DDRAM, and each is a run with an address of its own.
const I2C_TRAFFIC = { 'two runs': { measure: 'writes', ceiling: 2 }, 'a character': { measure: 'bytes', per: 80, floor: 4, ceiling: 4.2 } };
/** A whole frame, once the panel has been initialised. */
const KS0108_FRAME = { after: 500, wire: 'E', pulses: 1024 };
const ST7920_FRAME = { after: 500, wire: 'SCLK', pulses: 1024 * 16 };
const TURNS = { 'longest turn': { measure: 'turn', ceiling: 1000 } };
const ASLEEP = { awake: { measure: 'awake', ceiling: 50 } };
const UNO_KS0108_PEERS = { openGLCD: 13_800, u8g2: 32_000 };
const UNO_ST7920_PEERS = { 'u8g2, outside the datasheet,': 33_000 };
const UNO_HELLO_PEERS = { LiquidCrystal: 1888 };

export const programs = [
  pico('ks0108', picoKs0108(CHEQUER_AND_DIGIT), flushes(KS0108, 12_500, 450)),
  pico('st7920', picoSt7920(CHEQUER_AND_DIGIT), { ...flushes(ST7920, 123_000), peer: 'pico/st7920-peer' }),
  pico('st7920-quick', picoSt7920(CHEQUER_AND_DIGIT, FIELD_PROVEN), { ...flushes(ST7920_QUICK, 25_000, 1050), peer: 'pico/st7920-peer' }),
  pico('st7920-peer', picoSt7920(CHEQUER_AND_DIGIT, PEER), { times: { full: {}, digit: {} }, library: 'st7920' }),
  pico('hd44780', picoHd44780(BOILER), flushes(HD44780, 5600, 350)),
  pico('backpack', picoBackpack(BOILER), flushes(BACKPACK, undefined, undefined, I2C_TRAFFIC)),

  pico('size-st7920', sizeSt7920('ns')(READING), { flash: { ceiling: 8000 }, peer: 'pico/size-st7920-peer' }),
  pico('size-st7920-peer', sizeSt7920('ns')(READING, PEER), { library: 'st7920' }),
  pico('size-hd44780', sizeHd44780('ns')(HELLO), { peer: 'pico/size-hd44780-peer' }),
  pico('size-hd44780-no-font', sizeHd44780('ns')(HELLO), { flash: { ceiling: 5500 }, peer: 'pico/size-hd44780-peer' }),
  pico('size-hd44780-rom', sizeHd44780('ns')(HELLO), { flash: { ceiling: 2000 }, peer: 'pico/size-hd44780-peer' }),
  pico('size-hd44780-peer', sizeHd44780('us')(union(HELLO, CURSOR), PEER), { library: 'hd44780-driver' }),

  pico('screens-page', plainKs0108(PLAIN_MENU), { ...AGAINST_PEER, peer: 'pico/screens-page-peer' }),
  pico('screens-page-peer', plainKs0108(PLAIN_MENU), U8G2_FONTS),
  pico('screens-row', plainSt7920(PLAIN_MENU), { ...AGAINST_PEER, peer: 'pico/screens-row-peer' }),
  pico('screens-row-peer', plainSt7920(PLAIN_MENU), U8G2_FONTS),
  pico('strips-page', plainKs0108(PLAIN_MENU), screens(() => ({ calls: 8 }))),
  pico('strips-row', plainSt7920(PLAIN_MENU), screens(() => ({ calls: 10 }))),

  embassy('ks0108', picoKs0108(CHEQUER_AND_DIGIT), flushes(KS0108, undefined, undefined, TURNS)),
  embassy('ks0108-spin', picoKs0108(CHEQUER_AND_DIGIT), flushes(KS0108, 14_000, undefined, TURNS)),
  embassy('st7920-quick-dma', picoSt7920(CHEQUER_AND_DIGIT, { ...FIELD_PROVEN, spiKhz: 800 }), flushes(ST7920_QUICK, undefined, undefined, ASLEEP)),

  uno('ks0108', unoKs0108(BLOCK), frame(KS0108.full, 25_000, UNO_KS0108_PEERS)),
  uno('st7920', unoSt7920(BLOCK), frame(ST7920.bitBanged, 300_000, UNO_ST7920_PEERS)),
  uno('ks0108-spin', unoKs0108(rectangle(0, 0, 64, 64)), { times: { full: { floor: KS0108.full, ceiling: 18_000 }, busiest: {} } }),
  uno('st7920-quick-spin', unoSt7920(BLOCK, FIELD_PROVEN), frame(ST7920_QUICK.full, 36_000)),
  uno('text', unoKs0108(stored('temperature')), { ...FLUSH, flash: { ceiling: 28_000, quoted: { 'u8g2, in ASCII,': 10_328 } }, ram: { ceiling: 800 } }),
  uno('hello', unoHd44780(CAFE), { ...FLUSH, ram: { ceiling: 1000 } }),
  uno('hello-no-font', unoHd44780(CAFE_WITHOUT_FONT), { ...FLUSH, flash: { ceiling: 9000, quoted: UNO_HELLO_PEERS } }),
  uno('hello-rom', unoHd44780(CAFE_FROM_ROM), { times: { write: {} }, flash: { ceiling: 3000, quoted: UNO_HELLO_PEERS } }),
  uno('pixels-text-page', pixels(unoKs0108, text)),
  uno('pixels-text-row', pixels(unoSt7920, text)),
  uno('pixels-images-page', pixels(unoKs0108, images)),
  uno('pixels-images-row', pixels(unoSt7920, images)),
  unoDev('hello', unoHd44780(CAFE), FLUSH),
  unoDev('hello-no-font', unoHd44780(CAFE_WITHOUT_FONT), FLUSH),
  unoDev('hello-rom', unoHd44780(CAFE_FROM_ROM), { times: { write: {} } }),

  blockingExample(
    'monolcd-rp2040-blocking',
    exampleSt7920(undefined, { stills: [{ at: 800, shows: testImage }, { at: 1400, shows: stored('thermometer') }, { after: 1600, shows: MENU }] }),
    { milliseconds: 1800 },
  ),
  embassyExample(
    'monolcd-rp2040-embassy',
    [
      exampleKs0108(undefined, { stills: [{ at: 1000, shows: testImage }, { at: 1500, shows: NEGATIVE }, { after: 2000, shows: stored('ball') }] }),
      exampleBackpack(uptime('0:02'), { stills: [{ at: 500, shows: uptime('0:00') }] }),
    ],
    { milliseconds: 2300, burst: KS0108_FRAME, ...frame(KS0108.full, 14_000) },
  ),
  unoExample('counter', exampleUnoHd44780(characters(['Café open for', '2 s'])), { milliseconds: 2500 }),
  unoExample('gauge', exampleUnoSt7920(gauge(30), { stills: [{ at: 600, shows: gauge(10) }] }), { milliseconds: 1700, burst: ST7920_FRAME, ...frame(ST7920_QUICK.full) }),
];
