// What a reader of the numbers must know, above them.

import { byId, element, fill } from './dom.js';
import { count } from './format.js';

const eventsOf = ({ events }) => events.fitted + events.rejected;

/** Which events the results hold, where some are bad. */
function whatIsShown(run) {
  if (run.showsGood) {
    return [`The results are of the ${count(eventsOf(run.whole))} events in good windows. They leave out `
      + `${count(eventsOf(run.summary) - eventsOf(run.whole))} events that were bad, not judged or late.`];
  }
  return ['PARTLY_GOOD', 'BAD'].includes(run.all.quality.verdict) ? ['The results are of all events, and so hold bad data.'] : [];
}

export function showWarnings(run) {
  const ofRun = text => (run.whole.warnings.includes(text) ? text : `Of the whole run: ${text}`);
  const texts = run ? new Set([...whatIsShown(run), ...(run.all.quality.notes ?? []), ...run.whole.warnings, ...run.summary.warnings.map(ofRun)]) : [];
  fill(byId('warnings'), ...[...texts].map(text => element('li', { className: 'warn' }, element('b', {}, '! '), text)));
}
