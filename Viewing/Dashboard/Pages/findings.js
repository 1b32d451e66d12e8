// The lists of views, and of the frames that were altered most, skipped or failed.

function viewRow(view) {
  const opens = id => ({ 'data-action': 'frame', 'data-id': id, 'data-view': view.view });
  return h('div.view',
    thumbnail(view.example, opens(view.example.id)),
    h('div',
      h('b', `View ${view.view}`),
      h('p.muted', `${count(view.frames, 'frame')} · ${count(view.subsequences, 'subsequence')} · ${view.width} × ${view.height}`),
      view.first && h('p.muted', period(wallClock(view.first), wallClock(view.last)))),
    view.replacements.map(change => h('p.callout',
      h('b', change.time ? `Camera replaced on ${date(wallClock(change.time))}. ` : 'Camera replaced. '),
      `${sentence(change.detail)} Its frames are matched to the earlier camera. `,
      h('button.link', opens(change.frame), 'See its first frame'))),
    view.framesWithoutMedian > 0 && h('p.callout',
      h('b', 'Too few frames for a median. '),
      `Shadows were removed from ${count(view.framesWithoutMedian, 'frame')} one at a time, which is less reliable.`));
}

function showAltered({ mostAltered }) {
  patch(byId('altered-list'), mostAltered.length
    ? mostAltered.map(frame => h('div',
      thumbnail(frame, { 'data-action': 'frame', 'data-id': frame.id }),
      h('div.line', h('span.muted', frameTitle(frame)), h('b', percent(frame.altered)))))
    : empty('None', 'No frame has been changed by more than a smooth grade.'));
}

function showViews({ views, viewCount }) {
  patch(byId('view-list'),
    views.length ? views.map(viewRow) : empty('No views', 'A view appears once frames have been aligned to it.'),
    viewCount > views.length && h('p.empty', `${count(viewCount - views.length, 'more view')} in frames.csv`));
}

function showReasons({ reasons, failures, frames }) {
  const most = Math.max(...reasons.map(reason => reason.frames));
  const reasonRow = ({ status, reason, frames: n, example }) =>
    h('button.row.reason', { 'data-action': 'frame', 'data-id': example.id, 'data-status': status, 'data-reason': reason },
      h('span.thumb', smallPicture(example)),
      h('div',
        h('div.line', h('b', status === 'failed' ? `Failed in ${reason}` : sentenceCase(reason)), h('b', number(n))),
        h('p.muted', REASONS[reason]),
        bar([[reason === 'night' ? 'night' : status, n / most]])));
  patch(byId('reason-list'), reasons.length ? reasons.map(reasonRow) : empty('None', 'No frame has been skipped, and none has failed.'));

  const failureRow = frame => h('button.row', { 'data-action': 'frame', 'data-id': frame.id, 'data-status': 'failed' },
    h('div.line', h('span.path', frame.source), h('span.error', frame.detail)));
  patch(byId('failure-list'), failures.length > 0 && [
    h('h3', failures.length < frames.failed ? `First ${failures.length} of ${number(frames.failed)} failures` : 'Failures'),
    h('div.rows', failures.map(failureRow))]);
}
