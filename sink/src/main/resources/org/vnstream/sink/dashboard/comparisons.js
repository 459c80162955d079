// Flow by estimator, by class, and by pt and eta.

import { ESTIMATORS, formula, v } from './format.js';
import { categoryAxis, guide, harmonic, isKnown, orders, overlaid, sideBySide, slotOf } from './series.js';

const CLASS_AXES = { MULTIPLICITY: 'multiplicity', CENTRALITY: 'centrality (%)', IMPACT: 'impact parameter (fm)' };

const estimate = (one, field) => ({ y: one?.[field], error: one?.[`${field}Error`] });

export function estimators(scene) {
  const ns = orders(scene.run.scope);
  const series = overlaid(scene, ({ scope }) => Object.entries(ESTIMATORS).map(([field, name], slot) => ({
    label: name('n'), slot, style: 'points', points: ns.map((n, x) => ({ x, ...estimate(harmonic(scope, n), field) })).filter(isKnown),
  })));
  return {
    title: 'The fit beside the cumulants',
    note: 'Noise biases the mean upward. The rms has it taken out. The cumulants have none, and are taken in narrow '
      + 'bins of centrality.',
    chart: { x: categoryAxis('harmonic', ns.map(v)), y: { label: v('n'), zero: true }, series: sideBySide(series) },
  };
}

export function byClass(scene) {
  const { all } = scene.run;
  const names = all.byClass?.map(one => one.class) ?? [];
  const x = categoryAxis(CLASS_AXES[all.settings?.classes?.variable] ?? 'class', names);
  const points = (data, value) => names
    .map((name, i) => ({ x: i, ...value(data.results.byClass?.find(one => one.class === name)) })).filter(isKnown);
  const perHarmonic = field => sideBySide(overlaid(scene, data => orders(all).map(n => ({
    label: v(n), slot: slotOf(n), style: 'points', joined: true, points: points(data, one => estimate(harmonic(one, n), field)),
  }))), 0.15);
  const correlations = prefix => [guide('', x.range, 0), ...sideBySide(overlaid(scene, data => Object.keys(all.correlations ?? {})
    .filter(name => name.startsWith(prefix)).map((name, slot) => ({
      label: formula(name), slot, style: 'points', joined: true,
      points: points(data, one => ({ y: one?.correlations?.[name]?.value, error: one?.correlations?.[name]?.error })),
    }))), 0.15)];
  const card = (title, note, label, series) => ({ title, note, chart: { x, y: { label, zero: true }, series } });
  return [
    card('Flow', `${ESTIMATORS[scene.estimator]('n')}, as chosen above.`, v('n'), perHarmonic(scene.estimator)),
    scene.estimator !== 'subevent'
      && card('Sub-event flow', 'Across the η gap: no noise bias, no short-range non-flow.', v('n'), perHarmonic('subevent')),
    card('Event-plane resolution', 'Of one side of the η gap.', 'resolution', perHarmonic('resolution')),
    card('Symmetric cumulants', 'Correlation between the magnitudes of two harmonics.', 'SC(m,n)', correlations('SC')),
    card('Normalised symmetric cumulants', 'The same, over the mean squares of the two.', 'NSC(m,n)', correlations('NSC')),
    card('Plane correlation', 'From sub-events, so noise does not dilute it.', 'correlation', correlations('cos')),
  ];
}

export function differential(scene) {
  return [['byPt', 'pT', 'pT (GeV)'], ['byEta', 'η', 'η']].map(([field, name, label]) => {
    const series = overlaid(scene, ({ scope }) => scope.harmonics.map(one => ({
      label: v(one.n), slot: slotOf(one.n), style: 'points', joined: true,
      points: (one[field] ?? []).map(bin => ({ ...bin, x: (bin.low + bin.high) / 2, y: bin.v })).filter(isKnown),
    })));
    const edges = series.flatMap(one => one.points.flatMap(point => [point.low, point.high]));
    return {
      title: `${v('n')} against ${name}`,
      note: 'Each bin against the flow vector on the other side of the gap.',
      chart: { x: { label, range: [Math.min(...edges), Math.max(...edges)] }, y: { label: v('n'), zero: true }, series },
    };
  });
}
