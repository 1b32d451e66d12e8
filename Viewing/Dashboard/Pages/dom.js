// Building and updating elements. Text only ever becomes text nodes, so a file's name cannot turn into markup.

const byId = id => document.getElementById(id);

/** What a click on an element with data-action="NAME" does, given the element's data. */
const actions = {};

document.addEventListener('click', event => {
  const target = event.target.closest('[data-action]');
  if (target) actions[target.dataset.action](target.dataset);
});

const present = children => children.flat(Infinity).filter(child => child || child === 0);

/** h('p.muted', { title: 'x' }, 'text', child): an element with classes, optional attributes and children. */
function h(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const node = document.createElement(tag);
  if (classes.length) node.className = classes.join(' ');
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null) setAttribute(node, name, value);
  }
  node.append(...present(children));
  return node;
}

function setAttribute(node, name, value) {
  // The server's content policy forbids style attributes, but not the style object.
  if (name === 'style') node.style.cssText = value;
  else node.setAttribute(name, value);
}

/** Gives an element these children, changing only what differs, so that focus and half-made clicks survive an update. */
function patch(parent, ...children) {
  const wanted = present(children).map(child => (child instanceof Node ? child : document.createTextNode(child)));
  wanted.forEach((next, i) => {
    const node = parent.childNodes[i];
    if (!node) {
      parent.append(next);
    } else if (node.isEqualNode(next)) {
      return;
    } else if (node.nodeName !== next.nodeName || !(node instanceof Element)) {
      node.replaceWith(next);
    } else {
      node.getAttributeNames().filter(name => !next.hasAttribute(name)).forEach(name => node.removeAttribute(name));
      for (const { name, value } of next.attributes) {
        if (node.getAttribute(name) !== value) setAttribute(node, name, value);
      }
      patch(node, ...next.childNodes);
    }
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
}

const swatch = colour => h('span.swatch', { style: `background: var(--${colour})` });
const chip = (colour, text) => h('span.chip', swatch(colour), text);
const empty = (title, text) => h('div.empty', h('b', title), h('span', text));

/** A bar of [colour, share] parts. */
const bar = (parts, size = 'small') => h(`div.bar.${size}`, { 'aria-hidden': true },
  parts.map(([colour, share]) => share > 0 && h('span', { style: `width: ${(100 * share).toFixed(2)}%; background: var(--${colour})` })));

/** Buttons of which one is pressed, from [value, label] pairs. */
const choices = (action, options, chosen) =>
  options.map(([value, label]) => h('button', { 'data-action': action, 'data-value': value, 'aria-pressed': value === chosen }, label));

function notify(text) {
  byId('notice').hidden = !text;
  patch(byId('notice'), text);
}
