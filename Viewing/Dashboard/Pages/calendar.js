// The whole archive at a glance: date against time of day, or plain order where the frames have no times.

const STATUSES = { ok: 'Clean', night: 'Night', skipped: 'Skipped', failed: 'Failed', pending: 'Waiting' };

/** From no shadow to most, falling steadily in lightness. */
const SHADOW_RAMP = [[253, 233, 160], [240, 170, 70], [190, 100, 90], [110, 70, 150]];

function shadowColour(share) {
  const at = Math.min(0.9999, share) * (SHADOW_RAMP.length - 1);
  const [from, to] = SHADOW_RAMP.slice(Math.floor(at));
  return `rgb(${from.map((value, i) => Math.round(value + (to[i] - value) * (at % 1)))})`;
}

class Calendar {
  plot = new Plot('calendar-plot', 'Calendar of frames. Arrow keys move, Enter opens a frame.');
  mode = 'status';
  filter = {};

  constructor() {
    const { canvas } = this.plot;
    canvas.tabIndex = 0;
    canvas.setAttribute('role', 'application');
    canvas.onkeydown = event => this.onKey(event);
    canvas.onblur = () => this.plot.showTip(null);
    byId('calendar-view').onchange = event => this.narrow({ view: event.target.value ? Number(event.target.value) : null });
    actions.colourBy = ({ value }) => {
      this.mode = value;
      this.show(this.data);
    };
    actions.period = ({ value }) => this.changePeriod(value);
  }

  update(overview) {
    this.whole = overview.calendar;
    byId('calendar-view').hidden = overview.views.length < 2 || !source.complete;
    patch(byId('calendar-view'), h('option', { value: '' }, 'All views'), viewOptions(overview.views));
    this.narrow({});
  }

  async narrow(change) {
    const filter = this.filter = { ...this.filter, ...change };
    try {
      const data = Object.values(filter).some(value => value != null) ? await source.calendar(filter) : this.whole;
      if (filter === this.filter) this.show(data);
    } catch {
      this.plot.showEmpty('The calendar could not be loaded', 'Evenlight does not answer.');
    }
  }

  /** The first day of a calendar and how many it covers. */
  static extent({ start, columns, daysPerColumn }) { return [wallClock(start), columns * daysPerColumn]; }

  changePeriod(how) {
    const [first, allDays] = Calendar.extent(this.whole);
    const [start, shown] = Calendar.extent(this.data);
    const days = Math.ceil(shown * ({ in: 1 / 4, out: 4 }[how] ?? 1));
    if (days >= allDays) return this.narrow({ from: null, to: null });
    const column = how === 'in' && this.cursor ? this.cursor.column + 0.5 : this.data.columns * ({ earlier: -0.5, later: 1.5 }[how] ?? 0.5);
    const wanted = Math.round((start - first) / DAY + column * this.data.daysPerColumn - days / 2);
    const from = first + Math.max(0, Math.min(allDays - days, wanted)) * DAY;
    this.cursor = null;
    return this.narrow({ from: isoDate(from), to: isoDate(from + (days - 1) * DAY) });
  }

  show(data) {
    this.data = data;
    this.cells = data.cells.map(([column, row, frames, status, shadow, frame]) => ({ column, row, frames, status, shadow, frame }));
    this.cursor &&= this.cells.find(cell => cell.column === this.cursor.column && cell.row === this.cursor.row);
    this.showControls();
    if (!this.cells.length) {
      return this.plot.showEmpty('No frames here',
        this.whole.cells.length ? 'Choose another period or view.' : 'They appear as the archive is scanned.');
    }

    // A few days read better as rows, with the hours running across.
    this.turned = !data.start || data.columns <= 14;
    const shares = this.cells.map(cell => cell.shadow).filter(share => share != null).sort((a, b) => a - b);
    this.mostShadow = Math.max(0.05, Math.ceil(20 * (shares[Math.floor(0.99 * shares.length)] ?? 0)) / 20);
    const height = this.turned ? 32 + Math.min(288, Math.max(56, 28 * data.columns)) : 320;
    return this.plot.show(height, this.legend(), () => this.paint());
  }

  showControls() {
    const { start, columns, rows, daysPerColumn, framesPerCell, untimed } = this.data;
    const step = (value, text, label, disabled) =>
      h('button', { 'data-action': 'period', 'data-value': value, 'aria-label': label, title: label, disabled: disabled ? '' : null }, text);
    const whole = !this.filter.from;
    patch(byId('calendar-mode'), choices('colourBy', [['status', 'Status'], ['shadow', 'Shadow']], this.mode));
    patch(byId('calendar-zoom'), source.complete && start && (!whole || columns > 1) && [
      step('earlier', '‹', 'Earlier', whole), step('out', '−', 'Zoom out', whole),
      step('in', '+', 'Zoom in', columns === 1), step('later', '›', 'Later', whole)]);
    const cell = start
      ? `${daysPerColumn > 1 ? `${daysPerColumn} days by ` : ''}${duration(86400 / rows).replace(' 0 min', '')}`
      : count(framesPerCell, 'frame');
    const shown = whole ? '' : `${period(wallClock(this.filter.from), wallClock(this.filter.to))}. `;
    patch(byId('calendar-note'), this.cells.length > 0 && [
      `${shown}${start ? '' : 'In the order of their names. '}A cell is ${cell}; click one to open its frame.`,
      start && untimed > 0 && ` Not shown: ${count(untimed, 'frame')} with no time.`]);
  }

  legend() {
    if (this.mode === 'status') {
      return Object.entries(STATUSES).filter(([status]) => this.cells.some(cell => cell.status === status))
        .map(([status, label]) => chip(status, status === 'failed' ? `${label} (×)` : label));
    }
    const ramp = h('span.ramp', { style: `background: linear-gradient(90deg, ${SHADOW_RAMP.map(rgb => `rgb(${rgb})`)})` });
    return [h('span.chip', '0%', ramp, `${percent(this.mostShadow)} in shadow`), chip('line', 'Not measured')];
  }

  paint() {
    const { plot, turned, data: { columns, rows } } = this;
    const area = plot.area(turned ? 56 : 44);
    const [across, down] = [[area.left, area.right], [area.top, area.bottom]];
    const ofColumn = scale(0, columns, ...(turned ? down : across));
    const ofRow = scale(0, rows, ...(turned ? across : down));
    const snap = at => Math.round(at * devicePixelRatio) / devicePixelRatio;
    const sides = [ofColumn(1) - ofColumn(0), ofRow(1) - ofRow(0)];
    const span = (of, i) => {
      const gap = Math.min(...sides) >= 8 || of(1) - of(0) >= 16 ? 1 : 0;
      return [snap(of(i)), Math.max(1, snap(of(i + 1)) - snap(of(i)) - gap)];
    };
    this.place = ({ column, row }) => {
      const [[x, width], [y, height]] = turned ? [span(ofRow, row), span(ofColumn, column)] : [span(ofColumn, column), span(ofRow, row)];
      return [x, y, width, height];
    };

    plot.box(area.left, area.top, area.right - area.left, area.bottom - area.top, 'well');
    const [columnTicks, rowTicks] = this.ticks(ofColumn, ofRow);
    plot.axes(area, turned ? rowTicks : columnTicks, turned ? columnTicks : rowTicks, { rules: !turned });
    for (const cell of this.cells) {
      const measured = this.mode === 'shadow' && cell.shadow != null;
      plot.pen.fillStyle = measured ? shadowColour(cell.shadow / this.mostShadow) : colourOf(this.mode === 'shadow' ? 'line' : cell.status);
      plot.pen.fillRect(...this.place(cell));
    }
    for (const [x, y, width, height] of this.cells.filter(cell => this.mode === 'status' && cell.status === 'failed').map(this.place)) {
      plot.cross(x + width / 2, y + height / 2, 3, Math.min(width, height) >= 8 ? 'card' : 'failed');
    }
    if (this.cursor) {
      Object.assign(plot.pen, { strokeStyle: colourOf('text'), lineWidth: 2 });
      plot.pen.strokeRect(...this.place(this.cursor));
    }

    plot.probe = (x, y) => {
      const [column, row] = turned ? [ofColumn.invert(y), ofRow.invert(x)] : [ofColumn.invert(x), ofRow.invert(y)];
      const outside = (of, at, i) => Math.max(0, Math.abs(at - i - 0.5) - 0.5) * (of(1) - of(0));
      const pixelsAway = cell => outside(ofColumn, column, cell.column) + outside(ofRow, row, cell.row);
      const cell = nearest(this.cells, pixelsAway);
      return pixelsAway(cell) < 10 ? this.describe(cell) : null;
    };
  }

  ticks(ofColumn, ofRow) {
    const { start, columns, rows, daysPerColumn, framesPerCell } = this.data;
    if (!start) {
      return [multiples(Math.ceil(columns / 8), 0, columns - 1).map(i => [ofColumn(i + 0.5), number(i * rows * framesPerCell + 1)]), []];
    }
    const [first, days] = Calendar.extent(this.data);
    const dates = this.turned
      ? multiples(1, 0, columns - 1).map(i => [ofColumn(i + 0.5), dayAndMonth(first + i * daysPerColumn * DAY)])
      : timeTicks(first, first + days * DAY - 1, this.plot.width / 80, DAY)
        .map(([time, text]) => [ofColumn((time - first) / DAY / daysPerColumn), text]);
    const hours = multiples(this.plot.width < 600 ? 6 : 3, 0, 24).map(hour => [ofRow(rows * hour / 24), `${String(hour).padStart(2, 0)}:00`]);
    return [dates, hours];
  }

  describe(cell) {
    const { start, rows, daysPerColumn, framesPerCell } = this.data;
    const [x, y, width] = this.place(cell);
    const day = start && wallClock(start) + cell.column * daysPerColumn * DAY;
    const when = start
      ? `${period(day, day + (daysPerColumn - 1) * DAY)}, ${clock(cell.row * DAY / rows)}`
      : `Frame ${number((cell.column * rows + cell.row) * framesPerCell + 1)}`;
    const status = STATUSES[cell.status];
    const what = cell.frames === 1
      ? status
      : `${count(cell.frames, 'frame')}, ${cell.status === 'failed' ? 'some' : 'mostly'} ${status.toLowerCase()}`;
    const lines = [when, what, cell.shadow != null && `${percent(cell.shadow)} in shadow`];
    return { x: x + width / 2, y, lines, frame: cell.frame, filter: { view: this.filter.view } };
  }

  onKey(event) {
    const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!move && event.key !== 'Enter') return;
    event.preventDefault();
    if (!this.cursor) {
      this.cursor = this.cells.find(cell => cell.status === 'ok') ?? this.cells[0];
    } else if (move) {
      const [byColumn, byRow] = this.turned ? move.toReversed() : move;
      const ahead = cell => (cell.column - this.cursor.column) * byColumn + (cell.row - this.cursor.row) * byRow;
      const aside = cell => Math.abs((cell.column - this.cursor.column) * byRow + (cell.row - this.cursor.row) * byColumn);
      const candidates = this.cells.filter(cell => ahead(cell) > 0);
      if (candidates.length) this.cursor = nearest(candidates, cell => ahead(cell) + 3 * aside(cell));
    }
    this.plot.draw();
    this.plot.showTip(this.describe(this.cursor));
    if (!move) this.plot.open(this.describe(this.cursor));
  }
}
