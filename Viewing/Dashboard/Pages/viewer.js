// The dialog that tells one frame's story.

const DETECTIONS = { reflectance: 'Reflectance', chromagenic: 'Filtered exposure', 'single-frame': 'The frame alone' };

const viewer = byId('viewer');
const viewerPicture = new Comparison('viewer-picture', (_, original) => !original && h('span.muted', source.complete
  ? 'The original is gone or cannot be read, or may show a hidden area.'
  : 'This report holds few originals; “evenlight serve” shows them all.'));

/** The frame on show, and the filter (view, status, reason) within which Previous and Next move. */
let viewed = {};

const frameInAddress = () => Number(/^#frame-(\d+)$/.exec(location.hash)?.[1]) || null;

/** Opens the frame that the address names, or closes the one on show. */
function followAddress() {
  if (frameInAddress()) openFrame(frameInAddress(), history.state?.filter);
  else viewer.close();
}

async function openFrame(id, filter = {}) {
  const request = viewed = { filter, stepped: viewer.open };
  try {
    const frame = await source.frame(id, filter);
    if (request !== viewed) return;
    viewed.frame = frame;
    patch(byId('viewer-title'), frameTitle(frame));
    patch(byId('viewer-source'), frame.source);
    patch(byId('viewer-facts'), frameFacts(frame));
    patch(byId('viewer-steps'), [['previous', '‹ Previous'], ['next', 'Next ›']].map(([way, text]) =>
      h('button', { 'data-action': 'step', 'data-way': way, disabled: frame[way] == null ? '' : null }, text)));
    await viewerPicture.show(frame);
    if (request !== viewed) return;
    // Steps from frame to frame share one entry, so that Back always closes.
    if (frameInAddress()) history.replaceState(history.state, '', `#frame-${id}`);
    else history.pushState({ filter }, '', `#frame-${id}`);
    if (!viewer.open) viewer.showModal();
  } catch (error) {
    viewer.close();
    notify(error instanceof TypeError ? 'The frame could not be opened: Evenlight does not answer.' : error.message);
  }
}

/** A light's gains on the reflectance, with a patch of its colour. */
function lightFact(gains) {
  const encoded = gains.map(gain => Math.round(235 * (Math.max(0, gain) / Math.max(...gains)) ** (1 / 2.2)));
  return h('span.chip', h('span.swatch', { style: `background: rgb(${encoded})` }), gains.map(gain => gain.toFixed(2)).join(' · '));
}

function frameFacts(frame) {
  const facts = [
    ['Size', frame.width && `${frame.width} × ${frame.height}`],
    ['View', frame.view != null && `${frame.view}`],
    ['Subsequence', frame.subsequence != null && `${frame.subsequence}`],
    ['Moved by', frame.shift && `${signed(frame.shift[0], 2)}, ${signed(frame.shift[1], 2)} px`],
    ['In shadow', frame.shadowShare != null && percent(frame.shadowShare)],
    ['Altered', frame.altered != null && percent(frame.altered)],
    ['Sun, RGB', frame.sun && lightFact(frame.sun)],
    ['Shade, RGB', frame.shade && lightFact(frame.shade)],
    ['Compared with', DETECTIONS[frame.detection] ?? frame.detection]];
  return [
    h(`span.pill.${frame.status}`, STATUSES[frame.status]),
    frame.reason && h(`div.callout.${frame.status}`,
      h('b', sentenceCase(frame.reason)), h('p', frame.detail ? sentence(frame.detail) : REASONS[frame.reason])),
    h('dl', facts.map(([name, value]) => value && h('div.line', h('dt', name), h('dd', value)))),
    frame.command && h('div.files', h('h3', frame.status === 'skipped' ? 'To keep this frame' : 'To leave this frame out'),
      !source.complete && h('p.muted', 'In the folder of this report:'), h('p.path.command', frame.command)),
    Object.keys(frame.products).length > 0 && h('div.files', h('h3', 'Files'), Object.values(frame.products).map(path => h('p.path', path)))];
}

actions.frame = ({ id, status, reason, view }) => openFrame(Number(id), { status, reason, view: view && Number(view) });
actions.step = ({ way }) => viewed.frame?.[way] != null && openFrame(viewed.frame[way], viewed.filter);
actions.close = () => viewer.close();
actions.zoom = () => {
  byId('viewer-zoom').setAttribute('aria-pressed', viewer.classList.toggle('zoomed'));
  const { backdrop } = viewerPicture;
  backdrop.scrollTo((backdrop.scrollWidth - backdrop.clientWidth) / 2, (backdrop.scrollHeight - backdrop.clientHeight) / 2);
};
window.onpopstate = followAddress;

// Closing drops a step that is still loading. The event comes late, so it must spare a frame that was opened since.
viewer.onclose = () => {
  if (viewer.open) return;
  if (viewed.stepped) viewed = {};
  // Going back would come late, and close a frame that is opened meanwhile.
  if (frameInAddress()) history.replaceState(null, '', location.pathname + location.search);
};
viewer.onclick = event => event.target === viewer && viewer.close();
document.addEventListener('keydown', event => {
  const way = { ArrowLeft: 'previous', ArrowRight: 'next' }[event.key];
  if (way && viewer.open && event.target.type !== 'range') actions.step({ way });
});
