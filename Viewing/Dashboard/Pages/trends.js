// Camera movement and light colour of one view, over the whole archive.

const viewOptions = views => views.map(({ view }) => h('option', { value: view }, `View ${view}`));

/** Cuts the points where the camera was silent for far longer than usual, so that no line is drawn through what was not seen. */
function unbrokenRuns(points) {
  const gaps = points.slice(1).map((point, i) => point.at - points[i].at);
  const longest = 6 * gaps.toSorted((a, b) => a - b)[Math.floor(0.75 * gaps.length)];
  const runs = [[]];
  points.forEach((point, i) => (gaps[i - 1] > longest ? runs.push([point]) : runs.at(-1).push(point)));
  return runs;
}

class Trends {
  movement = new Plot('movement', 'Camera movement over time');
  light = new Plot('light', 'Light colour over time');

  constructor() {
    byId('trends-view').onchange = event => this.choose(Number(event.target.value));
  }

  update(overview) {
    this.overview = overview;
    byId('trends-view').hidden = overview.views.length < 2;
    patch(byId('trends-view'), viewOptions(overview.views));
    this.choose(this.view);
  }

  async choose(view) {
    this.view = view;
    const usual = this.overview.trends;
    const trends = view == null || view === usual.view ? usual : await source.trends(view).catch(() => ({ view, points: [] }));
    if (view !== this.view) return;
    byId('trends-view').value = trends.view;
    const points = trends.points.map(point => ({ ...point, at: point.time ? wallClock(point.time) : point.index }));
    const changes = this.overview.views.find(each => each.view === trends.view)?.replacements ?? [];
    const context = { view: trends.view, changes: changes.filter(change => change.time).map(change => wallClock(change.time)) };
    this.show(this.movement, points.filter(point => point.x), context, { leastRange: 1, unit: 'px', awaits: 'aligned' }, [
      { label: 'Across', colour: 'blue', of: point => point.x },
      { label: 'Down', colour: 'orange', of: point => point.y }]);
    this.show(this.light, points.filter(point => point.sun), context, { leastRange: 0.2, unit: 'stops', awaits: 'relit' }, [
      { label: 'Shade', colour: 'blue', of: point => point.shade },
      { label: 'Sun', colour: 'orange', of: point => point.sun }]);
  }

  /** Each series gives [least, mean, most] for a point. */
  show(plot, points, { view, changes }, { leastRange, unit, awaits }, series) {
    if (!points.length) return plot.showEmpty('Nothing to plot', `No frame of this view has been ${awaits}.`);
    const values = series.flatMap(({ of }) => points.flatMap(of));
    const [least, most] = [Math.min(-leastRange / 2, ...values), Math.max(leastRange / 2, ...values)];
    const [low, high] = [least - 0.06 * (most - least), most + 0.06 * (most - least)];
    const timed = Boolean(points[0].time);
    const margin = (points.at(-1).at - points[0].at) / 100 || (timed ? HOUR : 1);
    const [first, last] = [points[0].at - margin, points.at(-1).at + margin];
    const pooled = points.some(point => point.frames > 1);
    const legend = [series.map(({ label, colour }) => chip(colour, label)), pooled && h('span', 'Shaded: least to most')];

    return plot.show(220, legend, () => {
      const area = plot.area(40);
      const x = scale(first, last, area.left, area.right);
      const y = scale(low, high, area.bottom, area.top);
      plot.axes(area,
        (timed ? timeTicks : numberTicks)(first, last, plot.width / 70).map(([value, text]) => [x(value), text]),
        numberTicks(low, high, 6).map(([value, text]) => [y(value), text]));
      for (const { colour, of } of series) {
        for (const run of unbrokenRuns(points)) {
          const [lower, mean, upper] = [0, 1, 2].map(i => run.map(point => [x(point.at), y(of(point)[i])]));
          plot.band(upper, lower, colour, 0.16);
          plot.line(mean, colour, 1.5);
          if (points.length < 60 || run.length === 1) mean.forEach(([atX, atY]) => plot.dot(atX, atY, colour));
        }
      }
      for (const at of changes.map(x)) {
        const side = at > area.right - 90 ? -1 : 1;
        plot.box(Math.round(at), area.top, 1, area.bottom - area.top, 'muted');
        if (changes.length <= 3) plot.text('New camera', at + 5 * side, area.top + 5, side < 0 ? 'right' : 'left');
      }
      plot.probe = atX => {
        const point = nearest(points, each => Math.abs(x(each.at) - atX));
        const lines = [
          timed ? moment(point.at) : `Frame ${number(point.index)}`,
          series.map(({ label, of }) => `${label} ${signed(of(point)[1], 2)} ${unit}`)];
        return { x: x(point.at), y: Math.min(...series.map(({ of }) => y(of(point)[1]))), lines, frame: point.frame, filter: { view } };
      };
    });
  }
}
