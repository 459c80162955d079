// Flow by estimator, and results by class.

import { CLASS_AXES, v } from './format.js';
import { FLOW, distinct, estimate, harmonicsOf, labelOf, pretty, values } from './named.js';
import { categoryAxis, guide, isKnown, orders, overlaid, sideBySide, slotOf } from './series.js';

export function estimators(scene) {
  const ns = orders(scene.run.scope);
  const slots = [...new Set([scene.run, scene.overlay].flatMap(data => values(data?.scope)).filter(one => one.title === FLOW).map(one => one.name))];
  const series = overlaid(scene, ({ scope }) => distinct(values(scope).filter(one => one.title === FLOW)).map(result => ({
    label: labelOf(result, 'n'),
    slot: slots.indexOf(result.name),
    style: 'points',
    points: ns.map((n, x) => ({ x, ...estimate(scope, { ...result, n }) })).filter(isKnown),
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
  const card = (title, note, label, results) => {
    const series = overlaid(scene, data => results.map((result, i) => ({
      label: result.n && !result.label.includes('_n') ? v(result.n) : labelOf(result, result.n),
      slot: result.n ? slotOf(result.n) : i,
      style: 'points',
      joined: true,
      points: names.map((name, at) => ({ x: at, ...estimate(data.results.byClass?.find(one => one.class === name), result) })).filter(isKnown),
    })));
    const zero = results.some(result => !result.n) ? [guide('', x.range, 0)] : [];
    return { title, note, chart: { x, y: { label, zero: true }, series: [...zero, ...sideBySide(series, 0.15)] } };
  };
  const correlations = prefix => values(all).filter(one => one.group === 'correlations' && one.name.startsWith(prefix));
  const chosen = harmonicsOf(all, scene.estimator);
  const [first] = chosen;
  return [
    first && card(`${pretty(first.title)}: ${labelOf(first, 'n')}`, 'As chosen above.', first.title === FLOW ? v('n') : labelOf(first, 'n'), chosen),
    scene.estimator !== 'subevent'
      && card('Sub-event flow', 'Across the η gap: no noise bias, and little short-range non-flow.', v('n'), harmonicsOf(all, 'subevent')),
    scene.estimator !== 'resolution' && card('Event-plane resolution', 'Of one side of the η gap.', 'resolution', harmonicsOf(all, 'resolution')),
    card('Symmetric cumulants', 'Correlation between the magnitudes of two harmonics.', 'SC(m,n)', correlations('SC')),
    card('Normalised symmetric cumulants', 'The same, over the mean squares of the two.', 'NSC(m,n)', correlations('NSC')),
    card('Plane correlation', 'From sub-events, so noise does not dilute it.', 'correlation', correlations('cos')),
  ];
}
