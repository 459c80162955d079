// Builds the page. Strings only ever become text nodes, so a run's name cannot become markup.

export const byId = id => document.getElementById(id);

export const fileName = text => text.replace(/[^\p{L}\p{N}.+-]+/gu, '_');

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Makes these the children. One that is there already is not moved, since that would take its focus away. */
export function arrange(parent, nodes) {
  const kept = new Set(nodes);
  [...parent.childNodes].filter(node => !kept.has(node)).forEach(node => node.remove());
  nodes.forEach((node, i) => parent.childNodes[i] === node || parent.insertBefore(node, parent.childNodes[i] ?? null));
}

/** A button is known by what it acts on, and a row by its first button. So no button changes its meaning under the pointer. */
function keyOf(node) {
  const button = node.matches?.('li, tr') ? node.querySelector('button') : node.nodeName === 'BUTTON' && node;
  return node.nodeName + (button ? JSON.stringify({ ...button.dataset }) : '');
}

function update(old, node) {
  if (old.isEqualNode(node)) return old;
  if (node.nodeType === Node.TEXT_NODE) return Object.assign(old, { data: node.data });
  old.getAttributeNames().filter(name => !node.hasAttribute(name)).forEach(name => old.removeAttribute(name));
  node.getAttributeNames().filter(name => old.getAttribute(name) !== node.getAttribute(name))
    .forEach(name => old.setAttribute(name, node.getAttribute(name)));
  old.ontoggle = node.ontoggle;
  fill(old, ...node.childNodes);
  return old;
}

/** Makes the children look like these, and keeps the elements that it can. So clicks, focus and selections outlive an update. */
export function fill(parent, ...children) {
  const spare = new Map();
  for (const old of [...parent.childNodes].reverse()) {
    const key = keyOf(old);
    (spare.get(key) ?? spare.set(key, []).get(key)).push(old);
  }
  arrange(parent, children.map(child => {
    const node = typeof child === 'string' ? document.createTextNode(child) : child;
    const old = spare.get(keyOf(node))?.pop();
    return old ? update(old, node) : node;
  }));
}

/** A column that holds only dashes is left out. Long text wraps. */
export function table(header, rows) {
  const shown = (_, i) => rows.some(row => row[i] !== '–');
  const cell = content => element('td', { className: content.length > 32 ? 'prose' : '' }, content);
  return element('table', {},
    element('tr', {}, ...header.filter(shown).map(title => element('th', { scope: 'col' }, title))),
    ...rows.map(row => element('tr', {}, ...row.filter(shown).map(cell))));
}
