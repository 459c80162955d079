// The cards that are tables.

import { element, table } from './dom.js';
import { eventsButton } from './events.js';
import { TESTS, count, date, duration, measured, moment, number, percent, v } from './format.js';
import { distinct, estimate, labelOf, values } from './named.js';
import { orders, overlayName } from './series.js';
import { alertButtons } from './shift.js';
import { nameOf } from './verdict.js';
import { linkTo } from './view.js';

export const link = (text, changes) => element('a', { href: linkTo(changes) }, text);

/** The rows of the run, each followed by that of the overlaid run. */
function paired({ run, overlay }, names, cells) {
  return names.flatMap(([key, name]) => [run, overlay].filter(Boolean)
    .map(data => [data === run ? name : `↳ ${overlayName(run, data)}`, ...cells(data.scope, key)]))
    .filter(row => row.slice(1).some(cell => cell !== '–'));
}

/** The results whose heading is chosen, with a column for each harmonic. */
export function estimatorTable(scene, isChosen) {
  const ns = orders(scene.run.scope);
  const results = distinct([scene.run, scene.overlay].flatMap(data => values(data?.scope)).filter(one => isChosen(one.title)));
  const rows = paired(scene, results.map(one => [one, labelOf(one, 'n')]),
    (scope, result) => ns.map(n => estimate(scope, { ...result, n })).map(({ y, error }) => measured(y, error)));
  const note = `With standard errors. A dash is a value that cannot be given. ${scene.run.all.weighting ?? ''}`;
  return { title: 'Values', note, width: 'wide', table: table(['', ...ns.map(v)], rows) };
}

export function testTable(scene) {
  const rows = paired(scene, Object.entries(TESTS), (scope, name) => {
    const test = scope.tests[scene.hypothesis]?.[name];
    return test ? [count(test.count), number(test.mean), number(test.variance), percent(test.rejectedFraction)] : Array(4).fill('–');
  });
  return { title: 'Outcomes', note: 'A true null is rejected in 5% of the events.', table: table(['test', 'events', 'mean', 'variance', 'p < 0.05'], rows) };
}

export function alertTable({ run }) {
  const rows = run.alerts.map(alert => [
    alert.state === 'FIRING' ? '▲ firing' : `over after ${duration((Date.parse(alert.until) - Date.parse(alert.since)) / 1000)}`,
    nameOf(alert, run.all),
    alert.class,
    date(alert.since),
    alert.start ? link(moment(Date.parse(alert.start)), { run: run.name, class: alert.class, kind: 'TUMBLING', at: Date.parse(alert.start) }) : '–',
    alert.reason,
    alert.state === 'FIRING' ? alertButtons(alert) : alert.start ? eventsButton(alert) : '–',
  ]);
  return { title: 'Alerts of this run', width: 'row', table: table(['state', 'check', 'class', 'since (UTC)', 'window', 'reason', ''], rows) };
}

export function countTable({ run: { summary, all } }) {
  const { events, activity } = summary;
  const counts = (prefix, map) => Object.entries(map).filter(([, n]) => n > 0).map(([name, n]) => [prefix + name, count(n)]);
  const rows = [
    ['events sent', count(events.sent)],
    ...counts('events ', summary.statuses),
    ['events that came late', count(events.late)],
    ['events without sub-events', count(summary.subeventSkipped)],
    ['other records refused', count(all.refusedRecords)],
    ['mean multiplicity', number(summary.meanMultiplicity)],
    ...counts('particles cut by ', summary.droppedParticles),
    ['fit kernel', activity?.kernel ?? '–'],
  ];
  return { title: 'Counts', table: table(['', `class ${summary.class}`], rows.filter(row => row[1] !== '–')) };
}

function setting(value) {
  if (Array.isArray(value)) return value.length > 24 ? `${value.length} entries` : value.map(setting).join(', ');
  return typeof value === 'object' ? Object.values(value).map(setting).join(' ') : String(value);
}

export function settingTable({ run }) {
  const rows = Object.entries(run.all.settings ?? {}).filter(([name]) => name !== 'changes').map(([name, value]) => [name, setting(value)]);
  return { title: 'Settings', table: table(['name', 'value'], rows.filter(row => row[1] && row[1] !== 'false')) };
}
