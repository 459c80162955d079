// The page of a run's report. ReportPage.java gives its data.

import { magnitudes, relativeOccupancy } from './distributions.js';
import { byId, element, table } from './dom.js';
import { figure } from './figure.js';
import { count } from './format.js';
import { RowFigures } from './report-rows.js';
import { testFigures, testRows } from './report-tests.js';
import { timeFigures } from './report-time.js';
import { mapCard } from './results.js';
import { RUN_VERDICTS, isOpen } from './verdict.js';

const data = JSON.parse(byId('data').textContent);
const { run, classes, origin } = data;
const rows = new RowFigures(data);

const ESTIMATORS = ['mean', 'rms', 'cumulant2', 'subevent', 'cumulant4', 'gapCumulant4', 'cumulant6'];
const isOwn = quantity => /^(defined|regions|signed)\./.test(quantity);

const text = words => element('p', {}, words);
const tableCard = (header, body) => (body.length ? [element('div', { className: 'card table' }, table(header, body))] : []);

/** A saved figure leaves the page, and so says itself which events it holds, and whether they can be used. */
const captionOf = (className, sample = data.showsGood ? 'good windows' : 'all events') => [
  data.showsBadData && 'WITH BAD DATA',
  run.state !== 'COMPLETE' && run.state, sample, className && className !== 'all' && `class ${className}`, run.run,
].filter(Boolean).join(' · ');

/** Those that have points, or else the sentence that says why there are none. */
function figures(descriptions, caption, whyNone) {
  const drawn = descriptions.filter(one => one?.chart.series.some(series => series.points.length && !series.guide));
  if (drawn.length) return [element('div', { className: 'figures' }, ...drawn.map(one => figure({ caption, ...one })))];
  return whyNone ? [text(whyNone)] : [];
}

function verdict() {
  const [className, word] = run.state === 'INCOMPLETE' && run.quality.verdict !== 'BAD' ? ['warn', '! Incomplete'] : RUN_VERDICTS[run.quality.verdict];
  const reason = data.verdict.replace(/^\w+:? ?/, '');
  return [
    element('div', { id: 'verdict', className }, element('strong', { id: 'verdict-word' }, isOpen(run) ? `${word} so far` : word),
      element('span', {}, reason && `${reason[0].toUpperCase()}${reason.slice(1)}. `,
        `${count(run.events.fitted)} events were fitted, and ${count(run.events.rejected)} rejected.`)),
    element('ul', { id: 'warnings' }, ...data.warnings.map(warning => element('li', { className: 'notice warn' }, warning))),
    ...tableCard(['alert from', 'to', 'check', 'class', 'level', 'reason'], data.alerts),
    ...tableCard(['events', 'status, or reason for rejection'], Object.entries(run.events.rejected ? { ...run.statuses, ...run.rejections } : {})
      .filter(([, n]) => n > 0).map(([why, n]) => [count(n), why])),
  ];
}

function flow() {
  const byClass = classes.length > 1;
  return [
    text(`Noise biases the mean of the fitted vₙ upward, and the rms has that taken out. Errors are statistical, and markers are shifted sideways within their bins. ${run.weighting ?? ''}`),
    ...figures(byClass ? [...rows.estimatorsByClass(ESTIMATORS), ...ESTIMATORS.map(one => rows.byClass(one))] : [rows.byHarmonic(ESTIMATORS)],
      captionOf(), 'No event was fitted.'),
    ...(byClass ? [] : [text('For vₙ against centrality, multiplicity or impact parameter, give --classes.')]),
  ];
}

function own({ class: className }) {
  const single = rows.quantities(false).filter(isOwn);
  const parts = [
    ...figures([
      ...single.map(one => rows.byClass(one)),
      ...rows.quantities(true).filter(isOwn).map(one => ({ ...rows.inBins(one, className), caption: captionOf(className) })),
    ], captionOf()),
    ...tableCard(...rows.table(single, className)),
  ];
  return parts.length ? parts : [text('Results of --correlator, --result, --measure and --plane stand here.')];
}

function detector() {
  const occupancy = {
    title: 'Occupancy in φ',
    note: 'Selected particles before any correction. A uniform detector gives 1.',
    chart: {
      x: { label: 'φ (degrees)', range: [0, 360], ticks: [0, 60, 120, 180, 240, 300, 360] },
      y: { label: 'relative occupancy' },
      series: [
        { label: 'all events', style: 'points', slot: 0, points: relativeOccupancy(run) },
        ...(data.showsGood ? [{ label: 'good windows', style: 'points', slot: 2, hollow: true, points: relativeOccupancy(classes[0]) }] : []),
      ],
    },
  };
  const maps = (data.maps ?? []).map(result => mapCard(result, true)).map(map => ({ ...map, note: 'Selected particles of an event, before any correction.', chart: { ...map.chart, x: occupancy.chart.x } }));
  return figures([...maps, occupancy], captionOf('', 'all events'), 'No event was fitted.');
}

function further({ class: className }) {
  const others = rows.quantities(false).filter(one => !isOwn(one));
  const drawn = others.filter(one => !ESTIMATORS.includes(one) && !/^(events|tests|vHistogram)\./.test(one));
  return [...tableCard(...rows.table(others, className)), ...(classes.length > 1 ? figures(drawn.map(one => rows.byClass(one)), captionOf()) : [])];
}

function provenance() {
  const settings = Object.entries({ ...run.settings, conditions: run.conditions })
    .filter(([, value]) => value !== false && value !== undefined && value.length !== 0)
    .map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value).replaceAll(',', ', ')]);
  return [
    text(`Made by ${data.program}.`),
    ...tableCard(['input'], origin.inputs.map(input => [input])),
    ...(origin.options ? [element('div', { className: 'card table' }, element('h3', {}, 'Options that were given'), element('pre', {}, origin.options))] : []),
    ...tableCard(['setting', 'value'], settings),
  ];
}

/** By id, each section's heading and content. One whose content takes a class gets a menu of them. */
const SECTIONS = {
  flow: ['Flow', flow],
  differential: ['Differential flow', scope => figures(
    rows.quantities(true).filter(one => !isOwn(one)).map(one => rows.inBins(one, scope.class)), captionOf(scope.class),
    run.settings?.ptBins.length || run.settings?.etaBins.length ? 'No bin has a value in this class.'
      : 'For vₙ against pt or η, give --eta-gap with --pt-bins or --eta-bins.')],
  own: ['Your own results', own],
  tests: ['Tests', scope => [
    ...figures(testFigures(scope), captionOf(scope.class), 'No event was tested.'),
    ...tableCard(['null', 'test', 'events', 'dof', 'mean', 'variance', 'p < 0.05'], testRows(scope)),
  ]],
  distributions: ['Distribution of vₙ', scope => figures(magnitudes({ run: { scope } }), captionOf(scope.class), 'No event was fitted.')],
  detector: ['Detector', detector],
  time: ['The run in time', () => figures(timeFigures(data), captionOf('', 'all events'), 'There are no windows, since the run was not judged.')],
  further: ['All values', further],
  origin: ['Inputs and settings', provenance],
};

const menus = [];
let chosen = classes.find(one => one.class === rows.comparedClass()) ?? classes[0];

function section([id, [heading, content]]) {
  const body = element('div', {}, ...content(chosen));
  const title = element('h2', {}, heading);
  if (content.length && classes.length > 1) {
    const menu = element('select', { ariaLabel: 'Class' }, ...classes.map(one => element('option', { selected: one === chosen }, one.class)));
    menus.push(() => {
      menu.selectedIndex = classes.indexOf(chosen);
      body.replaceChildren(...content(chosen));
    });
    menu.onchange = () => {
      chosen = classes[menu.selectedIndex];
      menus.forEach(show => show());
    };
    title.append(element('small', {}, 'in the class ', menu));
  }
  return element('section', { id }, title, body);
}

document.querySelector('main').append(
  element('h1', {}, `Run ${run.run}`),
  ...verdict(),
  element('nav', {}, ...Object.entries(SECTIONS).map(([id, [heading]]) => element('a', { href: `#${id}` }, heading))),
  element('nav', { ariaLabel: 'Files' }, ...data.files.map(file => element('a', { href: file }, file))),
  ...Object.entries(SECTIONS).map(section),
);
