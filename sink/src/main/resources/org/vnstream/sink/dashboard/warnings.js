// What a reader of the numbers must know, above them.

import { byId, element, fill } from './dom.js';
import { count } from './format.js';
import { eventsOf, hasBadStretch } from './verdict.js';

/** Which events the results hold, where some are bad. */
function whatIsShown(run) {
  if (run.showsGood && run.all.quality.flaggedOut) {
    return [`The results are of the ${count(eventsOf(run.whole))} events that the checks found good, and so hold data that is ruled out.`];
  }
  if (run.showsGood) {
    return [`The results are of the ${count(eventsOf(run.whole))} events in good windows. They leave out `
      + `${count(eventsOf(run.summary) - eventsOf(run.whole))} events that were bad, not judged or late.`];
  }
  return hasBadStretch(run.all) ? ['The results are of all events, and so hold bad data.'] : [];
}

/** The warnings that a hole brings with it. Their advice is wrong while the hole is the cause. */
const OF_A_HOLE = /mean flow vector|is not fitted|two sides differ|well above the sub-event|disagrees with its rms/;

/** What is `shown`; the warnings that are `explained` by the firing alert with the id `cause`; and the `others`. */
export function warningsOf(run) {
  if (!run) return { shown: '', explained: [], others: [] };
  const notes = run.all.quality.notes ?? [];
  const cause = run.alerts.find(alert => alert.state === 'FIRING' && ['map', 'calibration'].includes(alert.check))?.id;
  const explained = cause ? run.summary.warnings.filter(text => OF_A_HOLE.test(text)) : [];
  // The hole is not in the good windows, and so explains none of their warnings.
  const others = run.whole.warnings.filter(text => !notes.includes(text) && (run.showsGood || !explained.includes(text)));
  return { shown: [...whatIsShown(run), ...notes].join(' '), cause, explained, others };
}

/** The names of the folds that the reader has opened, which stay so when their content changes. */
const opened = new Set();

/** Some texts under one line. */
export function fold(name, line, texts) {
  const ontoggle = ({ target }) => (target.open ? opened.add(name) : opened.delete(name));
  return element('details', { open: opened.has(name), ontoggle }, element('summary', {}, line), ...texts.map(text => element('p', {}, text)));
}

export function showWarnings({ shown, others }) {
  const item = content => element('li', { className: 'warn' }, content);
  const line = others.length > 1 ? `${others.length} warnings. ${others[0]}` : `Warning. ${others[0]}`;
  fill(byId('warnings'), ...(shown ? [item(shown)] : []), ...(others.length ? [item(fold('others', line, others))] : []));
}
