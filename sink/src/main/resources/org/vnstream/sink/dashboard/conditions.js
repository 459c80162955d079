// The changes of a run's conditions, and what they have come to.

import { actionButton } from './actions.js';
import { table } from './dom.js';
import { OPEN, changeName, moment } from './format.js';
import { mayGoOn } from './verdict.js';

const MAX_GAINS = 4;

export const changesOf = run => run.all.settings?.changes ?? [];

/** The masks that a run was started with hold from the time 0. */
const sinceWhen = change => (Date.parse(change.time) ? moment(Date.parse(change.time)) : 'the start');

const end = value => (Math.abs(value) >= OPEN ? '' : +value.toPrecision(5));
const areaName = ({ phi, eta }) => [phi && `φ ${end(phi.low)}° to ${end(phi.high)}°`, eta && `η ${end(eta.low)}..${end(eta.high)}`]
  .filter(Boolean).join(', ');

/** The ids of the changes that are taken back. An undo can be undone, so the newest counts first. */
function undone(changes) {
  const ids = new Set();
  changes.toReversed().forEach(change => ids.has(change.id) || ids.add(change.undoes));
  return ids;
}

/** From when the baseline in a summary holds: it is gathered again with each acceptance, and when the flow's is. */
export function baselineSinceMs(run) {
  const changes = changesOf(run);
  const renews = change => change && (change.acceptance || change.gains || change.masks.length || change.unmask
    || (change.newBaseline && (change.baselineChecks ?? ['flow']).includes('flow')) || renews(changes.find(one => one.id === change.undoes)));
  const begun = change => Date.parse(change.time) < run.series.end.findLast((_, i) => run.series.closed[i]);
  return Date.parse(changes.findLast(change => begun(change) && renews(change))?.time) || -Infinity;
}

/** What a change changes, with its areas, values and times. */
function changeDetails(change, changes) {
  const target = changes.find(one => one.id === change.undoes);
  const parts = [
    ...change.masks.map(areaName),
    ...(change.gains ?? []).slice(0, MAX_GAINS).map(gain => `${areaName(gain.area)} × ${gain.factor.toFixed(2)}`),
    change.gains?.length > MAX_GAINS && `${change.gains.length - MAX_GAINS} more sectors`,
    ...change.tolerances.map(one => ['warning', 'alarm', 'drift'].map(name => `${name} ${one[name] >= OPEN ? 'off' : one[name]}`).join(', ')),
    change.pausedUntil && `until ${moment(Date.parse(change.pausedUntil))}`,
    target && `the ${changeName(target)} from ${sinceWhen(target)}`,
  ].filter(Boolean);
  return changeName(change) + (parts.length ? `: ${parts.join('; ')}` : '');
}

export const changeSentence = (change, changes) => `Changed by ${change.by} from ${sinceWhen(change)}: ${changeDetails(change, changes)}.`;

/** A run's `conditions` are those after all its changes, and so are not yet in force while one of them lies ahead. */
export const hasChangeAhead = run => changesOf(run).some(({ time }) => Date.parse(time) >= Date.parse(run.all.end));

function inForce(run) {
  const { acceptance, acceptanceLeftOut, masks, tolerances } = run.all.conditions;
  const parts = [
    acceptance || acceptanceLeftOut ? 'an acceptance table' : 'a uniform acceptance',
    masks.length ? `masks over ${masks.map(areaName).join(' and ')}` : 'no mask',
    tolerances.length && `own tolerances of ${tolerances.map(one => one.check).join(', ')}`,
  ];
  return `${hasChangeAhead(run) ? 'After the changes that lie ahead' : 'In force'}: ${parts.filter(Boolean).join('; ')}.`
    + ' The command "conditions" saves them, and --conditions-from starts a run with them.';
}

export function changeTable({ run }) {
  const changes = changesOf(run);
  const gone = undone(changes);
  const undo = change => (mayGoOn(run.all) ? actionButton('undo', { run: run.name, change: change.id, what: changeSentence(change, changes) }) : '–');
  const rows = changes.map((change, i) => [
    String(i + 1), sinceWhen(change), changeDetails(change, changes), change.by, change.note, gone.has(change.id) ? 'undone' : undo(change),
  ]);
  return {
    title: 'Changes of conditions',
    width: 'row',
    note: run.all.conditions ? inForce(run) : '',
    table: table(['no.', 'from', 'change', 'who', 'why', ''], rows.reverse()),
  };
}
