// The workers, their tasks over time, and the throughput.

const STAGES = ['survey', 'reference', 'register', 'reconstruct', 'look', 'relight'];

/** More lanes than this cannot be told apart, so the timeline shows the first workers only. */
const TIMELINE_WORKERS = 12;

const isGone = worker => worker.state === 'lost' || worker.state === 'left';

function showWorkers({ workers, queuedTasks, joinCommand }) {
  const here = workers.filter(worker => !isGone(worker));
  const threads = here.reduce((sum, worker) => sum + worker.threads, 0);
  patch(byId('workers-note'),
    here.length > 0 && `${count(here.length, 'worker')} with ${count(threads, 'thread')} · `, `${count(queuedTasks, 'task')} queued`);
  const warnings = workers.flatMap(({ name, warnings: own }) => own.map(warning => ({ name, ...warning }))).sort((a, b) => b.time.localeCompare(a.time));
  byId('worker-warnings').hidden = !warnings.length;
  patch(byId('worker-warnings'), h('summary', `${count(warnings.length, 'recent warning')}`),
    warnings.map(({ name, time, text }) => h('p', h('b', name), h('span.muted', ` ${new Date(time).toLocaleTimeString()} `), text)));
  const headings = ['Name', 'State', 'Threads', 'Load', 'Memory', 'Tasks done', 'Running now'];
  patch(byId('worker-list'), workers.length
    ? h('table', h('thead', h('tr', headings.map(text => h('th', text)), h('th', { 'aria-label': 'Actions' }))), h('tbody', workers.map(workerRow)))
    : empty('No worker has joined', joinCommand ? `Start one with “${joinCommand}”.` : 'They are starting.'));
}

function workerRow(worker) {
  const gone = isGone(worker);
  const cell = (label, ...content) => h('td', { 'data-label': label }, ...content);
  const running = STAGES.map(stage => [stage, worker.tasks.filter(task => task.stage === stage).length]).filter(([, n]) => n);
  const drain = { 'data-action': 'command', 'data-path': `drain?${query({ worker: worker.name })}`, 'aria-label': `Drain ${worker.name}` };
  return h(gone ? 'tr.gone' : 'tr',
    h('td', worker.name),
    h('td', h(`span.pill.${worker.state}`, sentenceCase(worker.state))),
    cell('Threads', worker.threads),
    cell('Load', gone ? '–' : h('div.load', bar([['ok', worker.load]]), `${Math.round(100 * worker.load)}%`)),
    cell('Memory', gone ? '–' : bytes(worker.memoryBytes)),
    cell('Tasks done', number(worker.tasksDone), worker.tasksFailed > 0 && h('span.error', ` · ${number(worker.tasksFailed)} failed`)),
    cell('Running now', running.length ? h('div.chips', running.map(([stage, n]) => chip(stage, `${n} ${stage}`))) : '–'),
    h('td', !gone && worker.state !== 'draining' && h('button', { ...drain, title: 'Let it finish its tasks and leave' }, 'Drain')));
}

/** Ticks that count back from now. */
function agoTicks(plot, x, seconds) {
  const step = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600].find(size => size >= seconds * 80 / plot.width) ?? 86400;
  return multiples(step, 0, seconds).map(ago => [x(-ago), ago ? `−${duration(ago).replace(' 0 min', '')}` : 'now']);
}

class Activity {
  timeline = new Plot('timeline', 'Timeline of tasks by worker');
  throughput = new Plot('throughput', 'Throughput over time');

  update({ now, tasks, throughput }) {
    const since = time => (time ? (Date.parse(time) - Date.parse(now)) / 1000 : 0);
    this.showTasks(tasks.map(task => ({ ...task, from: since(task.start), to: since(task.end) })).sort((a, b) => a.from - b.from));
    this.showThroughput(throughput.map(sample => ({ ...sample, at: since(sample.time) })));
  }

  showTasks(tasks) {
    const plot = this.timeline;
    if (!tasks.length) return plot.showEmpty('No tasks yet', 'They appear as workers take them.');
    const byWorker = Map.groupBy(tasks, task => task.worker);
    const names = [...byWorker.keys()].sort().slice(0, TIMELINE_WORKERS);
    const seconds = Math.max(10, -tasks[0].from);
    const legend = [
      STAGES.filter(stage => tasks.some(task => task.stage === stage)).map(stage => chip(stage, sentenceCase(stage))),
      tasks.some(task => task.failure) && chip('failed', 'Failed (×)'),
      byWorker.size > names.length && h('span', `${count(byWorker.size - names.length, 'more worker')} not shown`)];

    return plot.show(200, legend, () => {
      const label = name => (name.length > 16 ? `${name.slice(0, 8)}…${name.slice(-7)}` : name);
      const area = plot.area(10 + Math.max(...names.map(name => plot.pen.measureText(label(name)).width)));
      const x = scale(-seconds, 0, area.left, area.right);
      const y = scale(0, names.length, area.top, area.bottom);
      plot.axes(area, agoTicks(plot, x, seconds), names.map((name, i) => [y(i + 0.5), label(name)]), { rules: false });
      const boxes = names.flatMap((name, i) => {
        const laneEnds = [];
        const laid = byWorker.get(name).map(task => {
          const free = laneEnds.findIndex(end => end <= task.from + 0.002);
          const lane = free < 0 ? laneEnds.length : free;
          laneEnds[lane] = task.to;
          return { task, lane };
        });
        const height = Math.min(26, (y(1) - y(0) - 8) / laneEnds.length);
        const top = y(i + 0.5) - height * laneEnds.length / 2;
        plot.box(area.left, y(i) + 1, area.right - area.left, y(1) - y(0) - 2, 'well');
        return laid.map(({ task, lane }) =>
          ({ task, x: x(task.from), y: top + lane * height, width: Math.max(1, x(task.to) - x(task.from) - 1), height }));
      });
      for (const box of boxes) {
        plot.box(box.x, box.y, box.width, box.height > 4 ? box.height - 1 : box.height, box.task.failure ? 'failed' : box.task.stage);
        if (box.task.failure) plot.cross(box.x + box.width / 2, box.y + box.height / 2, 3, 'text');
      }
      plot.probe = (atX, atY) => {
        const box = boxes.find(each => atX >= each.x - 1 && atX <= each.x + each.width + 1 && atY >= each.y && atY <= each.y + each.height);
        if (!box) return null;
        const { stage, frames, worker, from, to, end, failure } = box.task;
        const lines = [`${sentenceCase(stage)}, ${count(frames, 'frame')}`,
          `${(to - from).toFixed(2)} s ${end ? '' : 'so far '}on ${worker}`, failure];
        return { x: atX, y: box.y, lines };
      };
    });
  }

  showThroughput(samples) {
    const plot = this.throughput;
    const stages = STAGES.filter(stage => samples.some(sample => sample.framesPerSecond[stage] > 0));
    if (samples.length < 2 || !stages.length) return plot.showEmpty('Nothing measured yet', 'The rate shows once frames pass a stage.');
    const of = (sample, stage) => sample.framesPerSecond[stage] ?? 0;
    const stacked = (sample, layers) => stages.slice(0, layers).reduce((sum, stage) => sum + of(sample, stage), 0);
    const most = 1.08 * Math.max(...samples.map(sample => stacked(sample, stages.length)));
    const seconds = Math.max(10, -samples[0].at);

    return plot.show(200, stages.map(stage => chip(stage, sentenceCase(stage))), () => {
      const area = plot.area(44);
      const x = scale(-seconds, 0, area.left, area.right);
      const y = scale(0, most, area.bottom, area.top);
      const edge = layers => samples.map(sample => [x(sample.at), y(stacked(sample, layers))]);
      plot.axes(area, agoTicks(plot, x, seconds), numberTicks(0, most, 5).map(([value, text]) => [y(value), text]));
      stages.forEach((stage, i) => plot.band(edge(i + 1), edge(i), stage, 0.92));
      plot.probe = atX => {
        const sample = nearest(samples, each => Math.abs(x(each.at) - atX));
        const lines = [`${duration(-sample.at)} ago`, stages.map(stage => `${sentenceCase(stage)} ${rate(of(sample, stage))} frames/s`)];
        return { x: x(sample.at), y: y(stacked(sample, stages.length)), lines };
      };
    });
  }
}
