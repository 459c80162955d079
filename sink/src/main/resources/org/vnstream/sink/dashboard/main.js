// Loads what the view asks for, keeps it fresh, and hands it to the panels.

import { bindActions, loadOffer } from './actions.js';
import { showCards } from './cards.js';
import { byClass, estimators } from './comparisons.js';
import { changeTable } from './conditions.js';
import { bindControls, showControls } from './controls.js';
import { magnitudes, pValues, planes } from './distributions.js';
import { bindEvents, eventCards, revealEvents } from './events.js';
import { FLOW, harmonicsOf, noiseFree } from './named.js';
import { occupancy } from './occupancy.js';
import { logbookTable, qualityTable } from './quality.js';
import { recentMap } from './recent-map.js';
import { missingTable, resultCards } from './results.js';
import { RunData } from './run-data.js';
import { Connection, get } from './server.js';
import { showShift } from './shift.js';
import { alertTable, countTable, estimatorTable, settingTable, testTable } from './tables.js';
import { eventTimeline, resultTimelines, testTimeline } from './timelines.js';
import { runTable, trendCharts } from './trend.js';
import { isBusy } from './verdict.js';
import { currentView, onViewChange } from './view.js';
import { showWarnings, warningsOf } from './warnings.js';
import { watchedTimelines } from './watched.js';

const TICK_MS = 250;
const REFRESH_MS = 1000;
const TREND_MS = 10000;
const MAX_RUNS = 500;
const FIRST_ENTRIES = 50;
const MAX_ENTRIES = 10000; // the most that the sink gives

/** By heading, the section that shows a result. Any other heading goes to "results". The multiplicity is among the counts. */
const PLACES = new Map([
  [FLOW, 'estimators'], ['Flow vectors', 'estimators'], ['Differential flow', 'differential'], ['Detector', 'detector'],
  ['Correlations', 'correlations'], ['Means of products', 'correlations'], ['Multiplicity', 'record'],
]);
const placedIn = section => title => (PLACES.get(title) ?? 'results') === section;

/** By the id of its element, the cards of each section. */
const SECTIONS = {
  timelines: resultTimelines,
  events: eventCards,
  detector: scene => [
    occupancy(scene), ...(recentMap(scene) ?? resultCards(scene, placedIn('detector'))), eventTimeline(scene),
  ],
  quality: scene => [qualityTable(scene), changeTable(scene), logbookTable(logbook)],
  watched: watchedTimelines,
  estimators: scene => [estimators(scene), estimatorTable(scene, placedIn('estimators'))],
  classes: byClass,
  differential: scene => resultCards(scene, placedIn('differential')),
  results: scene => [...resultCards(scene, placedIn('results')), missingTable(scene)],
  magnitudes,
  planes,
  tests: scene => [testTimeline(scene), pValues(scene), testTable(scene)],
  correlations: scene => resultCards(scene, placedIn('correlations')),
  record: scene => [
    alertTable(scene), countTable(scene), settingTable(scene),
    ...trendCharts(runs, harmonicsOf(scene.run.all, trend.result), trend), runTable(runs),
  ],
};

/** The cards that do not depend on the run that is shown. */
const WITHOUT_A_RUN = { quality: () => [logbookTable(logbook)], record: () => [runTable(runs)] };

let runs = []; // the newest summary of each run, the last started first
let trend = { rows: [], due: 0 }; // in the class that is shown, with the result that the view names
let firing = [];
let logbook = { entries: [], hasOlder: false };
let logbookLength = FIRST_ENTRIES;
let logbookStale = true;
let loaded = new Map();
let shown = {};
let failure = '';
let listsStale = false;
let panelsStale = false;
let loading = false;
let nextRefresh = 0;

const connection = new Connection({
  opened() {
    loaded = new Map(); // it may be another sink by now
    runs = [];
    listsStale = logbookStale = true;
    loadOffer().then(refreshNow);
    refreshNow();
  },
  run(summary) {
    const at = runs.findIndex(one => one.run === summary.run);
    if (at >= 0) runs[at] = summary;
    else if (isBusy(summary)) runs.push(summary);
    listsStale ||= at < 0;
    panelsStale = true;
  },
  missed() {
    listsStale = panelsStale = true;
  },
  alert() {
    listsStale = true; // an alert changes the verdict of its run
    refreshNow();
  },
  action() {
    listsStale = logbookStale = true;
    refreshNow();
  },
});

function refreshNow() {
  panelsStale = true;
  nextRefresh = 0;
}

/** Stays with a run while it is running, so that a replay beside it does not take over the screen. Nor does junk. */
function liveRun() {
  const current = runs.find(one => one.run === shown.run?.name);
  const running = [current, ...runs].filter(one => one?.state === 'RUNNING');
  const usual = running.find(isBusy) ?? running[0] ?? (current?.state === 'IDLE' ? current : runs[0]);
  const silenced = [current, ...runs].find(one => one?.state === 'IDLE' && isBusy(one));
  return (isBusy(usual) ? usual : silenced ?? usual)?.run;
}

async function refresh() {
  if (listsStale) {
    listsStale = false;
    trend.due = 0;
    const listed = await get('runs', { limit: MAX_RUNS });
    // A poll may have brought a newer summary meanwhile, and many tiny runs can push a busy one off the list.
    const known = new Map(runs.map(one => [one.run, one]));
    const unlisted = listed.length < MAX_RUNS ? [] : runs.filter(one => isBusy(one) && !listed.some(other => other.run === one.run));
    runs = [...listed.map(one => (known.get(one.run)?.revision > one.revision ? known.get(one.run) : one)), ...unlisted];
  }
  if (logbookStale) {
    logbookStale = false;
    const entries = await get('logbook', { last: logbookLength + 1 });
    logbook = { entries: entries.slice(-logbookLength), hasOlder: entries.length > logbookLength || entries.length === MAX_ENTRIES };
  }
  const view = currentView();
  const before = loaded;
  const wanted = new Map();
  const load = async (name, at) => {
    if (!name) return undefined;
    const key = RunData.key(name, view);
    wanted.set(key, Object.assign(before.get(key) ?? new RunData(name), { view }));
    return await wanted.get(key).refresh(at) ? wanted.get(key) : undefined;
  };
  const name = view.run || liveRun();
  loaded = wanted;
  const [run, overlay, alerts] = await Promise.all([
    load(name, view.at), load(view.overlay === name ? '' : view.overlay, ''), get('alerts', { state: 'FIRING', limit: 500 }),
  ]);
  await run?.refreshSample();
  const className = run?.summary.class ?? 'all';
  if (trend.result !== view.estimator || trend.className !== className || performance.now() >= trend.due) {
    const rows = await get('trend', { class: className, result: view.estimator, last: MAX_RUNS });
    trend = { result: view.estimator, className, rows, due: performance.now() + TREND_MS };
  }
  firing = alerts;
  shown = { run, overlay };
  drawPanels();
}

function drawPanels() {
  const view = currentView();
  const scene = {
    ...shown,
    view,
    estimator: harmonicsOf(shown.run?.summary, view.estimator).length ? view.estimator : noiseFree(shown.run?.summary),
    hypothesis: Object.hasOwn(shown.run?.summary.tests ?? {}, view.hypothesis) ? view.hypothesis : 'isotropy',
  };
  showControls(scene, runs);
  Object.entries(SECTIONS).forEach(([id, cards]) => showCards(id, shown.run ? cards(scene) : WITHOUT_A_RUN[id]?.() ?? []));
  revealEvents();
}

function drawShift() {
  const data = shown.run;
  const streamed = runs.find(one => one.run === data?.name);
  const { byClass: classes, settings, watched } = data?.all ?? {}; // /api/changes leaves these out
  const run = streamed?.revision > data?.all.revision ? { ...streamed, byClass: classes, settings, watched } : data?.all;
  const className = data?.summary.class;
  const warnings = warningsOf(data);
  showWarnings(warnings);
  showShift({
    connection, failure, run, className, firing, warnings,
    alerts: data?.alerts ?? [], ranges: data?.ranges ?? [], logbook: logbook.entries, wanted: currentView().run,
  });
}

async function tick() {
  if (connection.connected === false || 'run' in shown) drawShift();
  if (loading || !panelsStale || !connection.connected || performance.now() < nextRefresh) return;
  loading = true;
  panelsStale = false;
  nextRefresh = performance.now() + REFRESH_MS;
  try {
    await refresh();
    failure = '';
  } catch (error) {
    failure = error.message;
    panelsStale = listsStale = logbookStale = true;
  }
  loading = false;
  drawShift();
}

bindControls(drawPanels);
bindEvents();
document.addEventListener('click', ({ target }) => {
  if (target.id !== 'older') return;
  logbookLength = Math.min(MAX_ENTRIES, 10 * logbookLength);
  logbookStale = true;
  refreshNow();
});
bindActions(() => ({
  run: shown.run, view: currentView(), now: () => connection.now(),
  logged: entry => {
    logbook = { ...logbook, entries: [...logbook.entries.filter(one => one.time !== entry.time), entry] };
    logbookStale = true;
    drawShift();
  },
}));
onViewChange(() => {
  refreshNow();
  tick();
});
drawPanels();
setInterval(tick, TICK_MS);
