/**
 * @typedef {object} DrawnRegion
 * @property {string} name
 * @property {string} corners Pairs such as "10,10 90,10 50,80", in the view's pixels.
 */

/** The theme's colours that tell regions apart, in the order in which they are used. */
const REGION_COLOURS = ['ok', 'orange', 'register', 'look', 'reference', 'failed', 'skipped', 'muted'];

/**
 * @param {number} index A region's place in its list.
 * @returns {string} The name of a theme colour.
 */
export function regionColour(index) {
  return REGION_COLOURS[index % REGION_COLOURS.length];
}

/**
 * @param {number} view
 * @param {DrawnRegion[]} regions
 * @returns {URLSearchParams} What the routes for regions take.
 */
export function regionQuery(view, regions) {
  return new URLSearchParams([['view', String(view)], ...regions.flatMap(({ name, corners }) => [['corners', corners], ['name', name]])]);
}

/** The regions that are finished, shown as outlines on the picture and as buttons that remove them. */
export class RegionList {
  /** @type {DrawnRegion[]} */
  #regions = [];
  #outlines;
  #buttons;
  #changed;

  /**
   * @param {SVGElement} outlines
   * @param {HTMLElement} buttons
   * @param {(count: number) => void} changed Told how many regions there are, whenever that may have changed.
   */
  constructor(outlines, buttons, changed) {
    this.#outlines = outlines;
    this.#buttons = buttons;
    this.#changed = changed;
  }

  /**
   * @param {DrawnRegion} draft The region that is being drawn. It replaces one of its name.
   * @returns {DrawnRegion[]} The finished regions, and the draft if it has corners.
   */
  with(draft) {
    return draft.corners ? [...this.#regions.filter(({ name }) => name !== draft.name), draft] : this.#regions;
  }

  /**
   * Finishes a region.
   * @param {DrawnRegion} draft
   * @returns {string} A name that is free for the next.
   */
  add(draft) {
    this.#show(this.with(draft));
    const names = this.#regions.map(({ name }) => name);
    let free = names.length + 1;
    while (names.includes(`region ${free}`)) free++;
    return `region ${free}`;
  }

  clear() {
    this.#show([]);
  }

  /** @param {DrawnRegion[]} regions */
  #show(regions) {
    this.#regions = regions;
    this.#outlines.replaceChildren(...regions.map(({ corners }, index) => {
      const outline = document.createElementNS('http://www.w3.org/2000/svg', 'polygon');
      outline.setAttribute('points', corners);
      outline.style.stroke = `var(--${regionColour(index)})`;
      return outline;
    }));
    this.#buttons.replaceChildren(...regions.map((region, index) => {
      const button = Object.assign(document.createElement('button'), { type: 'button', textContent: `${region.name} ×`, ariaLabel: `Remove ${region.name}` });
      button.style.borderColor = `var(--${regionColour(index)})`;
      button.onclick = () => this.#show(regions.filter(other => other !== region));
      return button;
    }));
    this.#changed(regions.length);
  }
}
