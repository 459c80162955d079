// What a reader of the numbers must know, above them.

import { byId, element, fill } from './dom.js';

export function showWarnings(summary) {
  fill(byId('warnings'), ...(summary?.warnings ?? []).map(text => element('li', { className: 'warn' }, element('b', {}, '! '), text)));
}
