// A canvas with axes, a legend and a tooltip, on which every chart is drawn.

const plots = [];
const colours = new Map();

/** A theme colour as a canvas needs it. */
function colourOf(name) {
  if (!colours.has(name)) {
    const probe = document.body.appendChild(h('span', { style: `color: var(--${name})` }));
    colours.set(name, getComputedStyle(probe).color);
    probe.remove();
  }
  return colours.get(name);
}

function redrawInNewTheme() {
  colours.clear();
  plots.forEach(plot => plot.draw());
}

/** Maps [low, high] to [start, end]; `invert` maps back. */
function scale(low, high, start, end) {
  const slope = (end - start) / (high - low || 1);
  return Object.assign(value => start + (value - low) * slope, { invert: at => low + (at - start) / slope });
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.max(0, Math.floor(high / step) - first + 1) }, (_, i) => (first + i) * step);
}

/** At most about `most` round [value, label] pairs. */
function numberTicks(low, high, most) {
  const least = (high - low) / most;
  const step = [1, 2, 5, 10].map(factor => factor * 10 ** Math.floor(Math.log10(least))).find(size => size >= least);
  return multiples(step, low, high).map(value => [value, number(Number(value.toPrecision(12))).replace('-', '−')]);
}

function timeTicks(low, high, most, finest = MINUTE) {
  const least = Math.max(finest, (high - low) / most);
  const steps = [MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 7 * DAY, 14 * DAY];
  const step = steps.find(size => size >= least);
  if (step) return multiples(step, low, high).map(time => [time, time % DAY ? clock(time) : dayAndMonth(time)]);

  const months = [1, 2, 3, 6, 12, 24, 60, 120, 600].find(size => size * 31 * DAY >= least) ?? 12000;
  const monthOf = time => 12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth();
  return multiples(months, monthOf(low), monthOf(high))
    .map(month => [Date.UTC(Math.floor(month / 12), month % 12), month % 12 ? MONTHS[month % 12] : String(month / 12)])
    .filter(([time]) => time >= low);
}

class Plot {
  /** Set by a chart as it draws: (x, y) => { x, y, lines, frame }, what lies at a point. */
  probe = () => null;

  constructor(id, label) {
    this.canvas = h('canvas', { role: 'img', tabindex: 0, 'aria-label': `${label}. The arrow keys move through it.` });
    this.legend = h('div.chips');
    this.tip = h('div.tip', { role: 'status' });
    this.placeholder = h('div');
    this.host = byId(id);
    this.host.append(this.placeholder, this.canvas, this.legend, this.tip);
    this.canvas.onpointermove = event => this.showTip(this.probe(event.offsetX, event.offsetY));
    this.canvas.onpointerleave = () => this.showTip(null);
    this.canvas.onclick = event => this.open(this.probe(event.offsetX, event.offsetY));
    this.canvas.onkeydown = event => this.press(event);
    this.canvas.onblur = () => this.showTip(null);
    new ResizeObserver(() => this.host.clientWidth !== this.width && this.draw()).observe(this.host);
    plots.push(this);
    this.showEmpty('', 'Loading…');
  }

  /** Shows a chart: `paint` is called now, and again whenever the size or theme changes. */
  show(height, legend, paint) {
    Object.assign(this, { height, paint });
    this.canvas.hidden = this.legend.hidden = false;
    patch(this.placeholder);
    patch(this.legend, legend);
    this.draw();
  }

  showEmpty(title, text) {
    this.paint = null;
    this.canvas.hidden = this.legend.hidden = true;
    patch(this.placeholder, empty(title, text));
  }

  draw() {
    this.width = this.host.clientWidth;
    if (!this.paint || !this.width) return;
    Object.assign(this.canvas, { width: Math.round(this.width * devicePixelRatio), height: Math.round(this.height * devicePixelRatio) });
    this.canvas.style.height = `${this.height}px`;
    this.pen = this.canvas.getContext('2d');
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = `11px ${getComputedStyle(this.host).fontFamily}`;
    this.pen.textBaseline = 'middle';
    this.paint();
  }

  /** The area within the axes. */
  area(left) { return { left, right: this.width - 2, top: 8, bottom: this.height - 24 }; }

  /** Labels the axes with [position, label] pairs. */
  axes(area, across, down, { rules = true } = {}) {
    for (const [y, text] of down) {
      if (rules) this.box(area.left, Math.round(y), area.right - area.left, 1, 'line');
      this.text(text, area.left - 8, y, 'right');
    }
    for (const [x, text] of across) {
      const half = this.pen.measureText(text).width / 2;
      this.box(Math.round(x), area.bottom + 2, 1, 4, 'pending');
      this.text(text, Math.min(x, this.width - half), area.bottom + 16, 'center');
    }
  }

  text(text, x, y, align) {
    Object.assign(this.pen, { fillStyle: colourOf('muted'), textAlign: align });
    this.pen.fillText(text, x, y);
  }

  box(x, y, width, height, colour) {
    this.pen.fillStyle = colourOf(colour);
    this.pen.fillRect(x, y, width, height);
  }

  dot(x, y, colour) {
    this.pen.fillStyle = colourOf(colour);
    this.pen.beginPath();
    this.pen.arc(x, y, 2.5, 0, 2 * Math.PI);
    this.pen.fill();
  }

  trace(points) {
    this.pen.beginPath();
    points.forEach(([x, y]) => this.pen.lineTo(x, y));
  }

  line(points, colour, width = 1.75) {
    this.trace(points);
    Object.assign(this.pen, { strokeStyle: colourOf(colour), lineWidth: width, lineJoin: 'round' });
    this.pen.stroke();
  }

  /** Fills between two lines. */
  band(upper, lower, colour, opacity) {
    this.trace([...upper, ...lower.toReversed()]);
    Object.assign(this.pen, { fillStyle: colourOf(colour), globalAlpha: opacity });
    this.pen.fill();
    this.pen.globalAlpha = 1;
  }

  /** Marks a failure by shape as well as colour. */
  cross(x, y, radius, colour) {
    this.line([[x - radius, y - radius], [x + radius, y + radius]], colour, 1.5);
    this.line([[x - radius, y + radius], [x + radius, y - radius]], colour, 1.5);
  }

  showTip(found) {
    patch(this.tip, found ? present(found.lines).map(line => h('div', line)) : []);
    this.canvas.style.cursor = found?.frame == null ? '' : 'pointer';
    if (!found) return;
    const { offsetWidth, offsetHeight } = this.tip;
    this.tip.style.left = `${Math.max(0, Math.min(this.width - offsetWidth, found.x - offsetWidth / 2))}px`;
    this.tip.style.top = `${found.y - offsetHeight - 10}px`;
  }

  /** The arrow keys go on to the next thing in their direction, Home and End to the first and last, and Enter opens it. */
  press(event) {
    const ways = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1], Home: [1, 0], End: [-1, 0] };
    if (event.key === 'Enter') return this.open(this.spot?.found);
    if (!ways[event.key]) return null;
    event.preventDefault();
    const [across, down] = ways[event.key];
    const afresh = !this.spot || event.key === 'Home' || event.key === 'End';
    const from = afresh ? { x: across < 0 ? this.width : 0, y: this.spot?.y ?? Math.min(20, this.height / 2) } : this.spot;
    const wordsOf = found => found && present(found.lines).join();
    for (let { x, y } = from; x >= 0 && x <= this.width && y >= 0 && y <= this.height; x += across, y += down) {
      const found = this.probe(x, y);
      if (found && wordsOf(found) !== wordsOf(from.found)) {
        this.spot = { x, y, found };
        break;
      }
    }
    return this.showTip(this.spot?.found);
  }

  open(found) {
    if (found?.frame != null) openFrame(found.frame, found.filter);
  }
}

const nearest = (items, distance) => items.reduce((best, item) => (distance(item) < distance(best) ? item : best));
