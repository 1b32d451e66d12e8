// Drawing a region on a view, and its greenness over time. It needs the server, which reads every frame for it.

/** The complete rows of CSV text as arrays, and the text that is left over. */
function csvRows(text) {
  const [rows, field] = [[], /(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r?\n)/y];
  let [row, used] = [[], 0];
  for (let match = field.exec(text); match; match = field.exec(text)) {
    row.push(match[1]?.replaceAll('""', '"') ?? match[2]);
    if (match[3] === ',') continue;
    rows.push(row);
    [row, used] = [[], field.lastIndex];
  }
  return [rows, text.slice(used)];
}

class Regions {
  plot = new Plot('greenness', 'Greenness of the region over time');
  form = byId('region-form');
  list = new RegionList(byId('region-outlines'), byId('region-list'), count => { this.form.corners.required = !count; });

  constructor() {
    byId('regions').hidden = byId('regions-link').hidden = true;
    this.plot.showEmpty('No region yet', 'Draw one, and choose Measure.');
    byId('region-view').onchange = event => this.choose(Number(event.target.value));
    byId('region-stage').onclick = event => {
      const { left, top, width } = byId('region-stage').getBoundingClientRect();
      const corner = [event.clientX - left, event.clientY - top].map(at => Math.round(at * this.view.width / width));
      this.setCorners([...this.corners, corner.join()]);
    };
    actions.undo = () => this.setCorners(this.corners.slice(0, -1));
    actions.another = () => {
      if (!this.form.reportValidity() || !this.corners.length) return;
      this.form.label.value = this.list.add(this.draft);
      this.setCorners([]);
    };
    this.form.corners.oninput = () => this.outline();
    this.form.onsubmit = event => {
      event.preventDefault();
      this.measure();
    };
  }

  get corners() { return this.form.corners.value.split(/\s+/).filter(Boolean); }

  get draft() { return { name: this.form.label.value, corners: this.corners.join(' ') }; }

  update(overview) {
    this.overview = overview;
    const views = overview.views.filter(view => view.example.status === 'ok');
    byId('regions').hidden = byId('regions-link').hidden = !source.complete || !views.length;
    byId('region-view').hidden = views.length < 2;
    patch(byId('region-view'), viewOptions(views));
    if (source.complete && views.length && !this.view) this.choose(nearest(views, view => -view.frames).view);
  }

  choose(number) {
    const { views, featured, typical } = this.overview;
    this.view = views.find(({ view }) => view === number);
    const frame = featured.find(({ id, view }) => id === typical && view === number) ?? this.view.example;
    byId('region-view').value = number;
    byId('region-picture').src = source.picture(frame, frame.products.clean ? 'clean' : 'reflectance', 1600);
    byId('region-picture').style.aspectRatio = this.view.width / this.view.height;
    byId('region-stage').lastChild.setAttribute('viewBox', `0 0 ${this.view.width} ${this.view.height}`);
    this.list.clear();
    this.setCorners([]);
  }

  setCorners(corners) {
    this.form.corners.value = corners.join(' ');
    this.outline();
  }

  outline() {
    // A first corner alone would draw nothing.
    const whole = this.corners.filter(corner => /^-?\d+(\.\d+)?,-?\d+(\.\d+)?$/.test(corner));
    byId('region-stage').querySelector('polygon').setAttribute('points', [...whole, ...whole.slice(-1)].join(' '));
  }

  async measure() {
    this.request?.abort();
    const request = this.request = new AbortController();
    const [regions, { view, frames }] = [this.list.with(this.draft), this.view];
    const [chunks, points, names] = [[], [], regions.map(({ name }) => name)];
    let [read, flagged] = [0, 0];
    patch(byId('region-files'));
    patch(byId('region-note'), 'Measuring…');
    try {
      const response = await fetch(`api/region/table?${regionQuery(view, regions)}`, { signal: request.signal });
      if (!response.ok) throw new Error((await response.json()).error);
      let [rest, columns, drawn] = ['', null, 0];
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      for (let next = await reader.read(); !next.done; next = await reader.read()) {
        let rows;
        chunks.push(next.value);
        [rows, rest] = csvRows(rest + next.value);
        columns ??= rows.shift();
        for (const row of rows) {
          const [time, gcc, id, flag] = ['time', 'gcc', 'id', 'flag'].map(column => row[columns.indexOf(column)]);
          const region = read++ % names.length;
          if (flag) flagged++;
          if (gcc && (time || !this.view.first)) points.push({ at: time ? wallClock(time) : Math.ceil(read / names.length), gcc: Number(gcc), frame: Number(id), region });
        }
        if (performance.now() - drawn < 300) continue;
        drawn = performance.now();
        patch(byId('region-note'), `Measuring: ${number(Math.ceil(read / names.length))} of ${number(frames)} frames`);
        this.draw(names, points, view);
      }
      this.draw(names, points, view);
      patch(byId('region-note'), `Green over the sum of the three, in ${count(read / names.length, 'frame')}${flagged ? `; ${count(flagged, 'reading')} flagged` : ''}`);
      URL.revokeObjectURL(this.table);
      this.table = URL.createObjectURL(new Blob(['\uFEFF', ...chunks], { type: 'text/csv' }));
      patch(byId('region-files'),
        regions.map(region => h('a', { href: `api/region/mask?${regionQuery(view, [region])}`, download: `${region.name}.png` },
          names.length > 1 ? `Mask of ${region.name}` : 'Download mask')),
        h('a', { href: this.table, download: `${names.length > 1 ? 'regions' : names[0]}.csv` }, 'Download table'));
    } catch (error) {
      if (request.signal.aborted) return;
      patch(byId('region-note'));
      this.plot.showEmpty('That could not be measured', error.message);
    }
  }

  draw(names, points, view) {
    if (!points.length) return this.plot.showEmpty('Nothing to plot', 'No frame that could be read shows the region.');
    const { plot } = this;
    const timed = Boolean(this.view.first);
    const [least, most] = [nearest(points, point => point.gcc).gcc, nearest(points, point => -point.gcc).gcc];
    const [low, high] = [least - 0.002 - 0.05 * (most - least), most + 0.002 + 0.05 * (most - least)];
    const margin = (points.at(-1).at - points[0].at) / 100 || (timed ? HOUR : 1);
    const [first, last] = [points[0].at - margin, points.at(-1).at + margin];
    return plot.show(340, names.map((name, index) => chip(regionColour(index), name)), () => {
      const area = plot.area(46);
      const [x, y] = [scale(first, last, area.left, area.right), scale(low, high, area.bottom, area.top)];
      plot.axes(area,
        (timed ? timeTicks : numberTicks)(first, last, plot.width / 70).map(([value, text]) => [x(value), text]),
        numberTicks(low, high, 7).map(([value]) => [y(value), value.toFixed(3)]));
      points.forEach(point => plot.dot(x(point.at), y(point.gcc), regionColour(point.region)));
      plot.probe = (atX, atY) => {
        const point = nearest(points, each => Math.abs(x(each.at) - atX) + Math.abs(y(each.gcc) - atY) / 100);
        const lines = [timed ? moment(point.at) : `Frame ${number(point.at)}`, `${names[point.region]}: ${point.gcc.toFixed(4)}`];
        return { x: x(point.at), y: y(point.gcc), lines, frame: point.frame, filter: { view } };
      };
    });
  }
}
