// The page of a fleet: a card for each camera, in the server's order, which has the worst first.

/**
 * @typedef {object} Camera
 * @property {string} name
 * @property {string} state
 * @property {?string} trouble
 * @property {boolean} stale
 * @property {?string} lastGoodInstant
 * @property {?number} lastGoodFrameId
 * @property {{ total: number, ok: number, pending: number }} frames
 */

/**
 * @typedef {object} Fleet
 * @property {string} state
 * @property {boolean} waitingForWorkers
 * @property {?string} joinCommand
 * @property {{ state: string }[]} workers
 * @property {Camera[]} cameras
 */

/** @type {[Intl.RelativeTimeFormatUnit, number][]} Each with its seconds. One is used from twice its length on. */
const UNITS = [['year', 31_557_600], ['month', 2_629_800], ['day', 86_400], ['hour', 3600], ['minute', 60]];

const PICTURE_WIDTH = 640;

/** @type {Map<string, HTMLElement>} Cards are kept, so that their pictures are not loaded again and none loses the focus. */
const cards = new Map();

/** @type {Fleet | undefined} */
let latest;

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
const find = (selector, within = document) => /** @type {HTMLElement} */ (within.querySelector(selector));

/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** @param {string} instant */
function ago(instant) {
  const seconds = (Date.parse(instant) - Date.now()) / 1000;
  const [unit, length] = UNITS.find(([, each]) => Math.abs(seconds) >= 2 * each) ?? ['second', 1];
  return new Intl.RelativeTimeFormat('en').format(Math.trunc(seconds / length), unit);
}

/** @param {string} text */
const notify = text => Object.assign(find('#notice'), { textContent: text, hidden: !text });

/**
 * @param {Camera} camera
 * @returns {[string, string]} Its condition in a word or two, and the class that colours it.
 */
function conditionOf({ trouble, stale, state }) {
  if (trouble) return ['Trouble', 'failed'];
  if (state === 'running') return ['Working', 'running'];
  if (stale) return ['Stale', 'skipped'];
  return state === 'done' ? ['Up to date', 'done'] : ['Waiting', ''];
}

/** @param {Camera} camera */
function cardOf(camera) {
  const { name, trouble, frames, lastGoodInstant, lastGoodFrameId } = camera;
  const card = cards.get(name) ?? find('li', document.importNode(/** @type {HTMLTemplateElement} */ (find('#camera')).content, true));
  cards.set(name, card);
  const [page, picture, [condition, colour]] = [`cameras/${encodeURIComponent(name)}/`, find('img', card), conditionOf(camera)];
  const address = `${page}api/frames/${lastGoodFrameId}/clean?size=${PICTURE_WIDTH}`;
  if (lastGoodFrameId === null) picture.hidden = true;
  else if (picture.getAttribute('src') !== address) Object.assign(picture, { src: address, hidden: false, onerror: () => { picture.hidden = true; } });
  find('a', card).setAttribute('href', page);
  find('h2', card).textContent = name;
  Object.assign(find('.pill', card), { textContent: condition, className: `pill ${colour}` });
  find('.age', card).textContent = lastGoodInstant ? `Last good frame ${ago(lastGoodInstant)}` : 'No good frame yet';
  find('.backlog', card).textContent = `${counted(frames.ok, 'clean frame')}${frames.pending ? `; ${frames.pending.toLocaleString('en')} waiting` : ''}`;
  Object.assign(find('.trouble', card), { textContent: trouble, hidden: !trouble });
  return card;
}

function show() {
  if (!latest) return;
  const { cameras, workers, state, waitingForWorkers, joinCommand } = latest;
  const [troubled, stale] = [cameras.filter(camera => camera.trouble).length, cameras.filter(camera => camera.stale).length];
  find('#heading').textContent = counted(cameras.length, 'camera');
  find('#subheading').textContent = [
    state === 'paused' && 'Paused',
    troubled && `${troubled} in trouble`,
    stale && `${stale} stale`,
    waitingForWorkers ? `Waiting for workers; start one with: ${joinCommand}` : counted(workers.filter(worker => !['lost', 'left'].includes(worker.state)).length, 'worker'),
  ].filter(Boolean).join(' · ');
  const [list, wanted] = [find('#cameras'), cameras.map(cardOf)];
  if (wanted.length !== list.children.length || wanted.some((card, index) => list.children[index] !== card)) list.replaceChildren(...wanted);
}

try {
  document.documentElement.dataset.theme = localStorage.getItem('evenlight-theme') ?? '';
} catch {
  // Without storage the system's theme holds.
}

const events = new EventSource('api/events');
events.addEventListener('status', event => {
  latest = JSON.parse(event.data);
  show();
});
events.onopen = () => notify('');
events.onerror = () => notify('The connection to Evenlight is lost. The figures below are the last that arrived.');
setInterval(show, 10_000);
