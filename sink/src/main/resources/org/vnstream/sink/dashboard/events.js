// The viewer of a window's sample events.

import { byId, element, table } from './dom.js';
import { TESTS, count, measured, moment, number, subscript, v } from './format.js';
import { bins } from './series.js';
import { changeView } from './view.js';

const DEGREES = 180 / Math.PI;
const PHI = { label: 'φ (degrees)', range: [0, 360], ticks: [0, 60, 120, 180, 240, 300, 360] };
const ROLES = { WORST: 'among the worst fits', TYPICAL: 'typical' };

let awaited = false;

/** Opens the events of the window that raised an alert. */
export function eventsButton(alert) {
  const button = element('button', { type: 'button' }, 'See the events');
  Object.assign(button.dataset, { events: Date.parse(alert.start), run: alert.run });
  return button;
}

export function bindEvents() {
  document.addEventListener('click', ({ target: { dataset } }) => {
    if (!dataset?.events) return;
    awaited = true;
    changeView({ run: dataset.run, kind: 'TUMBLING', at: dataset.events, event: '' });
  });
}

/** Brings the viewer into sight, once it has what a button asked for. */
export function revealEvents() {
  if (!awaited || byId('events').hidden) return;
  awaited = false;
  byId('events').scrollIntoView();
}

/** The worst fits first, each event once. */
export const samplesOf = run => [...run?.sample?.events ?? []]
  .sort((a, b) => b.role.localeCompare(a.role) || a.rank - b.rank)
  .filter((sample, i, all) => all.findIndex(other => other.fit.event === sample.fit.event) === i);

export const sampleName = ({ fit, role }) => `${fit.event}, ${ROLES[role]}`;

export const chosenSample = ({ run, view }) => samplesOf(run).find(one => String(one.fit.event) === view.event) ?? samplesOf(run)[0];

function azimuths(sample) {
  const { fit, counts, expected, chiSquared, dof } = sample;
  const series = [
    { label: 'fitted density', style: 'steps', filled: true, slot: 0, points: bins(0, 360, expected) },
    { label: 'particles', style: 'points', slot: 1, points: bins(0, 360, counts, counts.map(Math.sqrt)) },
  ];
  return {
    title: 'Azimuths',
    note: `Event ${sampleName(sample)}, at ${moment(Date.parse(fit.time))}. ${count(fit.multiplicity)} particles. χ² = ${number(chiSquared)} for ${dof} degrees of freedom.`,
    chart: { x: PHI, y: { label: 'particles in a sector', zero: true }, series },
  };
}

function picture({ phi, eta, fit }) {
  const points = eta.map((value, i) => ({ x: phi[i] / 10, y: value / 100 }));
  return {
    title: 'η and φ',
    note: `A dot for each of ${count(points.length)} of its ${count(fit.multiplicity)} particles.`,
    chart: { x: PHI, y: { label: 'η' }, series: [{ style: 'dots', slot: 0, points }] },
  };
}

function fitTable({ fit }) {
  const harmonics = (fit.harmonics ?? []).flatMap(({ n, v: value, vError, psi, psiError }) => [
    [v(n), measured(value, vError), '–'], [`Ψ${subscript(n)} (degrees)`, measured(DEGREES * psi, DEGREES * psiError), '–']]);
  const tests = Object.entries(fit.tests ?? {}).flatMap(([hypothesis, outcomes]) => Object.entries(outcomes)
    .map(([test, { statistic, dof, pValue }]) => [`${hypothesis}: ${TESTS[test]}`, `${number(statistic)} / ${dof} dof`, number(pValue)]));
  const status = ['status', fit.status.toLowerCase().replaceAll('_', ' '), '–'];
  return { title: 'Fit and tests', table: table(['', 'value', 'p-value'], [status, ...harmonics, ...tests]) };
}

export function eventCards(scene) {
  const sample = chosenSample(scene);
  if (sample) return [azimuths(sample), picture(sample), fitTable(sample)];
  const why = scene.run.picked?.kind === 'MOVING' ? 'Only tumbling windows keep events. Choose those under Windows.'
    : 'This window keeps no events. It is still filling, has none that was fitted, or comes from an earlier release.';
  return scene.run.picked ? [{ title: 'No events', table: table([''], [[why]]) }] : [];
}
