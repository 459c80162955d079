// What a run's data is worth, and what people have done to it.

import { actionButton } from './actions.js';
import { element, fileName, table } from './dom.js';
import { date, duration, moment } from './format.js';
import { url } from './server.js';

const MAX_ROWS = 200;
const QUALITIES = { GOOD: ['good', '✓ good'], BAD: ['bad', '▲ bad'], NOT_JUDGED: ['plain', '○ not judged'] };

const seconds = range => (Date.parse(range.end) - Date.parse(range.start)) / 1000;


/** Links to a list as CSV and as JSON. */
export const downloads = (label, file, path, query = {}) => element('span', {}, `${label}:`, ...['csv', 'json'].flatMap(format => [
  ' ', element('a', { href: url(path, { ...query, format }), download: `${fileName(file)}.${format}` }, format.toUpperCase())]), '. ');

export function qualityTable({ run }) {
  const { ranges } = run;
  const path = `runs/${encodeURIComponent(run.name)}/quality`;
  const total = quality => duration(ranges.filter(range => range.quality === quality).reduce((sum, range) => sum + seconds(range), 0));
  const rows = ranges.slice(-MAX_ROWS).reverse().map((range, i) => {
    const growing = i === 0 && run.all.state === 'RUNNING'; // a button that changed with each window could not be clicked
    return [
      element('b', { className: `toned ${QUALITIES[range.quality][0]}` }, QUALITIES[range.quality][1]),
      moment(Date.parse(range.start)),
      growing ? 'so far' : duration(seconds(range)),
      range.by ? `${range.by}: ${range.reason}` : range.reason,
      actionButton('flag', { run: run.name, start: range.start, end: growing ? '' : range.end }, 'Overrule'),
    ];
  });
  return {
    title: 'Quality',
    width: 'row',
    note: `Good for ${total('GOOD')}, bad for ${total('BAD')}, not judged for ${total('NOT_JUDGED')}.`
      + (ranges.length > MAX_ROWS ? ` The newest ${MAX_ROWS} stretches are shown.` : ''),
    links: [downloads('Good ranges', `${run.name}-good-ranges`, path, { quality: 'GOOD' }), downloads('All stretches', `${run.name}-quality`, path)],
    table: table(['quality', 'from', 'for', 'reason', ''], rows),
  };
}

/** With `hasOlder`, a button asks for more entries. */
export function logbookTable({ entries, hasOlder }) {
  const rows = entries.map(entry => [date(entry.time), entry.run ?? '–', entry.by, entry.what, entry.note]);
  return {
    title: 'Logbook',
    width: 'row',
    note: hasOlder ? `The newest ${entries.length} actions, on any run.` : 'Every action, on any run.',
    links: [downloads('Export', 'logbook', 'logbook'), ...(hasOlder ? [element('button', { type: 'button', id: 'older' }, 'Show older')] : [])],
    table: table(['when (UTC)', 'run', 'who', 'what', 'why'], rows.reverse()),
  };
}
