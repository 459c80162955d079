// Flow and multiplicity from run to run.

import { actionButton } from './actions.js';
import { table } from './dom.js';
import { ESTIMATORS, count, date, measured, number, v } from './format.js';
import { downloads } from './quality.js';
import { categoryAxis, harmonic, isKnown, orders, slotOf } from './series.js';
import { link } from './tables.js';
import { isBusy } from './verdict.js';
import { changeView, otherRun } from './view.js';

const MAX_PLOTTED = 100;
const MAX_LABELS = 4;

const ordersOf = runs => [...new Set(runs.flatMap(orders))].sort();

/** `runs` are the last started first. Every run has v_n{2}, whose value, unlike the mean's, does not move with the multiplicity. */
export function trendCharts(runs) {
  const plotted = runs.filter(isBusy).slice(0, MAX_PLOTTED).reverse();
  if (plotted.length < 2) return [];
  const x = {
    ...categoryAxis('run', plotted.map(({ run }) => (run.length > 12 ? `…${run.slice(-11)}` : run))),
    ticks: plotted.map((_, i) => i).filter(i => i % Math.ceil(plotted.length / MAX_LABELS) === 0),
    text: point => plotted[point.x].run,
  };
  const series = (label, slot, value) => ({
    label, slot, style: 'points', joined: true, points: plotted.map((run, i) => ({ x: i, ...value(run) })).filter(isKnown),
  });
  const onPick = at => plotted[Math.round(at)] && changeView(otherRun(plotted[Math.round(at)].run));
  const note = 'Whole runs, with their bad stretches. Click one to open it.';
  const flow = ordersOf(plotted).map(n => series(ESTIMATORS.cumulant2(n), slotOf(n),
    run => ({ y: harmonic(run, n)?.cumulant2, error: harmonic(run, n)?.cumulant2Error })));
  const multiplicity = [series('mean multiplicity', 0, run => ({ y: run.meanMultiplicity }))];
  return [
    { title: 'Flow from run to run', note, chart: { x, y: { label: v('n') }, series: flow, onPick } },
    { title: 'Multiplicity from run to run', note, chart: { x, y: { label: 'particles in an event' }, series: multiplicity, onPick } },
  ];
}

export function runTable(runs) {
  const ns = ordersOf(runs);
  const value = (run, n, field) => measured(harmonic(run, n)?.[field], harmonic(run, n)?.[`${field}Error`]);
  const rows = runs.map(run => [
    link(run.run, otherRun(run.run)),
    run.state.toLowerCase(),
    run.activity ? date(run.activity.firstSent) : '–',
    count(run.events.fitted),
    count(run.events.rejected),
    number(run.meanMultiplicity),
    value(run, 2, 'mean'),
    ...ns.map(n => value(run, n, 'cumulant2')),
    link('overlay', { overlay: run.run }),
    run.state === 'IDLE' ? actionButton('close', { run: run.run }, 'Close') : '–',
    run.state === 'RUNNING' ? '–' : actionButton('delete', { run: run.run }, 'Delete'),
  ]);
  const header = ['run', 'state', 'started (UTC)', 'fitted', 'rejected', 'multiplicity', `mean ${v(2)}`, ...ns.map(ESTIMATORS.cumulant2), '', '', ''];
  return { title: 'Runs', width: 'row', links: [downloads('Export', 'runs', 'trend')], table: table(header, rows) };
}
