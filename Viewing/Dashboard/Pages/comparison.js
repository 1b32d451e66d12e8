// An original frame beside one of its products, with a slider between them.

const LAYERS = { clean: 'Clean', difference: 'Difference', mask: 'Shadow mask', reflectance: 'Reflectance',
  change: 'Change', illumination: 'Illumination', invariant: 'Invariant', registered: 'Registered' };

/** The loaded picture, or null if there is none to be had. */
const loadPicture = (url, alt) => new Promise(resolve => {
  if (!url) return resolve(null);
  return Object.assign(new Image(), { alt, onload() { resolve(this); }, onerror: () => resolve(null), src: url });
});

class Comparison {
  layer = 'clean';
  backdrop = h('div.backdrop');
  caption = h('div.caption');
  stage = h('div.compare');
  slider = h('input', { type: 'range', min: 0, max: 100, step: 2, value: 50, 'aria-label': 'Divider between before and after' });

  /** `describe` gives the caption's text for a frame. */
  constructor(id, describe) {
    Object.assign(this, { describe, action: `${id}-layer` });
    byId(id).append(this.backdrop, this.caption);
    actions[this.action] = ({ value }) => {
      this.layer = value;
      this.show(this.frame);
    };
    this.slider.oninput = () => this.split(this.slider.value);
    this.stage.onpointerdown = this.stage.onpointermove = event => {
      if (event.buttons !== 1) return;
      this.stage.setPointerCapture(event.pointerId);
      const { left, width } = this.stage.getBoundingClientRect();
      this.split(Math.max(0, Math.min(100, 100 * (event.clientX - left) / width)));
    };
    new ResizeObserver(() => this.align()).observe(this.stage);
  }

  split(percentage) {
    this.slider.value = percentage;
    this.stage.style.setProperty('--split', `${percentage}%`);
  }

  showEmpty(title, text) {
    this.frame = this.request = null;
    patch(this.caption);
    this.backdrop.replaceChildren(empty(title, text));
  }

  async show(frame) {
    const request = this.request = {};
    this.frame = frame;
    const pictureOf = kind => source.picture(frame, kind === 'difference' ? 'clean' : kind);
    const layers = Object.entries(LAYERS).filter(([kind]) => pictureOf(kind) && (kind !== 'difference' || source.picture(frame, 'original')));
    const layer = (layers.find(([kind]) => kind === this.layer) ?? layers[0])?.[0];
    const [before, after] = await Promise.all([
      loadPicture(source.picture(frame, 'original'), 'The original frame'),
      loadPicture(layer && pictureOf(layer), LAYERS[layer])]);
    if (request !== this.request) return;

    patch(this.caption, layers.length > 0 && [
      h('div', this.describe(frame, before)),
      h('div.segments', { role: 'group', 'aria-label': 'Product' }, choices(this.action, layers, layer))]);
    if (!before && !after) {
      const why = source.complete
        ? 'Its file is damaged or out of reach, or may show a hidden area.'
        : 'It is not part of this report. “evenlight serve” on the output folder shows every frame.';
      this.backdrop.replaceChildren(empty('No picture to show', why));
      return;
    }

    const both = before && after;
    const shape = after ?? before;
    after?.classList.add('after');
    this.posed = both && frame.homography ? { picture: before, frame } : null;
    const isSplit = Boolean(both) && layer !== 'difference';
    this.stage.classList.toggle('split', isSplit);
    this.stage.classList.toggle('difference', Boolean(both) && !isSplit);
    this.stage.style.setProperty('--full', `${frame.canvas?.width ?? shape.naturalWidth}px`);
    this.stage.style.setProperty('--aspect', shape.naturalWidth / shape.naturalHeight);
    this.stage.replaceChildren(...present([
      before, after, isSplit && [this.slider, h('div.divider')],
      before && (isSplit || !after) && h('span.tag.left', 'Original'), layer && h('span.tag.right', LAYERS[layer], !after && ': file not found')]));
    this.backdrop.replaceChildren(this.stage);
    this.align();
  }

  /** Lays the original onto the canvas by its homography, so that the scene runs on across the divider. */
  align() {
    if (!this.posed) return;
    const { picture, frame: { homography: m, width, height, canvas } } = this.posed;
    const shown = this.stage.getBoundingClientRect();
    if (!shown.width) return;
    // The homography has pixel centres at whole numbers, and CSS at halves.
    picture.style.transform = new DOMMatrix().scale(shown.width / canvas.width, shown.height / canvas.height).translate(0.5, 0.5)
      .multiply(new DOMMatrix([m[0], m[3], 0, m[6], m[1], m[4], 0, m[7], 0, 0, 1, 0, m[2], m[5], 0, m[8]]))
      .translate(-0.5, -0.5).scale(width / shown.width, height / shown.height);
  }
}

/** Nothing for a frame that could not be decoded, or that failed and so may be harmful to decode unasked. */
function smallPicture(frame) {
  const url = frame.width && frame.status !== 'failed' && source.picture(frame, frame.products.clean ? 'clean' : 'original', 240);
  return url && h('img', { src: url, alt: '', loading: 'lazy' });
}

const thumbnail = (frame, attributes) =>
  h('button.thumb', { title: frameTitle(frame), 'aria-label': frameTitle(frame), ...attributes }, smallPicture(frame));

/** The large picture at the top of the page, and the frames to choose it from. */
class Showcase {
  comparison = new Comparison('showcase', frame => [
    h('b', frameTitle(frame)),
    frame.shadowShare != null && h('span.muted', ` · ${percent(frame.shadowShare)} in shadow`),
    h('button.link', { 'data-action': 'frame', 'data-id': frame.id }, 'Details')]);

  constructor() {
    this.comparison.showEmpty('', 'Loading…');
    actions.feature = ({ id }) => {
      this.picked = Number(id);
      this.choose(this.frames.find(frame => frame.id === this.picked));
    };
  }

  update({ featured, typical, views, frames: { total, pending } }) {
    // Until a frame is clean, one that has been aligned at least shows the scene.
    const frames = this.frames = featured.length ? featured : views.slice(0, 1).map(view => view.example).filter(frame => frame.status === 'pending');
    if (frames.length) {
      this.choose(frames.find(frame => frame.id === this.picked) ?? frames.find(frame => frame.id === typical) ?? frames[0]);
    } else {
      patch(byId('filmstrip'));
      this.comparison.showEmpty(...(total > 0 && pending === 0
        ? ['No frame was usable', 'The reasons are under “Skipped and failed”.']
        : ['No clean frames yet', 'They appear here as soon as the first subsequence is relit.']));
    }
  }

  /** The server has gone: a clean frame that is on show stays, and no other is offered. */
  close() {
    patch(byId('filmstrip'));
    if (this.comparison.frame?.status === 'ok') patch(this.comparison.caption);
    else this.comparison.showEmpty('The dashboard has closed', '“evenlight serve” on the output folder shows the pictures.');
  }

  choose(chosen) {
    if (JSON.stringify(chosen) !== JSON.stringify(this.comparison.frame)) this.comparison.show(chosen);
    patch(byId('filmstrip'), this.frames.length > 1 &&
      this.frames.map(frame => thumbnail(frame, { 'data-action': 'feature', 'data-id': frame.id, 'aria-pressed': frame === chosen })));
  }
}
