// The heading, the controls and the card of progress.

const PHASES = { scanning: 'Scanning', watching: 'Watching for new frames', interrupted: 'Interrupted' };

function showHeading({ first, last, frames, views, viewCount }) {
  patch(byId('heading'), first ? period(wallClock(first), wallClock(last)) : frames.total ? 'Frames without times' : 'No frames yet');
  const canvas = views.length === 1 && `${views[0].width} × ${views[0].height}`;
  patch(byId('subheading'), present([count(frames.total, 'frame'), viewCount > 0 && count(viewCount, 'view'), canvas]).join(' · '));
}

function showState({ state, phase, live, frames, fraction, waitingForWorkers }) {
  const label = waitingForWorkers && state === 'running' ? 'Waiting for workers' : (state === 'paused' && live ? null : PHASES[phase]) ?? sentenceCase(state);
  byId('state').className = `pill ${state}`;
  patch(byId('state'), label);
  document.title = `${state === 'running' && phase === 'working' ? `${Math.floor(100 * fraction)}%` : label} · Evenlight`;
  const command = (path, text, kind) => h(`button.${kind}`, { 'data-action': 'command', 'data-path': path }, text);
  patch(byId('controls'), live && (state === 'running' || state === 'paused') && [
    state === 'paused' ? command('resume', 'Resume', 'primary') : command('pause', 'Pause', 'plain'),
    frames.failed > 0 && command('retry', `Retry ${count(frames.failed, 'failed frame')}`, 'plain')]);
}

actions.command = ({ path }) => source.command(path).then(showStatus, error => notify(`That did not work: ${error.message}`));

/** Whether every frame has its result, as it also has in a job that waits for new ones. */
const isComplete = ({ phase, frames }) => frames.pending === 0 && ['done', 'failed', 'watching'].includes(phase);

function failureNote({ frames }) {
  if (frames.pending) return 'The job failed. Its last message gives the cause.';
  return frames.failed ? `${count(frames.failed, 'frame')} failed. Running the same command again retries them.` : 'No frame was usable.';
}

function progressBlock(status, night) {
  const { state, frames, fraction, secondsLeft, framesPerSecond } = status;
  const parts = Object.entries({ ok: frames.ok, night, skipped: frames.skipped - night, failed: frames.failed, pending: frames.pending });
  const begun = fraction - frames.done / frames.total;
  const labels = night > 0 ? { ...STATUSES, night: 'Skipped: night', skipped: 'Skipped: other reasons' } : STATUSES;
  const pace = present([secondsLeft != null && `${duration(secondsLeft)} left`, framesPerSecond > 0 && `${rate(framesPerSecond)} frames/s`]);
  return h('div',
    h('h3', isComplete(status) ? 'Result' : 'Progress'),
    isComplete(status)
      ? h('p.figure', number(frames.ok), h('small', frames.ok === 1 ? 'clean frame' : 'clean frames'))
      : h('p.figure', `${Math.floor(100 * fraction)}%`, h('small', state === 'running' && pace.join(' · '))),
    bar(parts.map(([part, n]) => [part, part === 'pending' ? begun : n / frames.total]), 'large'),
    parts.map(([part, n]) => (n > 0 || part === 'ok') && h('div.line', swatch(part), labels[part], h('b', number(n)))));
}

function stagesBlock({ stages, state }) {
  return h('div', h('h3', 'Stages'), stages.map(({ stage, done, total, secondsLeft }) => h('div.stage',
    h('div.line', sentenceCase(stage), h('span.muted',
      `${number(done)} of ${number(total)}`, state === 'running' && done < total && secondsLeft != null && ` · ${duration(secondsLeft)}`)),
    bar([[stage, done / total]]))));
}

function findingsBlock({ views, viewCount, meanShadowShare, largestShift }) {
  const sum = of => views.reduce((total, view) => total + of(view), 0);
  const [replaced, unaided] = [sum(view => view.replacements.length), sum(view => view.framesWithoutMedian)];
  const facts = [
    ['Mean area in shadow', meanShadowShare != null && percent(meanShadowShare)],
    ['Largest camera movement', largestShift != null && `${largestShift.toFixed(1)} px`],
    ['Views', number(viewCount)],
    ['Subsequences', number(sum(view => view.subsequences))],
    ['Cameras replaced', replaced > 0 && number(replaced)],
    ['Frames with no median', unaided > 0 && number(unaided)]];
  return h('div', h('h3', 'Found'), facts.map(([name, value]) => value && h('div.line', h('span.muted', name), h('b', value))));
}

/** Mean area in shadow for each hour of the day, from the calendar's cells. */
function hoursBlock({ start, rows, cells }) {
  const hours = Array.from({ length: 24 }, () => ({ sum: 0, frames: 0 }));
  for (const [, row, frames, , shadow] of cells.filter(cell => cell[4] != null)) {
    const hour = hours[Math.floor(24 * row / rows)];
    hour.sum += frames * shadow;
    hour.frames += frames;
  }
  const shares = hours.map(({ sum, frames }) => sum / frames || 0);
  const most = Math.max(...shares);
  const words = hour => `${percent(shares[hour])} at ${clock(hour * HOUR)}`;
  return start && most > 0 && h('div.hours',
    h('h3.line', 'Shadow by hour', h('span.muted', `most: ${words(shares.indexOf(most))}`)),
    h('div.columns', { 'aria-hidden': true },
      shares.map((share, hour) => h('span', { title: words(hour), style: `height: ${100 * share / most}%` }))),
    h('div.muted', { 'aria-hidden': true }, ['00', '06', '12', '18', '24'].map(text => h('span', text))));
}

function showSummary(status, overview) {
  // The overview is older than the status, so its nights are a lower bound.
  const night = Math.min(status.frames.skipped, overview?.reasons.find(({ reason }) => reason === 'night')?.frames ?? 0);
  const working = !isComplete(status) && status.stages.length > 0;
  patch(byId('summary'),
    progressBlock(status, night),
    status.state === 'failed' && h('div', h('p.callout.failed', failureNote(status))),
    status.phase === 'interrupted' && h('div', h('p.callout', 'The job stopped before its end. Run the same command again to resume it.')),
    status.waitingForWorkers && h('div', h('p.callout', 'Nothing is done until a worker joins. Start one with ', h('code', status.joinCommand))),
    working && stagesBlock(status),
    overview?.views.length > 0 && [findingsBlock(overview), !working && hoursBlock(overview.calendar)]);
}
