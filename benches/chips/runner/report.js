// The table of figures.

const WHOLE = { maximumFractionDigits: 0 };
const HUNDREDTHS = { minimumFractionDigits: 2, maximumFractionDigits: 2 };

/** What can be read from a timed part. A program's figure is its time, unless it names another. */
const MEASURES = {
  time: { unit: 'µs', of: (mark) => mark.nanos / 1000 },
  awake: { unit: '%', of: (mark) => (100 * mark.awakeNanos) / mark.nanos },
  turn: { unit: 'µs', of: (mark) => mark.longestTurn / 1000 },
  writes: { unit: 'writes', of: (mark) => mark.i2cWrites },
  bytes: { unit: 'bytes', of: (mark, { per }) => mark.i2cBytes / per, digits: HUNDREDTHS },
};

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

export class Report {
  #rows = [];

  #push(program, label, value, { unit, digits = WHOLE }, targets = {}) {
    this.#rows.push({ program, label, value, unit, digits, ...targets });
  }

  /** Adds `flash` or `ram`. */
  add(program, label, bytes) {
    this.#push(program, label, bytes, { unit: 'bytes' }, program[label]);
  }

  /** Adds the program's `times`, which name its timed parts in order. */
  addMarks(program, marks) {
    const parts = Object.entries(program.times ?? {});
    const expected = sum(parts.map(([, { calls = 1 }]) => calls));
    if (marks.length !== expected) throw new Error(`it timed ${marks.length} parts, not ${expected}`);
    const rest = [...marks];
    parts.forEach(([part, { also = {}, calls = 1, ...targets }]) => {
      const own = rest.splice(0, calls);
      this.#push(program, part, sum(own.map(MEASURES.time.of)), MEASURES.time, targets);
      for (const [label, figure] of Object.entries(also)) {
        const measure = MEASURES[figure.measure];
        this.#push(program, `${part}: ${label}`, measure.of(own[0], figure), measure, figure);
      }
    });
  }

  #peerRows({ program, label }) {
    return this.#rows.filter((row) => row.program.name === program.peer && row.label === label);
  }

  #peers(row, number) {
    const { quoted = {} } = row;
    return [
      ...this.#peerRows(row).map((peer) => `${peer.program.library} ${number(peer.value)}`),
      ...Object.entries(quoted).map(([library, value]) => `${library} ${number(value)}*`),
    ].join('; ');
  }

  print() {
    for (const row of this.#rows.filter(({ timesFaster }) => timesFaster)) {
      this.#peerRows(row).forEach((peer) => (row.ceiling = peer.value / row.timesFaster));
    }
    const isOver = ({ value, ceiling }) => value > ceiling;
    const cells = this.#rows.map((row, index) => {
      const number = (value) => value?.toLocaleString('en', row.digits) ?? '';
      const name = row.program === this.#rows[index - 1]?.program ? '' : row.program.name;
      const figures = [number(row.value), row.unit, number(row.floor), number(row.ceiling)];
      return [name, row.label, ...figures, isOver(row) ? 'OVER' : '', this.#peers(row, number)];
    });
    const table = [['program', 'figure', 'measured', '', 'floor', 'ceiling', '', 'peers'], ...cells];
    const rightAligned = [2, 4, 5];
    const pad = (cell, column) => {
      const width = Math.max(...table.map((row) => row[column].length));
      return rightAligned.includes(column) ? cell.padStart(width) : cell.padEnd(width);
    };
    console.log(table.map((row) => row.map(pad).join('  ').trimEnd()).join('\n'));
    console.log('\n* Quoted from an earlier run on the same emulator. Other peers are measured in this run.');
    console.log(`Figures over their ceiling: ${this.#rows.filter(isOver).length}`);
  }
}
