// Builds the page. Strings only ever become text nodes, so a run's name cannot become markup.

export const byId = id => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Replaces the children unless they are the same, which keeps selections and clicks alive between updates. */
export function fill(parent, ...children) {
  const nodes = children.map(child => (typeof child === 'string' ? document.createTextNode(child) : child));
  const same = nodes.length === parent.childNodes.length && nodes.every((node, i) => node.isEqualNode(parent.childNodes[i]));
  if (!same) parent.replaceChildren(...nodes);
}

/** A column that holds only dashes is left out. Long text wraps. */
export function table(header, rows) {
  const shown = (_, i) => rows.some(row => row[i] !== '–');
  const cell = content => element('td', { className: content.length > 32 ? 'prose' : '' }, content);
  return element('table', {},
    element('tr', {}, ...header.filter(shown).map(title => element('th', { scope: 'col' }, title))),
    ...rows.map(row => element('tr', {}, ...row.filter(shown).map(cell))));
}
